// Calls of the server, and what every screen knows of the database.

export class Refusal extends Error {
  constructor(status, problems, count = problems.length) {
    super(problems.slice(0, 5).map((problem) => problem.text).join("\n"));
    Object.assign(this, { status, problems, count });
  }
}

export const refusal = (text, status = 0) => new Refusal(status, [{ text, cause: text, severity: "error" }]);

// Gives the result and the notices that came with it.
export async function send(name, body = {}) {
  const response = await fetch(`api/${name}`, { method: "POST", body: body instanceof FormData ? body : JSON.stringify(body) })
    .catch(() => Promise.reject(refusal("The server does not answer. Is dss serve still running?")));
  if (response.headers.get("content-type") !== "application/json") throw refusal(await response.text(), response.status);
  const answer = await response.json();
  if (!response.ok) throw new Refusal(response.status, answer.problems, answer.count);
  return answer;
}

export const call = async (name, body) => (await send(name, body)).result;

export const desk = {};

export async function refresh() {
  Object.assign(desk, await call("about"));
  desk.table = Object.fromEntries(desk.tables.map((table) => [table.name, table]));
  for (const table of desk.tables) table.key = table.columns.filter((column) => column.key).map(({ name }) => name);
}
