// How the oracle names figures, and how close each must be to its record.

const TOLERANCE = 1e-10;
/** A duration is a relative change in value over this move in rates, which magnifies the value's tolerance. */
const BASIS_POINT = 1e-4;
/** Rates, shares, indices, dates and settings: whatever is not an amount of money. */
const UNITLESS =
  /rate|yield|factor|ratio|share\b|index|deflator|creditingSpread|Loading\b|coupon|cases|allocation|inflation|lapseTable|dynamicLapse|legalMinimum|release|linesHeld|maturity|expensePerPolicy|adjustment/i;

/** The leaves of a row by their dotted paths, with the length of each list. */
export function flatten(value, path = '', into = {}) {
  if (value === undefined) return into;
  if (value === null || typeof value !== 'object') return Object.assign(into, { [path]: value });
  if (Array.isArray(value)) into[`${path}.length`] = value.length;
  for (const [key, part] of Object.entries(value)) flatten(part, path ? `${path}.${key}` : key, into);
  return into;
}

function toleranceOf(row, field, assets) {
  if (row === 'durations') return TOLERANCE / BASIS_POINT;
  return UNITLESS.test(field) ? TOLERANCE : TOLERANCE * assets;
}

/** One line for each recorded figure that `rows` misses. Fields that a later release adds are no difference. */
export function differences(record, name, rows) {
  const { assets, rows: recorded } = record.cases[name];
  return Object.entries(recorded).flatMap(([row, [layout, ...values]]) => {
    const found = flatten(rows[row]);
    return record.layouts[layout].split(' ').flatMap((field, at) => {
      const [actual, expected, tolerance] = [found[field], values[at], toleranceOf(row, field, assets)];
      const numeric = typeof actual === 'number' && typeof expected === 'number';
      if (numeric ? Math.abs(actual - expected) <= tolerance : actual === expected) return [];
      const within = numeric ? ` within ${tolerance.toPrecision(2)}` : '';
      return `${name}, ${row}: ${field} is ${actual}, expected ${expected}${within}`;
    });
  });
}
