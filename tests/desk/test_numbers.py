"""The desk writes numbers as Python does, and shows its libraries' licences."""

from tests.desk.planner import expect, once
from tests.web.number_cases import CASES, EXPECTED

WRITE = """async (cases) => {
  const { alike, counted, percent, toldApart, withUnit } = await import("./static/web/numbers.js");
  const { listing } = await import("./static/desk/web/common/parts.js");
  const writers = {
    figure: (value) => listing(["#"], [[value]]).querySelector("td").textContent,
    beside: (group) => group.map(alike(group)),
    told_apart: (pair) => toldApart(...pair),
    percent,
    with_unit: (pair) => withUnit(...pair),
    counted: (count) => counted(count, "row"),
  };
  return Object.fromEntries(Object.entries(cases).map(([kind, own]) => [kind, own.map(([it]) => writers[kind](it))]));
}"""


@once
def test_the_desk_writes_every_case(desk, visit):
    page = visit(desk, "licences")
    assert page.evaluate(WRITE, CASES) == EXPECTED
    expect(page.locator("main")).to_contain_text("AG GRID LTD")
