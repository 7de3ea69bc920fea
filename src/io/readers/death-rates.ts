// From a file's numbers to death rates. Labels mislead, so the numbers must look like what they are taken for.
import type { AgePoint, AgeSeries } from './age-series.js';

export type LifeValues = 'qx' | 'lx';

/** Blanks after the last survivors stand for 0 only once no more than this share is left. Before, the table just stops. */
const NEARLY_EXTINCT = 0.01;
/** No population has had such rates at several ages below this one. */
const [HIGHEST_RATE, OLD_AGE] = [0.4, 80];
/** No table has a lower death rate around age 100. */
const LOWEST_AT_100 = 0.07;
const TRUST = "If these are death rates, set the option values to 'qx'";

const neverRises = ({ points }: AgeSeries): boolean =>
  points.every(({ value }, i) => value <= (points[i - 1]?.value ?? value));

/** Death rates start below 1 and rise. Survivors start at a radix of 1 or more, and fall. */
export function looksLikeSurvivors(all: readonly AgeSeries[]): boolean {
  const series = all.filter(({ points }) => points.length > 0);
  const firstOf = ({ points }: AgeSeries): number => points[0].value;
  if (series.every((one) => firstOf(one) >= 1) && series.some((one) => firstOf(one) > 1)) return true;
  // Up to 1 they could be factors, unless they fall far. A table may also start after the age of its radix.
  const fallsFar = (one: AgeSeries): boolean =>
    firstOf(one) > 0.5 && one.points[one.points.length - 1].value <= (firstOf(one) === 1 ? 0.5 : 0.05) * firstOf(one);
  const isCutShort = (one: AgeSeries): boolean =>
    firstOf(one) === 1 && one.points[1]?.value > 0.9 && one.points[1].value < 1;
  return series.every(neverRises) && (series.some(fallsFar) || series.every(isCutShort));
}

/** One-year survival rates (px) also fall from near 1 to 0. Taken for survivors, they let centenarians live for decades. */
export function requireSurvivorShape(all: readonly AgeSeries[], rates: readonly (readonly AgePoint[])[]): void {
  if (all.some(({ points }) => points[0]?.value >= 1)) return;
  const oldest = rates.flat().filter(({ age, value }) => age >= 95 && age <= 105 && value < 1);
  if (meanBetween(oldest, 95, 105) < LOWEST_AT_100) {
    oldest[0].expected(
      "survivors or a death rate, but the table looks like survival rates (px). If these are survivors, set the option values to 'lx'",
    );
  }
}

function meanBetween(points: readonly AgePoint[], from: number, to: number): number {
  const within = points.filter(({ age }) => age >= from && age <= to);
  return within.reduce((sum, { value }) => sum + value, 0) / within.length;
}

function requireLifeShape(series: AgeSeries): void {
  const { points } = series;
  const remedy = neverRises(series) ? `For survivors, name the column with columns.lx. ${TRUST}` : TRUST;
  const certain = points.findIndex(({ value }) => value === 1);
  const revived = points.find(({ value }, i) => i > certain && value > 0 && value < 1);
  if (certain >= 0) revived?.expected(`no death rate below 1 after one of 1, as in a life table. ${remedy}`);
  const extreme = points.filter(({ age, value }) => age < OLD_AGE && value > HIGHEST_RATE && value < 1);
  if (extreme.length > 2 || (extreme.length > 1 && extreme.length === points.length && points[0].value > 0.5)) {
    extreme[0].expected(`a death rate: no life table looks like this before age ${OLD_AGE}. ${remedy}`);
  }
  // As an improvement scale does, or lapse rates.
  if (meanBetween(points, 75, 95) < 0.99 * meanBetween(points, 25, 55)) {
    const old = points.find(({ age }) => age >= 75);
    old?.expected(
      `death rates that rise with age, as in a life table. For a trend, use readImprovementScale. ${TRUST}`,
    );
  }
}

export function checkedDeathRates(series: AgeSeries, isTrusted: boolean): readonly AgePoint[] {
  const what = "a death rate from 0 to 1. For other units, set units.qx to 'percent' or 'perMille'";
  for (const point of series.points) if (point.value < 0 || point.value > 1) point.expected(what);
  if (!isTrusted) requireLifeShape(series);
  return series.points;
}

/** Zeros after the highest rates fill the last rows of a table, and do not say that nobody dies. */
export function withoutFillers(points: readonly AgePoint[]): readonly AgePoint[] {
  const last = points.findLastIndex(({ value }) => value > 0);
  return points[last]?.value > HIGHEST_RATE && points[last].value < 1 ? points.slice(0, last + 1) : points;
}

export function deathRatesOfSurvivors({ points, endsInBlanks, isOpen }: AgeSeries, closed: boolean): AgePoint[] {
  points.forEach(({ age, value, expected }, i) => {
    const { value: most = Infinity, age: ageBefore = age - 1 } = points[i - 1] ?? {};
    if (ageBefore !== age - 1) expected(`survivors at age ${age - 1} too`);
    if (value >= 0 && value <= most) return;
    expected(
      i === 0
        ? 'a number of survivors'
        : `survivors from 0 to the ${most} of the age before. For death rates, set units.qx`,
    );
  });
  const last = points.at(-1);
  if (!last) return [];
  const diesOut = closed || isOpen || (endsInBlanks && last.value <= NEARLY_EXTINCT * points[0].value);
  return points.flatMap((point, i) => {
    const next = points[i + 1]?.value ?? (diesOut ? 0 : undefined);
    return point.value > 0 && next !== undefined ? [{ ...point, value: (point.value - next) / point.value }] : [];
  });
}
