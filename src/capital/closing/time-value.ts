// The time value of options and guarantees: what volatility adds to the best estimate.
import {
  type AnyValuationInputs,
  type ByLineOfBusiness,
  type FundValue,
  joinRecords,
  type LineValue,
  linesHeldBy,
  mapLines,
  type PrecisionOptions,
  type PrecisionRecord,
  parseValuationInputs,
  singleFunds,
  valueFund,
} from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { deepFreeze } from '../../core/specification.js';
import type { SamplingOptions, SamplingRecord } from '../../math/sampling.js';
import { withoutVolatility } from '../../models/roll-market.js';

interface TimeValue {
  /** `bestEstimate` less `certaintyEquivalent`. */
  readonly timeValue: Estimate;
  /** Gross of reinsurance, and before any surplus funds are taken out. */
  readonly bestEstimate: Estimate;
  /** The best estimate with no volatility, where every asset earns the forward rate. */
  readonly certaintyEquivalent: number;
}

export interface TimeValueOfGuarantees extends TimeValue, SamplingRecord, PrecisionRecord {
  readonly kind: 'timeValueOfGuarantees';
  /** What volatility takes from own funds. Options held and reinsurance set it apart from the time value. */
  readonly costToShareholders: Estimate;
  readonly funds: readonly { readonly name: string; readonly lines: ByLineOfBusiness<TimeValue> }[];
  readonly assumptions: readonly string[];
}

/** With no volatility all paths are alike. A few show whether a model of the user's own has kept some. */
const STILL_PATHS = 16;

function difference(first: Estimate, second: Estimate): Estimate {
  return { value: first.value - second.value, standardError: Math.hypot(first.standardError, second.standardError) };
}

function timeValueOf(moving: Pick<LineValue, 'bestEstimate'>, still: Pick<LineValue, 'bestEstimate'>): TimeValue {
  return {
    timeValue: difference(moving.bestEstimate, still.bestEstimate),
    bestEstimate: moving.bestEstimate,
    certaintyEquivalent: still.bestEstimate.value,
  };
}

function byLine({ name, lines }: FundValue, still: FundValue) {
  return { name, lines: mapLines(lines, (own, line) => timeValueOf(own, still.lines[line] as LineValue)) };
}

/** The best estimate less its value in the same market with no volatility, in all and by fund and line of business. */
export async function timeValueOfGuarantees(
  inputs: AnyValuationInputs,
  options: SamplingOptions & PrecisionOptions = {},
): Promise<TimeValueOfGuarantees> {
  const { market, fund, stress } = parseValuationInputs(inputs);
  if (market.kind === 'importedMarket')
    throw new InputError('type', 'market', 'is imported, but the time value needs a model whose volatility can be 0');
  const moving = await valueFund({ market, fund, stress }, options);
  const still = await valueFund(
    { market: withoutVolatility(market), fund, stress },
    { ...options, paths: STILL_PATHS, sampling: 'plain', onProgress: undefined },
  );
  const { value, standardError } = still.bestEstimate;
  const warnings =
    standardError > 1e-5 * Math.max(Math.abs(value), still.assets)
      ? [
          'Paths still differ at a volatility of 0, so the time value is too low. A model of your own must apply its scale.',
        ]
      : [];
  const derivatives = singleFunds(fund).flatMap((own) => linesHeldBy(own).flatMap((lines) => lines.derivatives));
  const assumptions = [
    derivatives.some(({ marketValue }) => marketValue !== undefined) &&
      'With no volatility, an option held at a given marketValue keeps it, and pays its time value as income in the first year',
    derivatives.some(({ marketValue }) => marketValue === undefined) &&
      'With no volatility, an option held with no marketValue is worth its intrinsic value alone',
  ].filter((assumption) => assumption !== false);
  const { paths, sampling, seed, version } = moving;
  return deepFreeze({
    kind: 'timeValueOfGuarantees',
    ...timeValueOf(moving, still),
    costToShareholders: difference(still.ownFunds, moving.ownFunds),
    funds: moving.funds.map((own, index) => byLine(own, still.funds[index])),
    assumptions,
    paths,
    sampling,
    seed,
    version,
    ...joinRecords(moving.precision, [moving, { warnings }]),
  });
}
