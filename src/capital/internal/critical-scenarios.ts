// The scenarios that a reader should look at: those around the quantile, and those that the proxy was not fitted for.
import type { Estimate } from '../../core/estimate.js';
import { isOutside } from '../../proxy/factors.js';
import type { LsmcRun } from '../one-year/lsmc-scr.js';

/** A real-world scenario whose loss is close to the value at risk. */
export interface CriticalScenario {
  /** Its place among the real-world scenarios, from 0. */
  readonly scenario: number;
  /** Valued directly. */
  readonly loss: Estimate;
  /** The proxy's figure for that loss, in money. */
  readonly proxyLoss: number;
  /** Each factor's value in the scenario. */
  readonly byFactor: Readonly<Record<string, number>>;
}

/** The scenarios that take one factor out of its range, where the proxy extrapolates. They all count. */
export interface OutsideRange {
  /** The factor's name. */
  readonly factor: string;
  /** The lowest and highest value that the proxy was fitted over. */
  readonly range: readonly number[];
  /** How many scenarios lie outside it. */
  readonly count: number;
  /** Of those, how many lose the value at risk or more. */
  readonly inTail: number;
  /** The one that is furthest out, and the factor's value there. */
  readonly furthest: {
    /** Its place among the real-world scenarios, from 0. */
    readonly scenario: number;
    /** In the factor's own unit. */
    readonly value: number;
  };
}

/** Worst first, by the proxy. A scenario that was valued several times has their mean. */
export function criticalScenarios({ result, sample, joint, region }: LsmcRun): CriticalScenario[] {
  const { valueToday, proxy } = result;
  return [...new Set(region.indices)].map((scenario) => {
    const valued = region.valued.filter((_, at) => region.indices[at] === scenario);
    const ownFunds = valued.reduce((sum, { means }) => sum + means[0], 0) / valued.length;
    const noise = Math.sqrt(valued.reduce((sum, own) => sum + (own.standardErrors?.[0] ?? 0) ** 2, 0)) / valued.length;
    return {
      scenario,
      loss: { value: valueToday.value - ownFunds, standardError: Math.hypot(noise, valueToday.standardError) },
      proxyLoss: joint.losses[scenario],
      byFactor: Object.fromEntries(proxy.factors.map(({ name }, factor) => [name, sample.columns[factor][scenario]])),
    };
  });
}

export function outsideRanges({ result, sample, joint }: LsmcRun): OutsideRange[] {
  return result.proxy.factors.flatMap((factor, index) => {
    const { name, range } = factor;
    const [column, count] = [sample.columns[index], result.forecast.outside.byFactor[name]];
    if (count === 0) return [];
    const excess = (at: number): number => Math.max(range[0] - column[at], column[at] - range[1]);
    let scenario = 0;
    for (let at = 1; at < column.length; at++) if (excess(at) > excess(scenario)) scenario = at;
    const inTail = joint.tail.filter((worst) => isOutside(factor, column[worst.index])).length;
    return { factor: name, range, count, inTail, furthest: { scenario, value: column[scenario] } };
  });
}

/** A copula's tails always leave a range, but a scenario of the user's own does so only where they have narrowed it. */
export function outsideWarning({ factor, range, count, furthest }: OutsideRange): string {
  const [low, high, value] = [...range, furthest.value].map((number) => Number(number.toPrecision(4)));
  const others = count > 1 ? ` So ${count === 2 ? 'is 1 other' : `are ${count - 1} others`}.` : '';
  return `riskModel.scenarios[${furthest.scenario}] has ${factor} at ${value}, and is outside the fitted range of ${low} to ${high}.${others} The proxy extrapolates there.`;
}
