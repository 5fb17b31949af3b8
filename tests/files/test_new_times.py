import dss


def test_init_makes_the_calendar(nowhere):
    db = dss.create(nowhere, start="2027-02-01", periods=2, step="4 weeks")
    assert [tuple(row.values()) for row in db.query_rows("SELECT start_date, end_date FROM periods ORDER BY 1")] == [
        ("2027-02-01", "2027-03-01"),
        ("2027-03-01", "2027-03-29"),
    ]
