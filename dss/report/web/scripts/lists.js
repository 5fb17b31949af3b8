// Sums, extremes and orders of lists.

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const greatest = (values) => values.reduce((most, value) => Math.max(most, value ?? most), -Infinity);
export const smallest = (values) => -greatest(values.map((value) => -value));
export const unique = (values) => [...new Set(values)];
export const byName = new Intl.Collator("en", { numeric: true }).compare;
export const isSome = (value) => Math.abs(value ?? 0) > 1e-7;
