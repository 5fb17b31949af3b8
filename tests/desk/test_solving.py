"""A solve has a process of its own: it outlasts a tab, but not the server. The coatings chain takes long to prove."""

import signal
import subprocess
import sys

import psutil
import pytest

import dss
from tests.desk.support import Desk, until

pytestmark = pytest.mark.slow

expect = pytest.importorskip("playwright.sync_api").expect


@pytest.fixture
def coatings():
    return dss.create("coatings.db", example="coatings")


def has_plan(job):
    return any(best is not None for _, best, *_ in job["points"])


def test_the_search_is_drawn_live_in_any_tab_and_stop_keeps_its_plan(coatings, visit):
    with Desk(coatings.name) as desk:
        page = visit(desk, "solve")
        page.get_by_label("Gap").fill("0")
        page.get_by_role("button", name="Solve").click()
        desk.job_once(has_plan)
        page.close()
        assert desk.request("POST", "/api/solve").status == 422
        page = visit(desk, "solve")
        expect(page.locator("#job .scatterlayer .trace")).to_have_count(2)
        best = desk.call("job")["points"][-1][1]
        page.get_by_role("button", name="Stop").click()
        expect(page.get_by_role("link", name="Open run 1")).to_be_visible()
        page.close()
    run = coatings.run()
    assert run.status == "feasible" and run.profit >= best - 1e-6 * abs(best) and run.verify() == []


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_ending_the_server_keeps_the_plan_and_leaves_no_process(coatings, ending):
    with Desk(coatings.name) as desk:
        desk.call("solve", gap=0)
        desk.job_once(has_plan)
        started = psutil.Process(desk.process.pid).children(recursive=True)
        desk.process.send_signal(ending)
        assert desk.process.wait(90) == (0 if ending == signal.SIGINT else -ending)
    assert started
    until(lambda: not any(map(is_alive, started)))
    assert coatings.run().status == "feasible"


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_solve_that_fails_or_is_killed_says_so(coatings):
    with Desk(coatings.name) as desk:
        desk.call("solve", scenario="bas")
        assert "did you mean 'base'" in desk.job_once(lambda job: not job["running"])["failure"]["problems"][0]["text"]
        desk.call("solve", gap=0)
        psutil.Process(desk.process.pid).children()[0].kill()
        assert "no answer" in desk.job_once(lambda job: not job["running"])["failure"]["problems"][0]["text"]


def test_the_page_does_not_say_that_a_solve_goes_on_once_the_server_has_ended(coatings, browser):
    with browser.new_context() as context:
        page = context.new_page()
        with Desk(coatings.name) as desk:
            desk.call("solve", gap=0)
            page.goto(f"{desk.address}#/solve")
            expect(page.locator("#job")).to_contain_text("the solve goes on")
        expect(page.locator("#job")).to_contain_text("The server has stopped answering")
        expect(page.locator("#job")).not_to_contain_text("goes on")
        expect(page.locator("#solving")).to_be_hidden()


def test_no_thread_of_a_worker_waits_on_standard_input():
    """On Windows that would hang the import of numpy."""
    code = """
import os
from dss.desk import worker
worker.TASKS["look"] = lambda db: os.path.samestat(os.fstat(0), os.stat(os.devnull))
worker.dss.open = lambda target: None
worker.main()
"""
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b'{"target": null, "task": "look", "arguments": {}}\n')
        process.stdin.flush()
        assert process.stdout.readline() == b'{"result": true}\n'
