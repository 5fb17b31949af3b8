// Calls of the server, and what every screen knows of the database.

import { problemText } from "./words.js";

/**
 * @typedef {Record<string, any>} Row
 * @typedef {{cause: string, severity: string, table?: string, key?: Row, column?: string, place?: string}} Problem
 * @typedef {{name: string, kind: string, description: string, unit: string, key: boolean, by_period: boolean,
 *   default: string | null, null_means: string, allowed: string, choices: string[], names_from: string[] | null}} Column
 * @typedef {{name: string, group: string, description: string, rows: number, key: string[], columns: Column[],
 *   companion: string | null, companion_of: string | null, selectors: string[] | null}} Table
 * @typedef {{period: number, label: string | null, start_date: string | null}} Time
 */

/** The server, or the page itself, has turned something down. Nothing was changed. */
export class Refusal extends Error {
  /**
   * @param {number} status
   * @param {Problem[]} problems The first few of `count`.
   */
  constructor(status, problems, count = problems.length) {
    super(problems.slice(0, 5).map(problemText).join("\n"));
    this.status = status;
    this.problems = problems;
    this.count = count;
  }
}

/** No whole answer came, so a change may or may not have been made. */
export class NoAnswer extends Refusal {
  /** @param {boolean} wasChange */
  constructor(wasChange) {
    const cause = wasChange
      ? "No answer came from the server, so it is not known whether this was done. Look before you try again."
      : "The server does not answer. Check that it is still running.";
    super(0, [{ cause, severity: "error" }]);
  }
}

/** @param {string} cause */
export const refusal = (cause, status = 0) => new Refusal(status, [{ cause, severity: "error" }]);

// crypto.randomUUID is missing on plain HTTP.
export const newRequestId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/**
 * @param {string} name
 * @param {object} body
 * @param {string} [requestId] For a change. However often it is sent, the server makes the change once.
 * @returns {Promise<{result: any, notices: string[]}>}
 */
export async function send(name, body = {}, requestId = undefined) {
  let response;
  let answer;
  try {
    response = await fetch(`api/${name}`, {
      method: "POST",
      body: body instanceof FormData ? body : JSON.stringify(body),
      headers: requestId ? { "x-request-id": requestId } : {},
    });
    answer = await (response.headers.get("content-type") === "application/json" ? response.json() : response.text());
  } catch {
    throw new NoAnswer(Boolean(requestId));
  }
  if (typeof answer === "string") {
    // A proxy that has lost the server, or has stopped waiting for it, answers with a page of its own.
    if (response.ok || response.status >= 500) throw new NoAnswer(Boolean(requestId));
    throw refusal(answer, response.status);
  }
  if (!response.ok) throw new Refusal(response.status, answer.problems, answer.count);
  return answer;
}

/** @type {(name: string, body?: object) => Promise<any>} */
export const call = async (name, body) => (await send(name, body)).result;

/** @type {(name: string, body?: object) => Promise<any>} As `call`, for what changes the database. */
export const change = async (name, body) => (await send(name, body, newRequestId())).result;

export const desk = {
  database: "",
  read_only: true,
  upload_limit: 0,
  /** @type {Row} */
  settings: {},
  /** @type {Table[]} */
  tables: [],
  /** @type {Record<string, Table>} */
  table: {},
  /** @type {Time[]} */
  times: [],
  /** @type {Row[]} */
  scenarios: [],
};

export async function refresh() {
  Object.assign(desk, await call("about"));
  desk.table = Object.fromEntries(desk.tables.map((table) => [table.name, table]));
  for (const table of desk.tables) table.key = table.columns.filter((column) => column.key).map(({ name }) => name);
}

/** @type {(table: string, name: string) => Column | undefined} */
export const columnIn = (table, name) => desk.table[table]?.columns.find((column) => column.name === name);

/** @param {{kind: string}} column */
export const isNumeric = (column) => ["number", "whole"].includes(column.kind);
