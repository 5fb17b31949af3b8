"""The guards as Chromium meets them, on loopback only. test_browser.py has --read-only, and names that stay text."""

import threading
import time
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

import dss
from tests.desk.support import BAKERY
from tests.report.conftest import QUIET
from tests.report.support import find_browser

expect = pytest.importorskip("playwright.sync_api").expect

ONLY_LOOPBACK = ["--no-proxy-server", "--host-resolver-rules=MAP other.example 127.0.0.1"]


@pytest.fixture
def other_site(tmp_path):
    """Serves the test's folder on a second port, to which the browser also sends the desk's cookie."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize("served", ["sqlite"], indirect=True)  # no guard depends on the database
def test_each_guard_refuses_in_words(desk, browser, other_site, tmp_path):
    desk.db.load(BAKERY)
    (tmp_path / "index.html").write_text(f'<form method=post action="{desk.origin}/api/solve"><button>Go</button>')
    with (tmp_path / "sales.csv").open("wb") as sparse:
        sparse.truncate(dss.MAX_FILE_BYTES + 1)
    job = desk.call("job")
    with browser.browser_type.launch(executable_path=find_browser(), args=QUIET + ONLY_LOOPBACK) as mapped:
        page = mapped.new_page()
        for address, status, said in (
            (desk.origin, 401, "with its token"),
            (desk.address[:-1], 401, "with its token"),
            (desk.address.replace("127.0.0.1", "other.example"), 403, "not served under this name"),
        ):
            assert page.goto(address).status == status and said in page.inner_text("body")
        assert page.context.cookies() == []

        page.goto(f"{desk.address}#/files")
        page.get_by_label("Files").set_input_files(tmp_path / "sales.csv")
        page.get_by_role("button", name="Upload").click()
        expect(page.locator("form")).to_contain_text("larger than the limit")
        assert page.evaluate("document.cookie") == "" and "token" not in page.url

        page.goto(other_site)
        with page.expect_response(f"{desk.origin}/api/solve") as posted:
            page.get_by_role("button").click()
        assert posted.value.status == 403 and desk.token in posted.value.request.header_value("cookie")
        expect(page.locator("body")).to_have_text("Requests from other sites are refused.")
    assert desk.call("job") == job


@pytest.mark.parametrize("served", ["sqlite"], indirect=True)
def test_a_link_keeps_the_token_out_of_addresses_and_the_cookie_lasts(desk, browser, other_site, tmp_path):
    (tmp_path / "index.html").write_text(f'<a href="{desk.origin}/">The plan</a>')
    with browser.new_context() as context:
        page = context.new_page()
        logged = []  # what a proxy writes to its logs
        page.on("request", lambda sent: logged.append(sent.url.partition("#")[0] + sent.headers.get("referer", "")))
        page.goto(f"{desk.origin}/#token={desk.token}")
        page.wait_for_selector("body[data-state=drawn]")
        assert len(logged) > 5 and desk.token not in "".join([*logged, page.url])
        (cookie,) = context.cookies()
        assert cookie["expires"] > time.time() + 30 * 86_400

        page.goto(other_site.replace("127.0.0.1", "localhost"))  # another site, and not just another port
        with page.expect_response(f"{desk.origin}/") as followed:
            page.get_by_role("link").click()
        assert followed.value.status == 200
