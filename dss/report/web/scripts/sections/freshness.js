// Stock by age, and scrap.

import { chart, periodAxis } from "../charts.js";
import { BLUE, ORANGE } from "../colours.js";
import { unique } from "../lists.js";
import { bars } from "../marks.js";
import { pick, showPicker } from "../pickers.js";
import { clipped } from "../text.js";

const AGE_COLOURS = ["#cfe3f2", "#8cc4ea", "#4f9bd2", BLUE, "#174d7a", "#12304a"];

export function drawFreshness({ each }) {
  const show = ({ ages, scrap, unit }) =>
    chart("freshness-ages", (width) => ({
      traces: [
        ...bars(
          ages,
          ages.map(([, , band]) => AGE_COLOURS[band]),
          unit,
        ),
        ...bars(scrap ? [["Scrapped", scrap]] : [], [ORANGE], unit, -1),
      ],
      xaxis: periodAxis(width),
      yaxis: { ticksuffix: unit ? ` ${clipped(unit, 10)}` : "" },
    }));
  const materials = unique(each.map((view) => view.material));
  showPicker("freshness-site", unique(each.map((view) => view.site)).length > 2);
  pick(
    "freshness-material",
    materials.map((material) => [material, each.filter((view) => view.material === material)]),
    (views) =>
      pick(
        "freshness-site",
        views.map((view) => [view.site ?? "All sites", view]),
        show,
      ),
  );
}
