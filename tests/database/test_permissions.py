"""Who may see and do what after an upgrade, on PostgreSQL."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import dss
from dss.database import migrate
from dss.database.address import locate
from dss.database.store import Store
from tests.database.support import new_database, on_server, restored, with_options

pytestmark = pytest.mark.postgresql
RELATIONS = """
SELECT relname, relowner::regrole::text, relacl::text, reloptions, obj_description(oid, 'pg_class'),
    (SELECT array_agg(attacl::text) FROM pg_attribute WHERE attrelid = pg_class.oid AND attacl IS NOT NULL)
FROM pg_class WHERE relnamespace = 'plant'::regnamespace AND relkind IN ('r', 'v')
"""


def old_plant(name, kept):
    """The URL of a database in whose schema `plant` the role NAME_owner has a kept database."""
    url = new_database(name)
    on_server(url, f"CREATE SCHEMA plant AUTHORIZATION {name}_owner; GRANT USAGE ON SCHEMA plant TO {name}")
    restored(kept, with_options(url, f"-csearch_path=plant -crole={name}_owner"))
    return with_options(url, "-csearch_path=plant")


def as_role(url, role):
    return f"{url}%20-crole%3D{role}"


def test_a_reader_sees_no_more_than_before_and_all_keep_their_owner_grants_and_comments(name, caplog):
    url = old_plant(name, "first_format/mill")
    on_server(
        url,
        f"""GRANT SELECT ON ALL TABLES IN SCHEMA plant TO {name};
        GRANT SELECT (period) ON plan_limits TO PUBLIC;
        ALTER TABLE result_sales ENABLE ROW LEVEL SECURITY;
        CREATE POLICY first_only ON result_sales FOR SELECT TO {name} USING (period = 1);
        ALTER VIEW plan_sales SET (security_invoker = on, security_barrier);
        ALTER VIEW plan_purchases SET (check_option = local);
        ALTER FUNCTION settings_replace_blank() SECURITY DEFINER;
        COMMENT ON VIEW plan_sales IS 'for the sales desk';
        COMMENT ON CONSTRAINT measure_terms__source ON measure_terms IS '100% ours'""",
    )
    reader = as_role(url, name)
    assert on_server(reader, "SELECT period FROM plan_sales") == [(1,)]
    before = on_server(url, RELATIONS)
    dss.upgrade(url)
    after = on_server(url, RELATIONS)
    assert [relation for relation in before if relation not in after] == []
    assert {owner for _, owner, *_ in after} == {f"{name}_owner"}
    assert on_server(reader, "SELECT period FROM plan_sales") == [(1,)]
    assert on_server(reader, "SELECT sum(served) FROM plan_service") == [
        (10,)
    ]  # a new view; the mill sells 10 a period
    assert on_server(url, "SELECT prosecdef FROM pg_proc WHERE proname = 'settings_replace_blank'") == [(True,)]
    assert on_server(url, "SELECT count(*) FROM pg_description WHERE description = '100% ours'") == [(1,)]
    assert "Row policies limit who sees what in result_sales" in caplog.text and "result_margins" in caplog.text


def test_new_tables_get_the_grants_of_their_kind_and_new_views_those_that_all_have(name, caplog):
    url = old_plant(name, "second_format/creamery")
    on_server(url, f"GRANT SELECT, INSERT ON activities TO {name}; GRANT SELECT ON plan_activities TO {name}")
    on_server(url, "GRANT SELECT ON result_activities, run_figures TO PUBLIC")
    on_server(url, "GRANT SELECT ON ALL TABLES IN SCHEMA plant TO pg_monitor; REVOKE ALL ON run_figures FROM PUBLIC")
    old = {relation[0] for relation in on_server(url, RELATIONS)}
    dss.upgrade(as_role(url, f"{name}_owner"))
    new = sorted({relation[0] for relation in on_server(url, RELATIONS)} - old)
    rights = ((name, "INSERT"), ("public", "SELECT"), ("pg_monitor", "SELECT"), (name, "SELECT"))
    for relation in new:
        asked = ", ".join(f"has_table_privilege('{role}', '{relation}', '{right}')" for role, right in rights)
        is_result = relation.startswith("result_")
        is_view = relation.startswith(("run_", "plan_", "agreed_"))
        assert on_server(url, f"SELECT {asked}") == [(not is_result and not is_view, is_result, True, not is_view)]
    assert "plan_items" in new and f"The role '{name}' may read only some of the plan_ views" in caplog.text


@pytest.mark.parametrize("isolation", ["serializable", "repeatable read"])
def test_the_second_of_two_upgrades_at_once_finds_the_work_done(name, isolation, monkeypatch):
    url = old_plant(name, "second_format/creamery")
    on_server(url, f"ALTER DATABASE {name} SET default_transaction_isolation = '{isolation}'")
    monkeypatch.setattr(
        "dss.database.store._POLL", 60
    )  # it must be waiting, not trying again, when the lock comes free
    waiting = "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'"
    with ThreadPoolExecutor() as threads:
        with migrate._migrating(Store(locate(url))) as first:
            migrate._migrate(first)
            second = threads.submit(dss.upgrade, url)
            while not second.done() and not on_server(url, waiting):
                pass
        assert second.result().old_format == migrate.FORMATS[-1]
