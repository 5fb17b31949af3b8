import ast
import re
import threading
from pathlib import Path

import pytest

import dss
from dss.option_names import _DESK_CHOICES, _DESK_LABELS, command, flag, for_caller, option
from dss.solver.background import started

SOURCE = Path(dss.__file__).parent
FLAG = re.compile(r"(?<![\w(-])--[a-z][a-z-]*(?![a-z:-])")  # not a variable of CSS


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


def texts(path):
    """A page or script whole; of Python, the strings that are not docstrings."""
    source = path.read_text(encoding="utf-8")
    if path.suffix != ".py":
        return [source]
    nodes = list(ast.walk(ast.parse(source)))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    strings = (node for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str))
    return [node.value for node in strings if node not in docstrings]


@pytest.mark.slow
def test_no_message_outside_the_command_line_spells_a_flag():
    assert FLAG.findall(" ".join(texts(SOURCE / "cli" / "plans.py")))
    paths = [path for path in SOURCE.rglob("*") if path.suffix in (".py", ".html", ".js")]
    outside = [path for path in paths if SOURCE / "cli" not in path.parents and path.name != "option_names.py"]
    assert [(path.name, flag) for path in outside for text in texts(path) for flag in FLAG.findall(text)] == []


def test_the_desk_has_the_controls_that_messages_name():
    scripts = "".join(path.read_text(encoding="utf-8") for path in (SOURCE / "desk").rglob("*.js"))
    choices = [choice for own in _DESK_CHOICES.values() for choice in own.values()]
    assert [label for label in (*_DESK_LABELS.values(), *choices) if f'"{label}' not in scripts] == []
