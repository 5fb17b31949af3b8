from dss.inputs.flows import Flows
from tests.inputs.expansion.support import expanded
from tests.plants import MILL, having
from tests.support import fill, solved


def test_what_the_flows_give_and_take_in_a_plan_balances(sqlite_db):
    """The plan is verified, and the verifier does not read the flows."""
    tables = having(MILL, activities__wait_time=1, purchases__lead_time=1, sales__site="north") | {
        "times": 5,
        "receipts": [{"material": "a", "period": 1, "delay": 1, "quantity": 2}],
        "stocks": [{"material": "a", "initial_qty": 9}],
        "conversions": [{"material": "b", "to_material": "c", "yield_rate": 2, "max_qty": 1}],
        "orders": [{"order_id": "o", "material": "c", "due_period": 2, "quantity": 2}],
        "arcs": [{"origin": "main", "destination": "north", "material": "b", "lead_time": 1}],
    }
    run = solved(fill(sqlite_db, tables))
    goods, net = run.costs.goods, {}
    for flow in Flows(run.inputs):
        table = flow.rows.table.name if flow.has_own_quantity else "activities"
        moved = flow.moved(goods.grid(flow.quantity, of=table) if flow.quantity else flow.given)
        assert moved.any() or not len(flow.rows)
        for place, amounts in zip(flow.places, moved):
            net[place] = net.get(place, 0) + (amounts if flow.gives else -amounts)
    assert all(abs(amounts).max() < 1e-9 for amounts in net.values())


def test_a_wait_comes_on_top_of_an_output_s_delay():
    flows = Flows(expanded(having(MILL, activities__duration=2, activity_outputs__delay=1, activities__wait_time=3)))
    assert flows.made.arrivals(3).tolist() == [[4, 5, 6]] and flows.longest_delay(1) == 4
