// Batches and trips over time.

import { chart } from "../charts.js";
import { gantt } from "../gantt.js";

export function drawSchedule({ batches, trips, shifts }) {
  chart("schedule-batches", (width) => gantt(batches, shifts, width));
  chart("schedule-trips", (width) => gantt(trips, shifts, width));
}
