import { periods } from "../data.js";
import { unique } from "../lists.js";
import { pick } from "../pickers.js";
import { table } from "../tables.js";

export function drawWork({ words, due }) {
  const titles = { verb: "Action", what: "What", where: "Where", quantity: "Quantity", unit: "Unit" };
  const named = words.map(([verb, what, where, unit]) => ({ verb, what, where, unit }));
  const columns = Object.entries(titles).filter(([field]) => field === "quantity" || named.some((task) => task[field]));
  const show = (tasks) =>
    table("work-tasks", { columns, rows: tasks.map((task) => columns.map(([field]) => task[field])) });

  const busy = periods.map((label, index) => [label, due[index]]).filter(([, own]) => own.length);
  pick("work-period", busy, (own) => {
    const tasks = own.map(([number, quantity]) => ({ ...named[number], quantity }));
    const ranked = (verb) => tasks.filter((task) => task.verb === verb).sort((a, b) => b.quantity - a.quantity);
    const actions = unique(tasks.map((task) => task.verb)).map((verb) => [verb, ranked(verb)]);
    pick("work-action", [["All", actions.flatMap(([, each]) => each)], ...actions], show);
  });
}
