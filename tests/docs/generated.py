"""The pages of the manual that come from the source. `make reference` writes them."""

import importlib
from pathlib import Path

from dss.schema import INPUT_TABLES, LINES, RECORD_TABLES, RESULT_TABLES, SELECTORS, SOURCES
from dss.schema.columns import SUMMED_MEANS
from dss.schema.groups import GROUPS
from dss.schema.views import views
from tests.docs.python_reference import python_page

DOCS = Path(__file__).parents[2] / "docs"
NOTE = "<!-- Written by `make reference` from {}. -->"
FAMILIES = (
    "balance",
    "trade.purchases",
    "trade.price_breaks",
    "trade.sales",
    "trade.orders",
    "inventory.stock",
    "inventory.cover",
    "inventory.scrap",
    "inventory.shelf_life",
    "production.conversions",
    "production.activities",
    "production.facilities",
    "production.changeovers",
    "production.under_way",
    "production.blending",
    "network.arcs",
    "network.vehicles",
    "network.origins",
    "network.opening",
    "network.closed_sites",
    "network.reachability",
    "own_rules",
    "measures",
    "money",
    "past",
)


def grid(header, rows):
    return "\n".join("| " + " | ".join(row) + " |" for row in [header, ["---"] * len(header), *rows])


def column_name(column):
    return f"**{column.name}**" if column.key else f"`{column.name}`" + " ~" * column.by_period


def input_table(table):
    def kind(column):
        named = f"a row of `{column.refers}`" if column.refers else column.kind.replace("whole", "whole number")
        return ", ".join(filter(None, (named, column.unit, column.allowed)))

    def summed(column):
        return SUMMED_MEANS[column.when_summed] if column.numeric and not column.key else ""

    is_selecting = table.name in ("measure_terms", "scenario_changes")
    shown = [c for c in table.columns if c.key or not (is_selecting and c.name in SELECTORS)]
    rows = [[column_name(c), kind(c), c.null_means, summed(c), c.description] for c in shown]
    rows += [["*selectors*", "name", "any", "", "See [selectors](#selectors)."]] * is_selecting
    by_period = f" Values by period go in `{table.companion}`." if table.companion else ""
    columns = grid(["column", "holds", "NULL means", "summed lines", "meaning"], rows)
    return f"### {table.name}\n\n{table.description}{by_period}\n\n{columns}"


def result_table(table):
    names_cells = "column_name" in table
    shown = [c for c in table.columns if not (names_cells and c.name in SELECTORS) and not c.name.startswith("line_")]
    rows = [[column_name(c), c.description] for c in shown if not c.key]
    rows += [["*selectors*", "The row's key, in the columns that its table has."]] * names_cells
    rows += [["`line_...`", "Each profit line, signed."]] * ("line_sales" in table)
    key = ", ".join(f"**{name}**" for name in table.key)
    return f"### {table.name}\n\n{table.description} Key: {key}.\n\n{grid(['column', 'meaning'], rows)}"


def links(names):
    return ", ".join(f"[{name}](#{name})" for name in names if not INPUT_TABLES[name].companion_of)


def tables_page():
    sources = [
        [f"`{name}`", ", ".join(f"`{t}`" for t in of) or "the whole plan; no selectors"] for name, of in SOURCES.items()
    ]
    findings = [view for view in views("sqlite") if not view.name.startswith("plan_") or view.name == "plan_run"]
    return [
        "# The tables",
        NOTE.format("dss/schema"),
        "Keys are in **bold**. A column marked ~ can change by period: its `_times` table has the same key,\n"
        "`period`, and the ~ columns, and a value there replaces the row's own in that period. A maximum of\n"
        "1e20 or more is no limit. A new database holds the site `main`, the supplier and customer `market`,\n"
        "the scenario `base`, and a blank row of `settings`. [How the tables work together](model.md) gives\n"
        "the rules. *Summed lines* says what [`dss import --sum`](files.md#lines-that-share-a-key) does with a number.",
        "## Input tables",
        grid(["subject", "tables"], [[group, links(names)] for group, names in GROUPS.items()]),
        *(input_table(table) for table in INPUT_TABLES.values() if not table.companion_of),
        "## Selectors",
        ", ".join(f"`{name}`" for name in SELECTORS) + " (`measure` in `scenario_changes` only).",
        "A row is selected when it equals every selector that is filled in. It has its material's `family`,\n"
        "and the `site` of its facility or storage area. An activity has the `family` of each of its outputs.\n"
        "A selector that the table cannot have, or that selects nothing, is an error.",
        grid(["source of a measure", "selects rows of"], sources),
        "## Runs and sweeps",
        *map(result_table, RECORD_TABLES.values()),
        "## Result tables",
        *map(result_table, RESULT_TABLES.values()),
        "## Profit lines",
        grid(["line", "holds"], [[f"`{line}`", text] for line, text in LINES.items()]),
        "## Views",
        "Each table `result_x` and each view `run_x` has a view `plan_x` with the rows of the newest `dss\n"
        "optimize` or `dss roll` alone. If that run found no plan, the views of the plan are empty.",
        grid(["view", "holds"], [[f"`{view.name}`", view.description] for view in findings]),
    ]


def formulation_page():
    parts = [
        "# The formulation",
        NOTE.format("the docstrings of dss/model"),
        "t is a period from 1 to N. Names with indexes are variables, all at least 0; other names are\n"
        "columns, at their values in force in t. [How it is solved](solving.md) says where the bound behind\n"
        'each "only if" comes from.',
    ]
    for family in FAMILIES:
        about, algebra = importlib.import_module(f"dss.model.{family}").__doc__.strip().split("\n\n", 1)
        parts += [f"## {family.rpartition('.')[2].capitalize().replace('_', ' ')}", about, f"```\n{algebra}\n```"]
    return parts


PAGES = {"tables.md": tables_page, "formulation.md": formulation_page, "python-reference.md": python_page}


def text_of(name):
    return "\n\n".join(PAGES[name]()) + "\n"


if __name__ == "__main__":
    for name in PAGES:
        (DOCS / name).write_text(text_of(name), encoding="utf-8")
