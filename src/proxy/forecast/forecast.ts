// Krah's last step: the proxy's value in many real-world scenarios, and the capital that follows.

import {
  checkArgument,
  either,
  fields,
  finite,
  flag,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { runOptionFields, type Seed } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { pause } from '../../core/turns.js';
import { version } from '../../core/version.generated.js';
import { heavyTailWarnings } from '../../math/statistics/heavy-tail.js';
import { confidenceSchema, scenariosNeeded } from '../../math/statistics/risk-measures.js';
import { type CompiledProxy, compileProxy } from '../compile.js';
import { basePoint, isOutside, requireBasePoint } from '../factors.js';
import type { FittedProxy } from '../kinds.js';
import { columnsOf, longList, pointAt } from '../points.js';
import { drawScenarios, type FactorCopula, SCRAMBLES } from './copula.js';
import {
  alongOneFactor,
  type ForecastEstimate,
  type MeasuredLosses,
  measureLosses,
  type Origin,
  type ScenarioSample,
} from './losses.js';

/** The user's own equally likely scenarios. */
export interface FactorScenarios {
  readonly scenarios: readonly ArrayLike<number>[];
  /** Consecutive groups of this size are independent: 2 for antithetic pairs. 1 by default. */
  readonly groupSize?: number;
}

export interface ForecastProxyOptions {
  /** 0.995 by default. */
  readonly confidence?: number;
  /** The most scenarios to draw from a copula: 131,072 by default. */
  readonly count?: number;
  /** Whether a `'fall'` in the proxy is a loss, as for own funds and by default, or a `'rise'`, as for a liability. */
  readonly loss?: 'fall' | 'rise';
  /** What losses are measured from. By default it is the proxy's value at the factors' base. */
  readonly baseValue?: number | Estimate;
  /** The scenarios in the capital region: 50 by default. */
  readonly regionSize?: number;
  /** Whether to compute each factor's stand-alone capital. By default it is, when every factor has a base. */
  readonly standAlone?: boolean;
  readonly seed?: Seed;
  readonly signal?: AbortSignal;
}

export interface ProxyForecast {
  readonly valueAtRisk: ForecastEstimate;
  readonly expectedShortfall: ForecastEstimate;
  readonly meanLoss: ForecastEstimate;
  readonly confidence: number;
  readonly baseValue: number;
  /** In the scenarios' order. */
  readonly losses: readonly number[];
  /** The scenarios ranked next to the value at risk's, worst first. */
  readonly capitalRegion: readonly {
    readonly index: number;
    readonly point: readonly number[];
    readonly loss: number;
  }[];
  /** The value at risk when one factor moves and the others stay at their base. `lsmcScr` corrects it by direct valuations. */
  readonly standAlone?: readonly { readonly factor: string; readonly valueAtRisk: ForecastEstimate }[];
  /** The sum of the stand-alone figures less the joint one, all measured from the proxy's own base value. */
  readonly diversification?: number;
  /** Scenarios outside the fitting cube, where the proxy extrapolates. They all count. */
  readonly outside: {
    readonly count: number;
    readonly share: number;
    /** Their share of the scenarios from the value at risk upwards. */
    readonly shareOfTail: number;
    readonly byFactor: Readonly<Record<string, number>>;
  };
  /** Says so when a tail is too heavy for the expected shortfall or the mean loss to be trusted. Usually empty. */
  readonly warnings: readonly string[];
  readonly seed: Seed;
  readonly version: string;
}

function optionsSchema() {
  const { seed, signal } = runOptionFields();
  return fields({
    confidence: confidenceSchema(),
    count: optional(wholeNumber(SCRAMBLES, 2 ** 22)),
    loss: withDefault(oneOf('fall', 'rise'), 'fall'),
    baseValue: optional(either(finite(), fields({ value: finite(), standardError: numberIn(0, Infinity) }))),
    regionSize: withDefault(wholeNumber(1, 10_000), 50),
    standAlone: optional(flag()),
    seed,
    signal,
  });
}

const checkOptions = (options: unknown) => parse(optionsSchema, options, '');
type Settings = ReturnType<typeof checkOptions>;

const scenariosSchema = () => fields({ scenarios: longList(), groupSize: withDefault(wholeNumber(1, 2 ** 23), 1) });

async function scenariosOf(source: unknown, names: readonly string[], settings: Settings) {
  const requireEnough = (count: number, field: string): void => {
    const needed = scenariosNeeded(settings.confidence);
    if (count < needed)
      throw new InputError('range', field, `gives ${count} scenarios, but this confidence needs ${needed}`);
  };
  if (!('scenarios' in (checkArgument(nested('margins or scenarios'), source, 'source') as object))) {
    const groupSize = 2 ** Math.floor(Math.log2((settings.count ?? 2 ** 17) / SCRAMBLES));
    requireEnough(groupSize * SCRAMBLES, 'count');
    return { columns: await drawScenarios(source, names, groupSize, settings), groupSize, field: 'margins' };
  }
  const { scenarios, groupSize } = parse(scenariosSchema, source, '');
  if (settings.count) throw new InputError('inconsistent', 'count', 'is for a copula: given scenarios are all used');
  requireEnough(scenarios.length, 'scenarios');
  if (scenarios.length % groupSize !== 0 || scenarios.length === groupSize) {
    const problem = `is ${groupSize}, expected to cut the ${scenarios.length} scenarios into two or more equal groups`;
    throw new InputError('inconsistent', 'groupSize', problem);
  }
  return { columns: columnsOf(scenarios, names.length, 'scenarios'), groupSize, field: 'scenarios' };
}

/** A forecast, with its scenarios and their ranking. */
export async function forecastWithScenarios(
  compiled: CompiledProxy,
  source: FactorCopula | FactorScenarios,
  options: ForecastProxyOptions,
): Promise<{ forecast: ProxyForecast; sample: ScenarioSample; joint: MeasuredLosses }> {
  const { factors } = compiled.proxy;
  const settings = checkOptions(options);
  const { confidence, baseValue, seed, signal, standAlone: wanted = basePoint(factors) !== undefined } = settings;
  const atBase = (purpose: string): Origin & { point: number[] } => {
    const point = requireBasePoint(factors, 'proxy.factors', purpose);
    return { value: compiled.value(point), standardError: 0, point };
  };
  const given = typeof baseValue === 'number' ? { value: baseValue, standardError: 0 } : baseValue;
  const origin = given ?? atBase('a forecast without baseValue');
  const base = wanted ? atBase('standAlone') : undefined;
  signal?.throwIfAborted();
  const { columns, ...rest } = await scenariosOf(
    source,
    factors.map(({ name }) => name),
    settings,
  );
  const context = { compiled, settings, ...rest };
  const joint = await measureLosses(context, columns, origin);

  const standAlone: { factor: string; valueAtRisk: ForecastEstimate }[] = [];
  const flags = new Uint8Array(joint.losses.length);
  const counts = factors.map(() => 0);
  for (const [index, factor] of factors.entries()) {
    columns[index].forEach((value, scenario) => {
      if (!isOutside(factor, value)) return;
      flags[scenario] = 1;
      counts[index]++;
    });
    await pause(signal);
    if (!base) continue;
    const alone = { ...context, compiled: alongOneFactor(compiled, base.point, index, columns[index]) };
    const { valueAtRisk } = await measureLosses(alone, [columns[index]], { ...base, point: [base.point[index]] });
    standAlone.push({ factor: factor.name, valueAtRisk });
  }
  const count = flags.reduce((sum, flagged) => sum + flagged, 0);
  const undiversified = standAlone.reduce((sum, { valueAtRisk }) => sum + valueAtRisk.value, 0);
  const baseGap = (settings.loss === 'fall' ? -1 : 1) * (origin.value - (base ?? origin).value);
  const forecast = deepFreeze({
    valueAtRisk: joint.valueAtRisk,
    expectedShortfall: joint.expectedShortfall(),
    meanLoss: joint.meanLoss(),
    confidence,
    baseValue: origin.value,
    losses: Object.freeze(Array.from(joint.losses)),
    capitalRegion: joint
      .around(settings.regionSize)
      .map((index) => ({ index, point: pointAt(columns, index), loss: joint.losses[index] })),
    ...(base && { standAlone, diversification: undiversified - (joint.valueAtRisk.value + baseGap) }),
    outside: {
      count,
      share: count / flags.length,
      shareOfTail: joint.tail.filter(({ index }) => flags[index]).length / joint.tail.length,
      byFactor: Object.fromEntries(factors.map(({ name }, index) => [name, counts[index]])),
    },
    warnings: [
      ...heavyTailWarnings(joint, joint.order, 'The expected shortfall and the mean loss'),
      ...heavyTailWarnings(joint, joint.order.toReversed(), 'The mean loss', 'gains'),
    ],
    seed,
    version,
  });
  return { forecast, sample: { columns, settings, ...rest }, joint };
}

/** The loss distribution that a proxy gives under a copula or in given scenarios, with its risk measures. */
export async function forecastProxy(
  proxy: FittedProxy,
  source: FactorCopula | FactorScenarios,
  options: ForecastProxyOptions = {},
): Promise<ProxyForecast> {
  return (await forecastWithScenarios(compileProxy(proxy), source, options)).forecast;
}
