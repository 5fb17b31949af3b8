from tests.model.results import column
from tests.plants import LANE, by_period, having


def test_a_later_shipment_overtakes_an_earlier_one(solve):
    lane = by_period(having(LANE, arcs__max_qty=4), "arcs.lead_time", {1: 2, 3: 1})
    run = solve(lane)
    assert column(run, "arcs") == [4, 4, 0]
    assert column(run, "sales") == [0, 4, 4]
