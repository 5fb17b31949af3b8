"""Running an analyst's rules: a function, or a file that defines `rules(m)`. No code ever comes from the database."""

from __future__ import annotations

import inspect
import os
import runpy
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from typing import Any

from dss.errors import DataError, Problem, UsageError, did_you_mean
from dss.inputs.values import Inputs
from dss.option_names import option
from dss.planning.rule_block import RuleBlock, RuleError
from dss.planning.rule_reading import RuleReader
from dss.solver.pyomo_model import quiet


class RuleSource:
    """Where own rules come from. A file is run once; its function is called once for each scenario."""

    def __init__(self, rules: Callable[[Any], object] | str | os.PathLike[str]) -> None:
        self._folder: list[str] = []
        if isinstance(rules, str | os.PathLike):
            path = Path(rules).expanduser()
            self.name = self._file = str(path)
            self._folder = [str(path.resolve().parent)]
            self._function = self._load(path)
        elif callable(rules):
            inner = inspect.unwrap(getattr(rules, "func", rules))
            self.name = getattr(inner, "__name__", type(inner).__name__)
            self._function = rules
            self._file = inner.__code__.co_filename if hasattr(inner, "__code__") else ""
        else:
            raise UsageError(f"{option('rules')} takes a function of the model, or a file that defines rules(m).")

    def add_to(self, inputs: Inputs) -> None:
        block = RuleBlock()
        block.offer(inputs, self._file)
        with self._running(block):
            returned = self._function(block)
        if inspect.isgenerator(returned) or (hasattr(returned, "is_expression_type") and returned.is_expression_type()):
            raise DataError(Problem("what rules(m) returns is not used; attach each rule to m", place=self.name))
        with quiet():
            inputs.tables["rules"], inputs.own_rules = RuleReader(block, self.name, self._place).read()

    def _load(self, path: Path) -> Callable[[Any], object]:
        if not path.is_file():
            raise DataError(Problem("there is no such file", place=self.name))
        with self._running():
            function = runpy.run_path(self._file, run_name=path.stem).get("rules")
        if not callable(function):
            raise DataError(Problem("this file defines no function rules(m)", place=self.name))
        return function

    @contextmanager
    def _running(self, block: RuleBlock | None = None) -> Iterator[None]:
        """As for a script, a file can import its neighbours. What it prints keeps out of the command's own output."""
        sys.path[:0] = self._folder
        try:
            with quiet(), redirect_stdout(sys.stderr if self._folder else sys.stdout):
                yield
        except (Exception, SystemExit) as error:
            lines = [
                frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == self._file
            ]
            if isinstance(error, SyntaxError) and error.filename == self._file:
                lines.append(error.lineno)
            raise DataError(Problem(_cause(error, block), place=self._place(lines[-1] if lines else None))) from error
        finally:
            for folder in self._folder:
                sys.path.remove(folder)

    def _place(self, line: int | None) -> str:
        return self.name if line is None else f"{self._file}, line {line}"


def _cause(error: BaseException, block: RuleBlock | None) -> str:
    if isinstance(error, RuleError):
        return str(error)
    if isinstance(error, AttributeError) and block is not None and error.obj is block:
        known = [each.local_name for each in block.component_objects(descend_into=False)]
        return f"there is no m.{error.name}" + (did_you_mean(error.name, known) or f"; there are: {', '.join(known)}")
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    return f"{type(error).__name__}: {' '.join(text.split())[:400]}".removesuffix(": ")
