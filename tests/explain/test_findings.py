from dss.explain.bottlenecks import levers
from tests.plants import mill


def test_bottlenecks_products_and_idle_facilities(solve, db):
    # The mill's hour is worth 3 in bars. A rod takes an hour and ore: it pays from 5, and a pipe of two hours from 8.
    made = [{"facility": "mill", "activity": name} for name in ("bar", "rod", "pipe")]
    tables = mill(
        2,
        facilities=[{"facility": "mill", "max_capacity": 10}, {"facility": "forge", "max_capacity": 3}],
        activities=[*made[:2], made[2] | {"rate": 0.5}],
        activity_inputs=[each | {"material": "ore"} for each in made],
        activity_outputs=[each | {"material": each["activity"]} for each in made],
        sales=[
            {"material": "bar", "price": 5},
            {"material": "rod", "price": 4, "min_qty": 2},
            {"material": "pipe", "price": 6},
        ],
    )
    told = solve(tables).explain()
    assert [
        (row["cell"], row["dual"], row["range_low"], row["range_high"], row["periods"]) for row in told.bottlenecks
    ] == [
        ("facilities [facility='mill'] max_capacity", 3, 2, None, [1, 2]),
        ("sales [material='rod'] min_qty", -1, 0, 10, [1, 2]),
    ]
    assert told.findings[0] == (
        "Raising the capacity of mill in period 1 adds 3 to the profit for each extra unit, starting from today's 10. "
        "A rise of 1% in each of the 2 periods in which it limits the plan adds 0.60 to the profit."
    )
    assert "'rod' is sold only because a minimum forces it" in told.findings[1] and "one-sided" in told.notes[0]
    assert db.query_rows(
        "SELECT material, reason, break_even_price FROM plan_products_needing_attention ORDER BY 1"
    ) == [
        {"material": "pipe", "reason": "not_sold", "break_even_price": 8},
        {"material": "rod", "reason": "forced", "break_even_price": 5},
    ]
    assert db.query_rows("SELECT facility, worth FROM plan_critical_facilities") == [{"facility": "mill", "worth": 6}]
    assert db.query_rows("SELECT facility FROM plan_idle_facilities") == [{"facility": "forge"}]


def test_limits_rank_by_what_a_like_step_is_worth(solve):
    # An hour of the mill gains 3, and 1% of it 0.3. A kilogram of sand gains 0.5, and 1% of it 5.
    tables = mill(facilities=[{"facility": "mill", "max_capacity": 10, "unit": "hours"}])
    tables["materials"] = [{"material": "sand", "unit": "kg"}]
    tables["purchases"] = [*tables["purchases"], {"material": "sand", "max_qty": 1000}]
    tables["sales"] = [*tables["sales"], {"material": "sand", "price": 0.5}]
    assert [each for each in solve(tables).explain().findings if each.startswith("Raising")] == [
        "Raising the maximum purchase of sand adds 0.50 to the profit for each extra kg, "
        "starting from today's 1,000 kg.",
        "Raising the capacity of mill adds 3 to the profit for each extra hour, from today's 10 hours up to 15.",
    ]


def test_sales_leave_places_for_other_limits():
    cells = [
        {"table_name": name, "limit_value": 9 - place} for place, name in enumerate(["sales"] * 5 + ["facilities"])
    ]
    assert [cell["limit_value"] for cell in levers(cells, 4)] == [9, 8, 7, 4]


def test_a_product_that_loses_money_is_named(solve):
    told = solve(mill(sales=[{"material": "bar", "price": 1.5, "min_qty": 4}])).explain()
    assert told.findings[:3] == [
        "Lowering the minimum sale of bar adds 0.50 to the profit for each unit less, from today's 4 down to 0.",
        "'bar' makes a loss of 2, as each unit costs 2 to supply and earns 1.50.",
        "In 1 period, 'bar' is sold only because a minimum forces it. "
        "It would pay at a price of 2 or more, against 1.50 today.",
    ]


def test_no_plan_is_explained_by_its_cells(solve):
    told = solve(mill(sales=[{"material": "bar", "min_qty": 12}])).explain()
    assert told.findings == [
        "These limits cannot all hold: the minimum sale of bar (sales.min_qty) is 12 in period 1; "
        "the capacity of mill (facilities.max_capacity) is 10 in period 1.",
        "Changing 1 cell as suggested gives a plan.",
    ]
