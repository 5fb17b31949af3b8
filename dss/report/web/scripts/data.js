// The report's data, which the page holds as JSON.

import { byId } from "../../../web/dom.js";

export const report = JSON.parse(byId("data").textContent);

/** @type {string[]} The name of each period. */
export const periods = report.answer?.periods ?? [];

/** @type {string} */
export const currency = report.answer?.currency ?? "";

/** @type {string} The unit of the objective, and so of every dual. */
export const worthUnit = report.answer?.worth_unit ?? "";
