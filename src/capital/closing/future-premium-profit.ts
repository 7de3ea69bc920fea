// The expected profit included in future premiums: Article 260.
import {
  type AnyFund,
  type AnyValuationInputs,
  checkStressOn,
  NO_STRESS,
  outputIndex,
  type PrecisionOptions,
  type PrecisionRecord,
  parseValuationInputs,
  planPaths,
  planProjection,
  precisionFields,
  sectionsOf,
  singleFunds,
  totalOf,
  valueShocks,
} from '../../alm/door.js';
import { fields, list, nested, optional, parse, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import { checkStress, type PointSelection, type Stress } from '../../core/stress.js';
import { inTurns } from '../../core/turns.js';
import {
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { estimateFigures } from '../../math/statistics/figures.js';

/** A homogeneous risk group: policies whose losses may offset one another's profits. */
export interface RiskGroup {
  /** What the result calls it. */
  readonly name: string;
  /** Its policies, selected as in a stress. */
  readonly points: readonly PointSelection[];
}

/** The simulation and the risk groups of `futurePremiumProfit`. */
export interface FuturePremiumProfitOptions extends SamplingOptions, PrecisionOptions {
  /** 4,096 by default. */
  readonly paths?: number;
  /** Homogeneous risk groups, which may not overlap. What they leave of each fund's list is one more. */
  readonly groups?: readonly RiskGroup[];
}

/** The profit expected in future premiums, gross of reinsurance and before tax. */
export interface FuturePremiumProfit extends SamplingRecord, PrecisionRecord {
  readonly kind: 'futurePremiumProfit';
  /** The sum over the groups that make a profit, in money. */
  readonly profit: Estimate;
  /** Those given, and then the rest of each list that has premiums. */
  readonly groups: readonly {
    /** The name given, or that of a fund's list. */
    readonly name: string;
    /** The rise in the best estimate were its premiums to stop, in money. A loss is negative. */
    readonly profit: Estimate;
  }[];
  /** The lists that have premiums which cannot be stopped. */
  readonly notCovered: readonly string[];
  /** What was taken for granted, in words. */
  readonly assumptions: readonly string[];
}

const NEVER_PAID_UP = ['givenLiabilities', 'customProducts'];

function optionsSchema() {
  const groups = optional(list(fields({ name: text(), points: list(nested('a selection of points')) }), 0, 100));
  return fields({ ...samplingOptionFields(undefined, 4096), ...precisionFields(), groups });
}

/** Every list of every fund, with the premiums of a year. */
function listsOf(fund: AnyFund) {
  return singleFunds(fund).flatMap((own, index) => {
    const fundName = fund.kind === 'combinedFunds' ? fund.funds[index].name : undefined;
    const sections = sectionsOf(own);
    return [...new Map(sections.map((section) => [section.list, section])).values()].map(({ list, size, product }) => ({
      name: fundName === undefined ? list : `${fundName}: ${list}`,
      selection: { ...(fundName !== undefined && { fund: fundName }), list },
      size,
      canStop: !NEVER_PAID_UP.includes(product),
      premiums: totalOf(sections, (section) => (section.list === list ? section.totals.premiums : 0)),
    }));
  });
}

/** The groups given, and then what they leave of each list that has premiums. */
function completeGroups(lists: ReturnType<typeof listsOf>, given: readonly RiskGroup[]): RiskGroup[] {
  const rests = lists.flatMap(({ name, selection, size, canStop, premiums }) => {
    const all = Array.from({ length: size }, (_, index) => index);
    const taken = new Map<number, string>();
    for (const [at, group] of given.entries())
      for (const { fund, list, indices = all } of group.points) {
        if (fund !== selection.fund || list !== selection.list) continue;
        const refuse = (problem: string) => new InputError('inconsistent', `groups[${at}].points`, problem);
        if (!canStop) throw refuse(`names ${name}, whose premiums cannot be stopped`);
        for (const index of indices) {
          if (taken.has(index)) throw refuse(`has point ${index} of ${name}, which is in ${taken.get(index)} already`);
          taken.set(index, group.name);
        }
      }
    if (!canStop || premiums === 0 || taken.size === size) return [];
    if (taken.size === 0) return { name, points: [selection] };
    return { name: `${name}, the rest`, points: [{ ...selection, indices: all.filter((index) => !taken.has(index)) }] };
  });
  return [...given, ...rests];
}

/**
 * What the best estimate would rise by if no more premiums came in, and the policies stayed in force as paid-up.
 * A loss offsets a profit only within a group.
 * @example
 * ```js
 * const modelPoints = [{ reserve: 1000, premium: 100, guaranteedRate: 0, lapseRate: 0.05 }];
 * const { profit } = await futurePremiumProfit({ market, fund: savingsFund({ ...fund, modelPoints }) }, { paths: 256 });
 * ```
 */
export async function futurePremiumProfit(
  inputs: AnyValuationInputs,
  options: FuturePremiumProfitOptions = {},
): Promise<FuturePremiumProfit> {
  const { stress: transition, market, fund } = parseValuationInputs(inputs);
  const { groups: named = [], ...checked } = parse(optionsSchema, options, '');
  const given = named.map(({ name, points }, at) => {
    const selected = checkStress({ points }, `groups[${at}]`);
    checkStressOn(fund, selected, `groups[${at}]`);
    return { name, points: selected.points ?? [] };
  });
  const lists = listsOf(fund);
  const groups = completeGroups(lists, given);
  const stops = groups.map(
    ({ points }): Stress => ({ kind: 'stress', lapses: { mass: 1, discontinuance: 'paidUp' }, points }),
  );
  const sampling = planPaths(market, checked);
  const plan = await inTurns(
    planProjection({ market, fund, precision: checked.precision }, [NO_STRESS, ...stops], { transition }),
    checked.signal,
  );
  const { bestEstimate } = outputIndex(plan);
  const profitsAt = (means: readonly number[]): number[] =>
    groups.map((_, at) => means[bestEstimate(1 + at)] - means[bestEstimate(0)]);
  const totalAt = (means: readonly number[]): number => totalOf(profitsAt(means), (profit) => Math.max(0, profit));
  const { moments, record } = await valueShocks(plan, sampling, checked, {
    figures: [(means) => [totalAt(means), ...profitsAt(means)]],
  });
  const figures = estimateFigures(moments, (means) => ({
    profit: totalAt(means),
    groups: profitsAt(means).map((profit, at) => ({ name: groups[at].name, profit })),
  }));
  return deepFreeze({
    kind: 'futurePremiumProfit',
    ...(await inTurns(figures, checked.signal)),
    notCovered: lists.filter(({ canStop, premiums }) => !canStop && premiums > 0).map(({ name }) => name),
    assumptions:
      groups.length > given.length
        ? ["For the profit in future premiums, the points of a fund's list that no group names are one risk group"]
        : [],
    ...samplingRecord(sampling),
    ...record,
  });
}
