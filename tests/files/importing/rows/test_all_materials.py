from dss.files import load
from tests.files.support import select, write


def test_an_arc_for_all_that_is_sold_or_used_at_its_destination(plant, told):
    at_depot = {"site": "depot"}
    given = {
        "materials": [{"material": "kit", "is_phantom": True}, {"material": "unused", "is_phantom": False}],
        "sales": [at_depot | {"material": "sold"}, {"site": "main", "material": "unused"}],
        "forecasts": [at_depot | {"material": "forecast", "from_date": "2027-01-04", "quantity": 1}],
        "facilities": [at_depot | {"facility": "bench"}],
        "routings": [{"material": "set", "operation_no": 1, "facility": "bench"}],
        "boms": [{"material": whole, "component": part} for whole, part in (("set", "kit"), ("kit", "bolt"))],
        "arcs": [
            {"origin": "main", "destination": to, "material": material, "cost": cost}
            for to, material, cost in (("depot", "*", 1), ("depot", "sold", 2), ("shed", "*", 1))
        ],
    }
    load(plant, given, add_names=True)
    assert select(plant, "SELECT material, cost FROM arcs ORDER BY 1") == [("bolt", 1), ("forecast", 1), ("sold", 2)]
    assert "Nothing is sold or used at 'shed'" in told[0]
    load(plant, write("arcs.csv", "origin,destination\nmain,depot\n"), set="material=*")
    assert select(plant, "SELECT count(*) FROM arcs") == [(3,)]
