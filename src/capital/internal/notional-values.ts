// The value at risk of each ring-fenced fund and of the remaining part, which do not diversify.
import type { AnyFund } from '../../alm/door.js';
import type { ValuedScenario } from '../../estimators/value-scenarios.js';
import { summarise } from '../../math/statistics/moments.js';
import { compileProxy } from '../../proxy/compile.js';
import { straightBeyondCube } from '../../proxy/forecast/beyond-cube.js';
import { measureLosses } from '../../proxy/forecast/losses.js';
import { fitKind } from '../one-year/lsmc-fit.js';
import type { CheckedLsmcOptions } from '../one-year/lsmc-options.js';
import type { LsmcRun } from '../one-year/lsmc-scr.js';
import { correct, type LsmcEstimate, regionOf } from '../one-year/proxy-correction.js';
import { byFund } from '../problems/factor-problem.js';

/** The funds in each part, with the remaining part last. Empty when none is ring-fenced. */
export function notionalFunds(fund: AnyFund): number[][] {
  if (fund.kind !== 'combinedFunds') return [];
  const where = (isFenced: boolean): number[] =>
    fund.funds.flatMap(({ ringFenced = false }, index) => (ringFenced === isFenced ? index : []));
  return where(true).length > 0 ? [...where(true).map((index) => [index]), where(false)] : [];
}

/** Whether a part needs a proxy of its own: it is neither empty nor the whole. */
export const isProper = (part: readonly number[], parts: readonly number[][]): boolean =>
  part.length > 0 && part.length < parts.flat().length;

const NOTHING: LsmcEstimate = {
  value: 0,
  standardError: 0,
  samplingError: 0,
  bias: 0,
  correction: { value: 0, standardError: 0 },
};

/** Each part gets its own proxy on the whole's fitting points, and its own direct valuations around its quantile. */
export async function notionalValuesAtRisk(
  run: LsmcRun,
  parts: readonly number[][],
  options: CheckedLsmcOptions,
): Promise<LsmcEstimate[]> {
  const { result, sample } = run;
  const { factors, inputs } = result.data.fitting;
  const values: LsmcEstimate[] = [];
  for (const [index, part] of parts.entries()) {
    if (!isProper(part, parts)) {
      values.push(part.length > 0 ? result.valueAtRisk : NOTHING);
      continue;
    }
    const sumIn = (all: readonly number[]): number => part.reduce((sum, fund) => sum + byFund(all)[fund], 0);
    const ownFunds = ({ means }: ValuedScenario): number => sumIn(means);
    const proxy = await fitKind(result.proxy.kind, { factors, inputs, outputs: run.fitted.map(ownFunds) }, options);
    const compiled = straightBeyondCube(compileProxy(proxy));
    const today = summarise(run.today.map(ownFunds)).mean;
    const measured = await measureLosses({ ...sample, compiled }, sample.columns, today);
    const indices = regionOf(measured, run.region.indices.length);
    const errors = (await run.valueRegion(indices, index)).map((valued, at) => ({
      error: today.value - measured.losses[indices[at]] - ownFunds(valued),
      // As if the funds' noises were independent, which can only overstate the bias that is left.
      standardError: Math.hypot(...part.map((fund) => byFund(valued.standardErrors as number[])[fund])),
    }));
    const meanExcess = measured.expectedShortfall().value - measured.valueAtRisk.value;
    values.push(correct(measured.valueAtRisk, errors, -1, meanExcess).estimate);
  }
  return values;
}
