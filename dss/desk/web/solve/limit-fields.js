// The fields "Time limit" and "Gap". Each screen has its own, so that nothing applies which is not on show.

import { exact } from "../../../web/numbers.js";
import { field } from "../common/parts.js";
import { desk, refusal } from "../common/server.js";
import { NumberField } from "../common/typed-numbers.js";

const USUAL_GAP = 1e-4;

export class LimitFields {
  seconds = new NumberField(null, {});
  gap = new NumberField(null, {});

  fields() {
    this.seconds.input.placeholder = desk.settings.time_limit ?? "none";
    this.gap.input.placeholder = exact(100 * (desk.settings.gap ?? USUAL_GAP));
    return [field("Time limit, s", this.seconds.input), field("Gap, %", this.gap.input)];
  }

  values() {
    const seconds = this.seconds.value;
    const percent = this.gap.value;
    if (this.seconds.fault) throw refusal(`Time limit: ${this.seconds.fault}`);
    if (this.gap.fault) throw refusal(`Gap: ${this.gap.fault}`);
    if (seconds !== undefined && seconds <= 0) throw refusal("The time limit must be more than 0 seconds.");
    if (percent !== undefined && (percent < 0 || percent >= 100)) {
      throw refusal("The gap must be at least 0% and less than 100%.");
    }
    return { time_limit: seconds, gap: percent && percent / 100 };
  }
}
