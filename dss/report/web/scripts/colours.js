// The report's colours.

// Blue against orange, and steps of lightness within each, stay apart in every kind of colour blindness.
export const INK = "#17232f";
export const SOFT = "#566573";
export const RULE = "#e6ebef";
export const GREY = "#9aa7b2";
export const BLUE = "#1f6fae";
export const ORANGE = "#d9711f";
export const COOL = [BLUE, "#8cc4ea", "#12304a", "#44aa99", "#cfe3f2"];
export const WARM = [ORANGE, "#f5c27a", "#7a3410", "#cc79a7", "#8a8178", "#e8dccb"];
// Okabe and Ito's palette, then two of Paul Tol's.
export const DISTINCT = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#f0e442",
  "#332288",
  "#bbbbbb",
];
const DARK = ["#0072b2", "#009e73", "#d55e00", "#332288", INK];
export const inkOn = (colour) => (DARK.includes(colour) ? "#fff" : INK);
const ramp = (...colours) => colours.map((colour, step) => [step / (colours.length - 1), colour]);
export const BLUES = ramp("#eef4f9", "#cfe1f0", "#a9cce8", "#74add8", "#2166a0");
export const ORANGES = ramp("#fbf3ea", "#f9dcb5", "#f2b873", "#e58f3f", "#a8480d");
