// Numbers as wording.py writes them, for the report and the desk. tests/web/number_cases.json holds both to it.

const NOISE = 1e-9;
// A unit is free text, and may be a symbol or in another language, so only these are made plural.
const REGULAR =
  "bag barrel bottle can carton case crate day drum hour jar litre minute pack pallet period piece roll shift ton " +
  "tonne tray unit";
const FORMS = [
  ...REGULAR.split(" ").map((word) => [word, `${word}s`]),
  ["batch", "batches"],
  ["box", "boxes"],
  ["loaf", "loaves"],
];

/**
 * Rounds as Python does: the exact binary value, with a tie going to the even digit.
 * @param {Intl.NumberFormatOptions} options
 * @returns {(value: number) => string}
 */
export function numberFormat(options) {
  const { format } = new Intl.NumberFormat("en-US", { roundingMode: "halfEven", signDisplay: "negative", ...options });
  return (value) => format(/** @type {`${number}`} */ (value.toPrecision(40)));
}

/** @param {number} count */
export const withDecimals = (count) => numberFormat({ minimumFractionDigits: count, maximumFractionDigits: count });

export const whole = withDecimals(0);
const cents = withDecimals(2);
const small = numberFormat({ maximumSignificantDigits: 3 });
const tenths = numberFormat({ maximumFractionDigits: 1, useGrouping: false });

/** All the digits of a value that someone typed, or may have to type. */
export const exact = numberFormat({ maximumSignificantDigits: 15 });

/**
 * The format for figures that stand beside one another, and so get the same decimals.
 * @param {number[]} group
 * @returns {(value: number) => string}
 */
export function alike(group) {
  const hasCents = group.some((value) => !Number.isInteger(value) && !cents(value).endsWith(".00"));
  const isModest = group.every((value) => Math.abs(value) < 100_000);
  return (value) => {
    const size = Math.abs(value);
    if (size >= NOISE && size < 0.1) return small(value);
    return hasCents && (isModest || size < 100) ? cents(value) : whole(value);
  };
}

/**
 * Enough digits to act on, with thousands separated.
 * @param {number} value
 */
export const figure = (value) => alike([value])(value);

/**
 * @param {number} value
 * @param {string | null} [unit]
 */
export function withUnit(value, unit) {
  const digits = figure(value);
  const word = FORMS.find((forms) => forms.includes(unit ?? ""))?.[digits === "1" ? 0 : 1] ?? unit;
  return word ? `${digits} ${word}` : digits;
}

/**
 * Two figures, with more decimals if they would otherwise read the same.
 * @param {number} one
 * @param {number} other
 */
export function toldApart(one, other) {
  const formats = [alike([one, other]), ...[2, 3, 4, 5, 6].map(withDecimals)];
  const format = formats.find((each) => each(one) !== each(other)) ?? formats[0];
  return [format(one), format(other)];
}

/**
 * To a tenth of a percent, but never rounded to all or nothing.
 * @param {number} share
 */
export function percent(share) {
  const digits = tenths(100 * share);
  const isPart = share > 0 && share < 1 && Math.abs(100 * share - Number(digits)) > 1e-7;
  if (isPart && digits === "0") return "under 0.1%";
  if (isPart && digits === "100") return "over 99.9%";
  return `${digits}%`;
}

/**
 * @param {number} count
 * @param {string} thing
 */
export const counted = (count, thing) => `${whole(count)} ${thing}${count === 1 ? "" : "s"}`;
