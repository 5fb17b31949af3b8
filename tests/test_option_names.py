import threading

import pytest

import dss
from dss.option_names import command, flag, for_caller, option
from dss.solver.background import started


@pytest.mark.parametrize(
    ("arguments", "command_line", "python", "desk"),
    [
        (["time_limit"], "--time-limit", "`time_limit`", "“Time limit”"),
        (["date_order", "dmy"], "--date-order dmy", "`date_order='dmy'`", "“Dates: Day first”"),
        (["sum"], "--sum", "`sum=True`", "“Lines with one key: Are added up”"),
        (["totals", False], "--no-totals", "`totals=False`", "the command line's --no-totals"),
        (["blank", 0], "--blank 0", "`blank=0`", "the command line's --blank 0"),
        (["db"], "--db", "`target`", "the command line's --db"),
    ],
)
def test_each_caller_reads_its_own_name(arguments, command_line, python, desk):
    with dss.called_from("command_line"):
        assert option(*arguments) == command_line
        with dss.called_from("desk"):
            assert option(*arguments) == desk
    assert option(*arguments) == python


def test_commands():
    assert command("import") == "`db.load()`"
    with dss.called_from("command_line"):
        assert command("import") == "`dss import`"
    with dss.called_from("desk"):
        assert (command("undo"), command("sweep")) == ("“Undo”", "`dss sweep`")


def test_a_stored_message_is_read_in_the_readers_terms_and_names_stay():
    with dss.called_from("desk"):
        stored = f"The plan's gap for '--gap' needs a longer {flag('time_limit')}."
        assert for_caller(stored) == "The plan's gap for '--gap' needs a longer “Time limit”."
    assert for_caller(stored) == "The plan's gap for '--gap' needs a longer `time_limit`."


def test_the_solvers_thread_keeps_the_caller_and_other_threads_have_their_own():
    seen = []
    with dss.called_from("desk"):
        assert started(lambda: option("gap")).result() == "“Gap”"
        other = threading.Thread(target=lambda: seen.append(option("gap")))
        other.start()
        other.join()
    assert seen == ["`gap`"]


def test_an_unknown_caller_is_refused():
    with pytest.raises(dss.UsageError, match="not 'browser'"), dss.called_from("browser"):
        pass
