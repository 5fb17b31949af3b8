"""Each guard refuses, on a server of the test's own."""

import json
import os
import socket
from types import SimpleNamespace

import pytest
from typer.testing import CliRunner

import dss
from dss.cli import serve
from dss.cli.main import app
from dss.desk import server
from dss.desk.app import application
from dss.desk.calls import READING, WRITING
from dss.desk.jobs import Jobs
from tests.desk.support import BAKERY, Desk

pytestmark = pytest.mark.slow


def test_every_route_needs_the_token_and_refuses_foreign_hosts_and_origins(desk):
    routes = application(desk.db, Jobs(None), False).routes
    assert len(routes) > len(READING + WRITING)
    for route in routes:
        method = "POST" if "POST" in route.methods else "GET"
        for headers, status in (
            ({"Cookie": ""}, 401),
            ({"Cookie": desk.cookie[:-1]}, 401),
            ({"Cookie": "", "X-DSS-Token": desk.token[:-1]}, 401),
            ({"Host": f"other.example:{desk.port}"}, 403),
            ({"Origin": "http://other.example"}, 403),
            ({"Origin": f"http://127.0.0.1:{desk.port + 1}"}, 403),
            ({"Origin": "null"}, 403),
        ):
            assert desk.request(method, route.path, **headers).status == status, (route.path, headers)
    assert desk.request("GET", "/", Cookie="", Upgrade="websocket", Connection="Upgrade").status == 401


def test_the_token_is_then_kept_in_a_cookie(desk):
    assert desk.address == f"{desk.origin}/?token={desk.token}" and len(desk.token) >= 32
    page = desk.request("GET", f"/?token={desk.token}", Cookie="")
    assert page.getheader("set-cookie") == f"{desk.cookie}; Max-Age={90 * 86_400}; HttpOnly; SameSite=Lax"
    assert desk.cookie.endswith(f"={desk.token}")
    assert "default-src 'self'" in page.getheader("content-security-policy")
    wrong = desk.request("GET", "/?token=%C3%A9")
    assert (wrong.status, wrong.getheader("set-cookie")) == (401, None)


def test_the_browser_names_no_sql_code_or_path(desk):
    desk.db.load(BAKERY)
    for name, arguments, status in (
        ("page", {"table": "snapshots"}, 422),
        ("page", {"table": "sales", "sort": "price + 1"}, 400),
        ("page", {"table": "sales", "filters": {"1 = 1 OR price": "1"}}, 400),
        ("page", {"table": "sales", "filters": {"price": "1 OR true"}}, 422),
        ("page", {"table": "sales", "limit": 10**9}, 400),
        ("names", {"table": "sales", "column": "count(*)"}, 400),
        ("save", {"edits": [{"table": "runs", "values": {}}]}, 400),
        ("solve", {"rules": "rules.py"}, 400),
        ("solve", {"write_model": "model.lp"}, 400),
        ("query", {"statement": "SELECT 1"}, 404),
    ):
        assert desk.request("POST", f"/api/{name}", json.dumps(arguments)).status == status, arguments
    assert desk.request("GET", "/static/desk/web/../app.py").status == 404
    assert desk.request("GET", "/download?table=../plan.db").status == 422
    assert desk.upload("week.toml", b"").status == 422


def test_an_upload_has_the_limits_and_messages_of_an_import(desk):
    assert desk.request("POST", "/api/upload", **{"Content-Length": str(2 * dss.MAX_FILE_BYTES)}).status == 413
    refused = desk.upload("../exports/materials.csv", b"material,whole_units\nbread,maybe\n")
    (problem,) = json.loads(refused.body)["problems"]
    assert problem["place"].startswith("materials.csv") and "neither true nor false" in problem["cause"]
    assert desk.db.is_empty()


def test_read_only_is_enforced_by_the_server_and_a_proxy_can_be_named(sqlite_db):
    sqlite_db.load(BAKERY)
    environment = os.environ | {"DSS_TOKEN": "t" * 20}
    with Desk(sqlite_db.name, "--read-only", "--allow-host", "Plan.example", env=environment) as desk:
        assert desk.token == "t" * 20
        assert [name for name in (*WRITING, "upload") if desk.request("POST", f"/api/{name}").status != 403] == []
        assert desk.call("page", table="sales")["total"] == 2
        assert desk.request("POST", "/api/about", Host="plan.example", Origin="https://plan.example").status == 200
    assert desk.process.returncode == 0


def test_desks_on_one_port_number_have_cookies_of_their_own_which_outlast_a_restart(sqlite_db, monkeypatch):
    def cookie(token, database=sqlite_db.name):
        return server.Server(database, "127.0.0.1", 8750, [], False, token)._app._cookie

    monkeypatch.setattr(server, "_listen", lambda *address: SimpleNamespace(getsockname=lambda: address))
    names = [cookie("a" * 20), cookie("b" * 20), cookie(None), cookie(None, dss.create("other.db").name)]
    assert len(set(names)) == 4
    assert [cookie("a" * 20), cookie(None)] == [names[0], names[2]]


def test_a_change_that_is_sent_twice_is_made_once(desk):
    body = json.dumps({"edits": [{"table": "materials", "values": {"material": "salt"}}]})
    statuses = [desk.request("POST", "/api/save", body, **{"X-Request-Id": each}).status for each in "aab"]
    assert statuses == [200, 200, 422] and len(desk.db.history()) == 1


@pytest.mark.parametrize("fault", ["no extra", "no database", "port in use", "short token"])
def test_a_desk_that_cannot_start_says_why(sqlite_db, monkeypatch, fault):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        target, said = sqlite_db.name, "Try another --port"
        if fault == "no extra":
            monkeypatch.setattr(serve, "find_spec", lambda name: None)
            said = "pip install '.[serve]'"
        elif fault == "no database":
            target, said = "missing.db", "missing.db"
        elif fault == "short token":
            monkeypatch.setenv("DSS_TOKEN", said := "DSS_TOKEN")
        done = CliRunner().invoke(app, ["serve", "--db", target, "--port", str(taken.getsockname()[1])])
    assert done.exit_code == (2 if fault == "short token" else 1) and said in done.stderr and not done.stdout
