// Numbers that a planner types, with a decimal point or a decimal comma.

import { el } from "../../../web/dom.js";

/**
 * For a number such as 1,050, which reads in two ways, its value with each decimal mark. Otherwise null.
 * @param {string} text
 */
export function twoReadings(text) {
  const digits = text.normalize("NFKC").replaceAll(/^\D*?(?=[.,]?\d)|\D+$/g, "");
  const found = /^([1-9]\d{0,2})([.,])(\d{3})$/.exec(digits);
  if (!found) return null;
  const [, before, mark, after] = found;
  const fraction = Number(`${before}.${after}`);
  const thousands = Number(before + after);
  return mark === "." ? { ".": fraction, ",": thousands } : { ".": thousands, ",": fraction };
}

/**
 * Spelt so that it reads in one way only.
 * @param {number} value
 */
const plainly = (value) => (twoReadings(String(value)) ? `${value}0` : String(value));

/** @param {string} text */
function faultOf(text) {
  if (!/^([+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d\d?)?)?$/i.test(text)) {
    return `“${text}” is not a plain number. Write it like 7.5 or 1200.`;
  }
  const readings = twoReadings(text);
  return readings
    ? `“${text}” can be read in two ways. Write ${Object.values(readings).map(plainly).join(" or ")}.`
    : "";
}

/** A field for one number. A browser's own number field drops a comma that it does not expect, so 7,5 becomes 75. */
export class NumberField {
  /**
   * @param {number | null | undefined} value
   * @param {Record<string, unknown>} properties
   * @param {() => void} [onchange]
   */
  constructor(value, properties, onchange) {
    const text = value == null ? "" : plainly(value);
    this.input = el("input.number", { inputMode: "decimal", autocomplete: "off", value: text, ...properties });
    this.input.oninput = () => {
      this.input.ariaInvalid = this.fault ? "true" : null;
      onchange?.();
    };
  }

  get fault() {
    return faultOf(this.input.value.trim());
  }

  /** Undefined if the field is empty or has a fault. */
  get value() {
    const text = this.input.value.trim();
    return text && !this.fault ? Number(text.replace(",", ".")) : undefined;
  }
}
