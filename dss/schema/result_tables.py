"""The tables that only the program writes: runs, their results, and sweeps."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from dss.limits import MAX_SWEEP_AXES
from dss.schema.columns import Column, Table, date, name, number, table, text, whole
from dss.schema.input_tables import FIRST_SELECTORS, INPUT_TABLES, LATER_SELECTORS, SELECTORS

THIRD_SELECTORS = [selector for selector in SELECTORS if selector not in FIRST_SELECTORS | LATER_SELECTORS]

REVENUE_LINES = {
    "sales": "Sales at a price of 0 or more.",
    "deliveries": "Deliveries of orders at a price of 0 or more.",
    "final_value": "final_value x the growth of each stock, in the last period.",
}
_FIRST_COST_LINES = {
    "purchases": "Price x quantity bought.",
    "ordering": "order_cost of purchases and of suppliers.",
    "loads": "load_cost of purchases.",
    "disposal": "Sales and deliveries at a negative price.",
    "conversion": "Cost of conversions.",
    "activities": "Cost of activities.",
    "setups": "setup_cost of activities.",
    "vendoring": "Capacity bought in.",
    "holding": "holding_cost of stocks.",
    "storage": "fixed_cost of storage areas.",
    "shortfall": "Stock below safety_stock or its cover.",
    "deviation": "Final stock off its final_target.",
    "transport": "Cost of arcs, per unit.",
    "shipments": "fixed_cost of arcs.",
    "vehicles": "fixed_cost, busy_cost and handling_cost of vehicles.",
    "lateness": "late_cost of orders and of waiting demand.",
    "cancellation": "cancel_cost of orders.",
    "measures": "Cost of measures, with their tiers.",
}
_LATER_COST_LINES = {
    "lost_sales": "lost_cost of demand that is given up.",
    "scrap": "scrap_cost of materials; a salvage value counts against it.",
    "changeovers": "Cost of changeovers.",
    "fixed": "fixed_cost of open sites and facilities.",
    "opening": "open_cost of sites and facilities.",
    "closing": "close_cost of sites and facilities.",
    "rules": "extra_cost of own rules.",
}
_THIRD_COST_LINES: dict[str, str] = {}
COST_LINES = _FIRST_COST_LINES | _LATER_COST_LINES | _THIRD_COST_LINES
LINES = REVENUE_LINES | COST_LINES
# Lines of result_unassigned besides the profit lines: cost that goods bring into the plan, or take to no customer.
GOODS_LINES = {
    "opening_stock": "initial_cost of the initial stock: margins bear it, but this plan did not pay it.",
    "receipts": "unit_cost of receipts, likewise.",
    "closing_stock": "The cost in the stock at the end of the last period.",
    "scrapped_goods": "The cost in what is scrapped.",
    "no_output": "The cost of runs and conversions with no output to bear it.",
    "closed_loops": "The cost in goods that only go round in a loop.",
}
MARGIN_COSTS = {
    "material_cost": "Purchases with their order and load costs, initial stock and receipts.",
    "making_cost": "Runs, setups, conversions, vendoring and changeovers.",
    "transport_cost": "Shipments and trips.",
    "holding_cost": "Holding, at every stage.",
}

_RUN = whole("run_id", "The run.", key=True, refers="runs")
_PERIOD = whole("period", "The period.", key=True)
_DUAL = number("dual", "Change in objective_value per unit by which the binding limit is raised.")
_AMOUNT = number("amount", "Quantity x price or cost.", "money")
_PRICE = number("price", "The price in force.", "money per unit")
_COST = number("cost", "The cost in force.", "money per unit")
_STATUS = name("status", "optimal (within the gap asked for), feasible, infeasible, unbounded or no_plan.")
_OUTCOME = (
    number("objective_value", "The objective's value for this plan."),
    number("profit", "Revenue less cost, undiscounted.", "money"),
    number("revenue", "Sales, deliveries and final value.", "money"),
    number("cost", "All costs.", "money"),
    number("bound", "No plan has a better objective_value than this."),
    number("gap", "Distance from objective_value to bound, as a share of objective_value.", "fraction"),
)
_INPUTS_HASH = name("inputs_hash", "SHA-256 of the inputs that were solved; names a row of snapshots.")
_STARTED = name("started_at", "When it began, in UTC (ISO 8601).")
_RULE = name("rule", "The name of an own rule.")
_INDEX = name("index", "The own rule's index; empty if it has none. SQLite needs this name in double quotes.")
_IS_OPEN = whole("is_open", "1 if it is open, else 0.")
# No table of the database: it lets the limits of own rules be named as input cells are.
OWN_RULES = table(
    "rules",
    "The limits of own rules.",
    replace(_RULE, key=True),
    replace(_INDEX, key=True, default=""),
    *(number(side, "A limit on the rule's expression.") for side in ("lower", "upper", "equals")),
)
STEPS = ("read", "check", "build", "solve", "write")


def _key(of: str) -> list[Column]:
    # Results name input rows but do not refer to them, so they outlive every edit.
    source = INPUT_TABLES[of]
    return [replace(source[column], refers=None, default=None) for column in source.key]


def _quantities(of: str, description: str, *more: Column) -> Table:
    return table(
        f"result_{of}",
        description,
        _RUN,
        *_key(of),
        _PERIOD,
        number("quantity", "The plan's quantity."),
        _DUAL,
        number("min_qty", "The minimum in force."),
        number("max_qty", "The maximum in force; NULL if there was none."),
        *more,
    )


def _selectors(names: Iterable[str]) -> list[Column]:
    changes = INPUT_TABLES["scenario_changes"]
    return [Column(each, changes[each].kind, "Part of the row's key, where its table has it.") for each in names]


def _lines(lines: Iterable[str]) -> list[Column]:
    return [number(f"line_{line}", f"The profit line '{line}', signed.", "money") for line in lines]


def _cells(table_name: str, description: str, *more: Column) -> Table:
    return table(
        table_name,
        description,
        _RUN,
        whole("position", "Numbers the run's rows.", key=True),
        name("table_name", "The cell's table; never a _times companion. For an own rule: rules."),
        name("column_name", "The cell's column."),
        *_selectors(FIRST_SELECTORS),
        whole("period", "Filled for columns that can change by period, and for receipts."),
        number("limit_value", "The cell's value in force."),
        _DUAL,
        number("range_low", "The dual holds from this limit_value. NULL: no end, or not computed (runs.has_ranges)."),
        number("range_high", "The dual holds up to this limit_value. NULL: as for range_low."),
        *more,
        *_selectors(LATER_SELECTORS),
        _RULE,
        _INDEX,
        *_selectors(THIRD_SELECTORS),
    )


_RECORDS = (
    table(
        "snapshots",
        "The inputs of runs and sweeps, each stored once.",
        replace(_INPUTS_HASH, key=True, description="SHA-256 of the JSON."),
        Column("data", "bytes", "Gzipped JSON: for each table, its columns and rows.", required=True),
    ),
    table(
        "runs",
        "One row for each solve.",
        whole("run_id", "The run's number; never used twice.", key=True),
        name("scenario", "The scenario that was solved."),
        _STATUS,
        name("objective", "profit, discounted_profit, cost, revenue, or maximize or minimize and a measure."),
        *_OUTCOME,
        name("dual_kind", "exact, fixed_integers, or NULL if the run has no duals."),
        whole("sense", "1 if the objective is maximised, -1 if it is minimised."),
        name("kind", "What made it: optimize, hedge, roll, relax or compare. The plan views follow the first three."),
        text("options", "The options that it was given, as JSON."),
        text("message", "What else a reader of this run should know."),
        number("probability", "Hedged runs: the scenario's probability, scaled."),
        number("expected_value", "Hedged runs: the expected objective_value over all scenarios."),
        number("evpi", "Hedged runs: what knowing the scenario beforehand would gain."),
        number("vss", "Hedged runs: the gain over keeping base's plan for the shared periods."),
        whole("has_ranges", "1 if range_low and range_high were computed."),
        whole("periods", "Number of periods."),
        whole("variables", "Columns of the matrix."),
        whole("integer_variables", "Those that are whole numbers."),
        whole("constraints", "Rows of the matrix."),
        whole("nonzeros", "Entries of the matrix."),
        *(number(f"{step}_seconds", f"Time spent in the step '{step}'.", "seconds") for step in STEPS),
        name("solver", "The solver."),
        name("solver_version", "Its version."),
        name("dss_version", "The version of dss."),
        _STARTED,
        _INPUTS_HASH,
        name("tables_hash", "SHA-256 of the input tables then; differs from inputs_hash if a study altered its copy."),
        name("format", "The database's format then. NULL: dss_0001, whose runs leave later columns empty."),
        text("rules", "The file or function of the run's own rules; NULL if it had none."),
    ),
    table(
        "sweeps",
        "One row for each sweep.",
        whole("sweep_id", "The sweep's number.", key=True),
        name("scenario", "The scenario whose steps are varied."),
        text("axes", 'JSON: a list of {"name": "1.value", "values": [...]}, the slowest axis first.'),
        text("options", "The options that it was given, as JSON."),
        name("objective", "As in runs."),
        whole("cases", "Number of cases in the grid."),
        _STARTED,
        _INPUTS_HASH,
    ),
    table(
        "sweep_cases",
        "One row for each finished case of a sweep.",
        whole("sweep_id", "The sweep.", key=True, refers="sweeps"),
        whole("case_no", "Its place in the grid, from 1.", key=True),
        *(number(f"value_{axis}", f"Its value on axis {axis}.") for axis in range(1, MAX_SWEEP_AXES + 1)),
        replace(_STATUS, description="As in runs, or data_error if the case's values are not legal."),
        *_OUTCOME,
        *_lines(REVENUE_LINES | _FIRST_COST_LINES),
        whole("late_orders", "Orders finished late, or still open at the end."),
        whole("cancelled_orders", "Orders cancelled."),
        whole("shipments", "Arcs used, counted in each period."),
        text("measures", "JSON: each measure's total. The view sweep_measures has them as rows."),
        text("message", "The cause of a data_error."),
        number("seconds", "Time spent on the case.", "seconds"),
        number("solver_seconds", "The part of it spent inside the solver.", "seconds"),
        *_lines(_LATER_COST_LINES),
        number("fill_rate", "served / demand over all of run_service; NULL with no demand.", "fraction"),
        number("unserved", "Demand that is never served.", "units"),
        text("shortages", "JSON: the largest shortages, each with its site, material, customer and unserved."),
        *_lines(_THIRD_COST_LINES),
    ),
    table(
        "undo_log",
        "The latest changes of the input tables that `dss undo` can take back.",
        whole("change_id", "Numbers the changes, the newest last.", key=True),
        name("kind", "import, advance, restore or save."),
        name("made_at", "When, in UTC (ISO 8601)."),
        text("description", "What was done."),
        text("counts", "JSON: the rows added, changed and removed in each table."),
        name("tables_hash", "SHA-256 of the input tables afterwards."),
        Column("data", "bytes", "Gzipped JSON: the keys to delete and the rows to put back.", required=True),
        whole("run_id", "The run that an advance followed, or that a restore put back."),
        whole("periods", "The periods by which an advance moved on."),
    ),
)

_RESULTS = (
    _quantities(
        "purchases",
        "What is bought.",
        _PRICE,
        _AMOUNT,
        whole("loads", "Started loads; NULL with no load_size."),
        whole("arrival_period", "When it arrives; NULL where that would be after the last period."),
    ),
    _quantities(
        "sales",
        "What is sold.",
        _PRICE,
        _AMOUNT,
        number("break_even_price", "For a sale held at its minimum, the price from which more would pay."),
        number("lost", "The part of max_qty that is given up; NULL with no max_qty."),
        number("waiting", "Demand still waiting at the end of the period."),
    ),
    _quantities(
        "stocks",
        "Stock at the end of each period.",
        number("holding_cost", "The holding cost in force.", "money per unit"),
        _AMOUNT,
        number("safety_stock", "The safety stock in force."),
        number("shortfall", "Stock missing to safety_stock or to cover_needed, whichever is more."),
        number("deviation", "Stock less final_target, in the last period."),
        number("cover_needed", "What the next min_cover periods take out."),
    ),
    _quantities("conversions", "What is converted, in units of the input.", _COST, _AMOUNT),
    _quantities(
        "activities",
        "What is started.",
        _COST,
        _AMOUNT,
        whole("setup", "1 if it is set up, else 0."),
        whole("duration", "The duration in force.", "periods"),
    ),
    _quantities(
        "arcs",
        "What leaves on each arc.",
        _COST,
        _AMOUNT,
        whole("shipment", "1 if the arc is used, else 0."),
        whole("arrival_period", "When it arrives; NULL where nothing may leave."),
    ),
    _quantities("storage_areas", "Space in use.", number("fixed_cost", "The fixed cost in force.", "money")),
    _quantities("storage_materials", "How stocks are split over storage areas."),
    _quantities("facility_inputs", "Use of each material that has a row in facility_inputs."),
    _quantities("facility_outputs", "Output of each material that has a row in facility_outputs."),
    _quantities(
        "blend_inputs",
        "The mix. The dual of a binding share is per unit of share.",
        number("share", "Share of the activity's quantity; NULL where that is 0.", "fraction"),
        number("min_share", "The least share in force.", "fraction"),
        number("max_share", "The greatest share in force.", "fraction"),
    ),
    _quantities(
        "measures",
        "Each measure's value. A block's limits and dual stand in its first period.",
        _COST,
        replace(_AMOUNT, description="The measure's cost, tiers included."),
        number("actual", "What the plant achieved."),
        number("deviation", "Quantity less actual."),
    ),
    table(
        "result_facilities",
        "Capacity in use.",
        _RUN,
        *_key("facilities"),
        _PERIOD,
        number("min_capacity", "The minimum in force.", "capacity"),
        number("max_capacity", "Own capacity in force; NULL if there was no limit.", "capacity"),
        number(
            "used", "Capacity used, own and vendored: runs, setups, changeovers and work as a resource.", "capacity"
        ),
        number("vendored", "Capacity bought in.", "capacity"),
        number("utilization", "used / max_capacity; above 1 with vendoring, NULL with no limit or none.", "fraction"),
        _DUAL,
        replace(_IS_OPEN, description="1 if both it and its site are open, else 0."),
        whole(
            "is_kept_open", "1 if it is open itself, whatever its site is. Its open_cost and close_cost follow this."
        ),
        name("start_group", "The group that it is set for as the period begins; NULL with no changeovers."),
    ),
    table("result_sites", "Which sites are open.", _RUN, *_key("sites"), _PERIOD, _IS_OPEN),
    table(
        "result_changeovers",
        "Changeovers, in the order in which they are made.",
        _RUN,
        *_key("facilities"),
        _PERIOD,
        whole("step", "Numbers the period's changeovers, from 1.", key=True),
        name("from_group", "The group before."),
        name("to_group", "The group afterwards."),
        number("cost", "The cost in force.", "money"),
        number("time", "The capacity that it uses.", "capacity"),
    ),
    table(
        "result_scrap",
        "What is scrapped; no row where nothing is.",
        _RUN,
        *_key("stocks"),
        _PERIOD,
        number("quantity", "Units scrapped."),
        _AMOUNT,
    ),
    table(
        "result_ages",
        "Perishable stock at the end of each period, by age; no row where there is none.",
        _RUN,
        *_key("stocks"),
        _PERIOD,
        whole("age", "Its age in that period.", "periods", key=True),
        number("quantity", "Units in stock."),
    ),
    table(
        "result_arc_ages",
        "Perishable shipments, by age; no row where there is none.",
        _RUN,
        *_key("arcs"),
        _PERIOD,
        whole("age", "Its age as it leaves.", "periods", key=True),
        number("quantity", "Units that leave."),
    ),
    table(
        "result_balances",
        "What each material is worth, wherever the data lets it come or go.",
        _RUN,
        *_key("stocks"),
        _PERIOD,
        replace(_DUAL, description="What one more unit, free of charge, would add to the objective."),
    ),
    table(
        "result_orders",
        "The fate of each order that exists in the scenario and falls due within the plan.",
        _RUN,
        *_key("orders"),
        name("status", "on_time, late (finished after its due period), open (never finished) or cancelled."),
        number("delivered", "Units delivered."),
        number("late_qty", "Units still owed at the end of the due period; 0 if cancelled."),
        whole("completed_period", "When nothing was owed any more; NULL if open or cancelled."),
        name("site", "The site."),
        name("material", "The material."),
        name("customer", "The customer."),
        whole("due_period", "The due period in force; at least 1."),
        number("quantity", "The quantity in force."),
        replace(_PRICE, description="The price in force in its due period."),
    ),
    table(
        "result_deliveries",
        "Deliveries of orders; no row where there is none.",
        _RUN,
        *_key("orders"),
        _PERIOD,
        number("quantity", "Units delivered."),
    ),
    table(
        "result_backlog",
        "What is due and still owed at the end of a period; no row where nothing is.",
        _RUN,
        *_key("orders"),
        _PERIOD,
        number("quantity", "Units owed."),
    ),
    table(
        "result_trips",
        "What each vehicle carries; no row where it carries nothing.",
        _RUN,
        *_key("vehicles"),
        _PERIOD,
        *_key("arcs"),
        number("quantity", "Units of the material on board."),
        whole("busy_periods", "Length of the whole trip: the longest span on board.", "periods"),
    ),
    table(
        "result_compositions",
        "What each blend contains, for each constituent that its specification limits.",
        _RUN,
        *_key("activities"),
        *_key("constituents"),
        _PERIOD,
        number("min_content", "Weighted average of the ingredients' low ends; NULL if unknown or nothing is blended."),
        number("max_content", "The same of their high ends."),
        _DUAL,
        number("spec_min", "The specification's low end in force."),
        number("spec_max", "The specification's high end in force."),
    ),
    table(
        "result_profit",
        "Revenue and cost, for each line that is not 0 throughout.",
        _RUN,
        _PERIOD,
        name("line", "The kind of revenue or cost.", key=True),
        number("amount", "Signed and undiscounted; the amounts sum to runs.profit.", "money"),
    ),
    table(
        "result_margins",
        "What each sale and delivery earns, and what its goods have cost; no row where the quantity is 0.",
        _RUN,
        *_key("sales"),
        _PERIOD,
        name("order_id", "The order; empty text for a sale.", key=True),
        number("quantity", "Units sold or delivered."),
        number("revenue", "Quantity x price; below 0 for a disposal.", "money"),
        *(number(column, description, "money") for column, description in MARGIN_COSTS.items()),
        number("margin", "Revenue less the four costs.", "money"),
    ),
    table(
        "result_unassigned",
        "The part of the profit that belongs to no sale or delivery.",
        _RUN,
        name("line", f"A profit line, or one of {', '.join(GOODS_LINES)}.", key=True),
        number("amount", "Signed; with the margins, the amounts sum to runs.profit.", "money"),
    ),
    table(
        "result_rules",
        "The constraints and variables of own rules.",
        _RUN,
        replace(_RULE, key=True),
        replace(_INDEX, key=True),
        number("value", "The value of the variable, or of the constraint's expression."),
        _DUAL,
    ),
    table(
        "result_times",
        "The labels and dates that the periods had in this run.",
        _RUN,
        _PERIOD,
        name("label", "The period's name."),
        date("start_date", "When it begins."),
        date("end_date", "When the next begins."),
    ),
    _cells("result_limits", "The input cells that bind, the largest dual first."),
    _cells(
        "result_conflicts",
        "For a run with no plan, the cells that clash and those to change; if unbounded, the maximums to set.",
        number("suggested_value", "With all suggested values in place there is a plan. NULL: need not change."),
        whole("in_conflict", "1 if the cell belongs to the set that clashes, 0 if it only has to move."),
    ),
)

RECORD_TABLES: dict[str, Table] = {each.name: each for each in _RECORDS}
RESULT_TABLES: dict[str, Table] = {each.name: each for each in _RESULTS}
