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
  /** One row for each scenario, with one value for each factor. */
  readonly scenarios: readonly ArrayLike<number>[];
  /** Consecutive groups of this size are independent: 2 for antithetic pairs. 1 by default. */
  readonly groupSize?: number;
}

/** The options of `forecastProxy`. */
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
  /** The same seed gives the same result. */
  readonly seed?: Seed;
  /** Aborts the work when it fires. */
  readonly signal?: AbortSignal;
}

/** The distribution of a proxy's losses. Amounts are in the proxy's unit. */
export interface ProxyForecast {
  /** The loss, in money, that is passed with a probability of 1 less the confidence. */
  readonly valueAtRisk: ForecastEstimate;
  /** The mean loss from the value at risk upwards, in money. */
  readonly expectedShortfall: ForecastEstimate;
  /** The mean over all the scenarios. */
  readonly meanLoss: ForecastEstimate;
  /** The level of the value at risk: 0.995 is 99.5%. */
  readonly confidence: number;
  /** The value that losses are measured from. */
  readonly baseValue: number;
  /** In the scenarios' order. */
  readonly losses: readonly number[];
  /** The scenarios ranked next to the value at risk's, worst first. */
  readonly capitalRegion: readonly {
    /** Its place among the scenarios, from 0. */
    readonly index: number;
    /** One value for each factor. */
    readonly point: readonly number[];
    /** By the proxy. */
    readonly loss: number;
  }[];
  /** The value at risk when one factor moves and the others stay at their base. `lsmcScr` corrects it by direct valuations. */
  readonly standAlone?: readonly {
    /** The factor's name. */
    readonly factor: string;
    /** The loss, in money, that is passed with a probability of 1 less the confidence. */
    readonly valueAtRisk: ForecastEstimate;
  }[];
  /** The sum of the stand-alone figures less the joint one, all measured from the proxy's own base value. */
  readonly diversification?: number;
  /** Scenarios outside the fitting cube, where the proxy extrapolates. They all count. */
  readonly outside: {
    /** Their number. */
    readonly count: number;
    /** Their share of all the scenarios. */
    readonly share: number;
    /** Their share of the scenarios from the value at risk upwards. */
    readonly shareOfTail: number;
    /** How many are outside each factor's range. */
    readonly byFactor: Readonly<Record<string, number>>;
  };
  /** Says so when a tail is too heavy for the expected shortfall or the mean loss to be trusted. Usually empty. */
  readonly warnings: readonly string[];
  /** The same seed gives the same result. */
  readonly seed: Seed;
  /** The version of the library that made it. */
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

/**
 * The loss distribution that a proxy gives under a copula or in given scenarios, with its risk measures.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * const margins = { equity: { kind: 'normal', mean: 0, standardDeviation: 0.15 } };
 * const { valueAtRisk } = await forecastProxy(proxy, { margins }); // about 40 * 0.15 * 2.58
 * ```
 */
export async function forecastProxy(
  proxy: FittedProxy,
  source: FactorCopula | FactorScenarios,
  options: ForecastProxyOptions = {},
): Promise<ProxyForecast> {
  return (await forecastWithScenarios(compileProxy(proxy), source, options)).forecast;
}
