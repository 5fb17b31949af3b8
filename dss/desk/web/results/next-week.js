// Moving the tables on from a run, which shows its changes first.

import { el } from "../../../web/dom.js";
import { counted, toldApart } from "../../../web/numbers.js";
import { address, button, changeList, field, listing, noticeList, select, showIn } from "../common/parts.js";
import { call, change, desk } from "../common/server.js";
import { periodName, rowName } from "../common/words.js";
import { requireSaved } from "../tables/saving.js";

const bothValues = (before, after) =>
  typeof before === "number" && typeof after === "number" ? toldApart(before, after) : [before, after];

function carried({ cells, count }) {
  const line = ({ table, key, column, before, after }) => [
    rowName(desk.table[table], key),
    column ? `${table}.${column}` : table,
    ...bothValues(before, after),
  ];
  return (
    count > 0 && [
      el("h2", {}, "Carried over"),
      listing(["Row", "Column", "Was#", "Becomes#"], cells.map(line)),
      count > cells.length && el("small", {}, `and ${counted(count - cells.length, "more cell")}`),
    ]
  );
}

export function nextWeek({ row, times }) {
  const told = el("div.stack");
  const starts = times.map(({ period }) => [
    period,
    period < times.length ? periodName(times, period + 1) : "the period after the last",
  ]);
  const first = select(starts, 1, () => preview());
  const end = select(
    [
      ["", "Add as many new periods"],
      ["keep", "Keep the end where it is"],
    ],
    "",
    () => preview(),
  );
  const advance = (dry_run) =>
    (dry_run ? call : change)("advance", {
      run: row.run_id,
      periods: Number(first.value),
      keep_end: Boolean(end.value),
      dry_run,
    });

  async function moveOn() {
    if (!requireSaved()) return;
    await showIn(told, async () => {
      const done = await advance(false);
      first.disabled = true;
      end.disabled = true;
      return [
        el("h2", {}, `Moved on by ${counted(done.periods, "period")}`),
        el(
          "p",
          {},
          "Now bring in the real counts, open orders and the forecast, and solve again. History can undo this.",
        ),
        el(
          "div.row",
          {},
          el("a.button.primary", { href: address("files") }, "Upload this week's files"),
          el("a.button", { href: address("solve") }, "Go on to solve"),
        ),
        noticeList(done.notices),
      ];
    });
  }
  const preview = () =>
    showIn(
      told,
      async () => {
        const would = await advance(true);
        return [
          el("div", {}, button("Move the tables on", moveOn, ".primary")),
          noticeList(would.notices),
          carried(would),
          el("h2", {}, "Rows that change"),
          changeList(would.tables),
        ];
      },
      "Working out the changes…",
    );

  preview();
  return el(
    "div.stack.scrolls",
    {},
    el(
      "p.soft",
      {},
      "Supposes that this plan has been followed so far: its stock, work under way and open orders become the new start.",
    ),
    el("div.row.fields", {}, field("The new plan begins with", first), field("At the end", end)),
    told,
  );
}
