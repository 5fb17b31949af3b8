"""The manual is true: its `sh`, `sql` and `python` blocks run, and a `text` block after one is in its output.

A block whose first line names a file is saved as that file.
"""

import re
import shlex
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from dss import limits
from dss.cli.main import app
from dss.schema import TABLES
from tests.docs.generated import DOCS, PAGES, text_of

ROOT = DOCS.parent
ALL_PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
BAKERY, *RECIPES = (DOCS / "recipes.md").read_text(encoding="utf-8").split("\n## ")


def has_effect(kind, text):
    """Of a shell block, only the lines that call dss are run."""
    return kind in ("sql", "python") or (kind == "sh" and bool(re.search(r"^dss ", text, re.MULTILINE)))


def has_something_to_run(page):
    return any(has_effect(*block) for block in BLOCK.findall(page.read_text(encoding="utf-8")))


def command(arguments, code=0):
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert done.exit_code == code, (arguments, done.output)
    return done.output


def run_block(kind, text):
    if file := re.match(r"# ([\w-]+\.(?:py|csv|toml))\n", text):
        Path(file[1]).write_text(text, encoding="utf-8")
        return ""
    if kind == "python":
        return exec(text, {}) or ""
    if kind == "sql":
        statements = [each for each in text.split(";\n") if each.strip()]
        outputs = [command(["sql", "--", statement]) for statement in statements]
        assert all(len(output.splitlines()) > 2 or "changed" in output for output in outputs), f"no rows from {text}"
        return "".join(outputs)
    lines = [line for line in text.replace("\\\n", " ").splitlines() if line.startswith("dss ")]
    codes = (re.search(r"# exit (\d)", line) for line in lines)
    return "".join(
        command(shlex.split(line, comments=True)[1:], int(code[1]) if code else 0) for line, code in zip(lines, codes)
    )


def run_blocks(text):
    output = None
    for kind, block in BLOCK.findall(text):
        if kind == "text" and output is not None:
            assert " ".join(block.split()) in " ".join(output.split()), output
        output = run_block(kind, block) if kind in ("sh", "sql", "python", "csv", "toml") else None


@pytest.mark.slow
@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.splitlines()[0])
def test_a_recipe_gives_its_profit(recipe):
    rows, profit, rest = re.split(r"The profit is (\d+(?:\.\d+)?)", recipe)
    run_blocks(BAKERY + rows)
    assert f"Profit {profit} EUR." in command(["optimize"])
    run_blocks(rest)


def test_the_glossary_names_real_tables_and_columns():
    named = re.findall(r"`(?!dual)(\w+)\.?(\w*)`", (DOCS / "glossary.md").read_text(encoding="utf-8"))
    assert named
    for table, column in named:
        assert table in TABLES and (not column or column in TABLES[table]), (table, column)


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(has_something_to_run, ALL_PAGES)), ids=lambda page: page.stem)
def test_a_page_runs_as_written(page):
    text = page.read_text(encoding="utf-8")
    run_blocks(BAKERY if page.stem == "recipes" else text)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    found = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


@pytest.mark.parametrize("page", list(filter(links, ALL_PAGES)), ids=lambda page: page.stem)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in links(page):
        assert target.exists() and (not anchor or anchor in anchors(target)), (target, anchor)


def test_the_readme_leads_to_every_page():
    readme, *pages = ALL_PAGES
    assert {page.resolve() for page in pages} <= {target for target, _ in links(readme)}


@pytest.mark.slow
def test_the_queries_run_on_every_database(nowhere, monkeypatch):
    monkeypatch.setenv("DSS_DB", nowhere)
    blocks = BLOCK.findall((DOCS / "report.md").read_text(encoding="utf-8"))
    outputs = [run_block(kind, block) for kind, block in blocks if kind in ("sh", "sql")]
    assert outputs and all(outputs)


@pytest.mark.parametrize("name", PAGES)
def test_generated_pages_are_current(name):
    assert (DOCS / name).read_text(encoding="utf-8") == text_of(name), "run `make reference`"


def test_every_command_flag_and_limit_is_documented():
    manual = "".join(page.read_text(encoding="utf-8") for page in ALL_PAGES)
    for name, each in get_command(app).commands.items():
        flags = [flag for option in each.params for flag in option.opts if flag.startswith("--")]
        assert [word for word in (f"dss {name}", *flags) if word not in manual] == []
    stated = (DOCS / "limits.md").read_text(encoding="utf-8")
    for name in ("PERIODS", "ROWS", "MODEL_SIZE", "NAME_LENGTH", "TEXT_LENGTH", "SWEEP_CASES", "WHOLE_NUMBER", "CELLS"):
        assert f" {getattr(limits, f'MAX_{name}'):,} " in stated
