"""Markdown tables, and the verdict on a target."""

from typing import NamedTuple


class Verdict(NamedTuple):
    case: str
    target: str
    measured: str
    met: bool | None  # None: a time limit ended the run before it could tell.


def figure(value, digits=2):
    return "" if value is None else f"{value:,.{digits}f}"


def table(header, rows):
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)


def verdicts(found):
    words = {True: "met", False: "**not met**", None: "**undecided**"}
    table(["case", "target", "measured", "verdict"], [[*each[:3], words[each.met]] for each in found])
