// The scenarios at which a projection system is asked for values.

import {
  fields,
  finite,
  flag,
  kind,
  leaf,
  list,
  nested,
  oneOf,
  optional,
  parse,
  text,
  wholeNumber,
  withDefault,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Seed, seedSchema } from '../core/run.js';
import { requireFormat } from '../core/saved-json.js';
import { isSealed, seal } from '../core/specification.js';
import { sobolPoints } from '../math/sobol.js';
import {
  alongRange,
  checkFactors,
  factorIndices,
  factorsSchema,
  type ProxyFactor,
  requireBasePoint,
} from './factors.js';
import { type FactorMargin, quantileFunctions } from './forecast/margins.js';
import { checkPoint } from './points.js';

const FORMAT_VERSION = 1;
const PURPOSES = ['fitting', 'base', 'capitalRegion', 'quasiRandom', 'oneFactor', 'joint', 'sharedInner'] as const;

/** One point for a projection system to value. */
export interface DesignScenario {
  /** Counted from `firstId`, which is 1 by default. */
  readonly id: number;
  /** One value for each factor. */
  readonly point: readonly number[];
  /** Why it is in the design. */
  readonly purpose: (typeof PURPOSES)[number];
  /** Scenarios with the same value here must be run on the same inner scenarios, and the others on independent ones. */
  readonly innerSet: number;
}

/** The points to value for a fit or a validation. Save it with `JSON.stringify`. */
export interface ProxyDesign {
  readonly kind: 'proxyDesign';
  /** The version of the saved format. */
  readonly formatVersion: 1;
  /** The risk factors, whose ranges make the cube. */
  readonly factors: readonly ProxyFactor[];
  /** In the order of their ids. */
  readonly scenarios: readonly DesignScenario[];
}

/** The columns that {@link designRows} writes beside the factors. */
const RESERVED = ['scenario', 'purpose', 'innerSet'];
const MAXIMUM_SCENARIOS = 2 ** 20;

const idSchema = () => wholeNumber(0, 2 ** 52);

function checkDesignFactors(factors: readonly ProxyFactor[], field: string): void {
  checkFactors(factors, field);
  const index = factors.findIndex(({ name }) => RESERVED.includes(name));
  if (index >= 0)
    throw new InputError('inconsistent', `${field}[${index}].name`, "is that of one of a design's own columns");
}

function designSchema() {
  const scenario = fields({ id: idSchema(), point: list(finite()), purpose: oneOf(...PURPOSES), innerSet: idSchema() });
  return fields({
    kind: kind('proxyDesign'),
    formatVersion: oneOf(FORMAT_VERSION),
    factors: factorsSchema(),
    scenarios: list(scenario, 1, MAXIMUM_SCENARIOS),
  });
}

export function checkDesign(value: unknown, field = 'design'): ProxyDesign {
  if (isSealed<ProxyDesign>(value, 'proxyDesign')) return value;
  if ((value as ProxyDesign | undefined)?.kind === 'proxyDesign')
    requireFormat(value as ProxyDesign, FORMAT_VERSION, field);
  const design = parse(designSchema, value, field);
  checkDesignFactors(design.factors, `${field}.factors`);
  const ids = new Set<number>();
  design.scenarios.forEach(({ id, point }, index) => {
    checkPoint(point, design.factors.length, `${field}.scenarios[${index}].point`);
    if (ids.has(id)) throw new InputError('inconsistent', `${field}.scenarios[${index}].id`, `repeats ${id}`);
    ids.add(id);
  });
  return seal(design);
}

/** `stream` keeps the designs of one seed apart. */
function sobolCube(factors: readonly ProxyFactor[], count: number, seed: Seed, stream: string): number[][] {
  const points = sobolPoints({ dimensions: factors.length, count, seed: `${stream} ${seed}` });
  return points.map((shares) => shares.map((share, index) => alongRange(factors[index], share)));
}

const fittingSchema = () =>
  fields({
    factors: factorsSchema(),
    count: wholeNumber(1, MAXIMUM_SCENARIOS),
    firstId: withDefault(idSchema(), 1),
    seed: seedSchema(),
  });

/**
 * Scrambled Sobol points in the factors' cube. A power of two keeps them balanced.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const { scenarios } = fittingDesign({ factors, count: 1024 });
 * ```
 */
export function fittingDesign(input: {
  /** The risk factors, whose ranges make the cube. */
  readonly factors: readonly ProxyFactor[];
  /** The number of points. */
  readonly count: number;
  /** The id of the first scenario: 1 by default. */
  readonly firstId?: number;
  /** The same seed gives the same result. */
  readonly seed?: Seed;
}): ProxyDesign {
  const { factors, count, firstId, seed } = parse(fittingSchema, input, '');
  checkDesignFactors(factors, 'factors');
  const scenarios = sobolCube(factors, count, seed, 'fitting').map((point, index): DesignScenario => {
    const id = firstId + index;
    return { id, point, purpose: 'fitting', innerSet: id };
  });
  return seal({ kind: 'proxyDesign', formatVersion: FORMAT_VERSION, factors, scenarios });
}

/** Krah's five paradigms (section 3.3.1), in any combination. The base scenario always comes first. */
export interface ValidationDesignInputs {
  /** The risk factors, whose ranges make the cube. */
  readonly factors: readonly ProxyFactor[];
  /** Points whose loss was near the value at risk in an earlier forecast: its `capitalRegion`, or bare points. */
  readonly capitalRegion?: readonly (
    | ArrayLike<number>
    | {
        /** One value for each factor. */
        readonly point: ArrayLike<number>;
      }
  )[];
  /** How many Sobol points to spread over the cube. */
  readonly quasiRandom?: number;
  /** Each factor alone at its 1-in-200 level on either side. It needs `margins`. */
  readonly oneFactor?: boolean;
  /** Groups of two or three names, each stressed to all its corners: the 1-in-200 levels, or else the ranges' ends. */
  readonly joint?: readonly (readonly string[])[];
  /** Sobol points on the base's inner scenarios, moving only these factors, which must leave those scenarios as they are. */
  readonly sharedInner?: {
    /** The names of those that move. */
    readonly factors: readonly string[];
    /** The number of points. */
    readonly count: number;
  };
  /** The real-world distribution of each factor, by name. */
  readonly margins?: Readonly<Record<string, FactorMargin>>;
  /** The id of the first scenario: 1 by default. */
  readonly firstId?: number;
  /** The same seed gives the same result. */
  readonly seed?: Seed;
}

function validationSchema() {
  const item = leaf<object>((value) => typeof value === 'object' && value !== null, { text: 'a point' });
  return fields({
    factors: factorsSchema(),
    capitalRegion: withDefault(list(item, 0, 10_000), []),
    quasiRandom: optional(wholeNumber(0, 100_000)),
    oneFactor: withDefault(flag(), false),
    joint: withDefault(list(list(text(), 2, 3), 0, 10_000), []),
    sharedInner: optional(fields({ factors: list(text()), count: wholeNumber(1, 100_000) })),
    margins: optional(nested('an object with a margin for each factor')),
    firstId: withDefault(idSchema(), 1),
    seed: seedSchema(),
  });
}

/**
 * Scenarios to value precisely, and compare with a proxy that has not seen them.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const { scenarios } = validationDesign({ factors, quasiRandom: 16 });
 * ```
 */
export function validationDesign(input: ValidationDesignInputs): ProxyDesign {
  const { factors, capitalRegion, quasiRandom, oneFactor, joint, sharedInner, margins, firstId, seed } = parse(
    validationSchema,
    input,
    '',
  );
  checkDesignFactors(factors, 'factors');
  const base = requireBasePoint(factors, 'factors', 'a validation design');
  if (oneFactor && !margins)
    throw new InputError('missing', 'margins', 'is missing, and oneFactor needs the 1-in-200 levels');
  const levels = margins
    ? quantileFunctions(
        margins,
        factors.map(({ name }) => name),
        'margins',
      ).map((quantile) => [quantile(0.005), quantile(0.995)])
    : factors.map(({ range }) => range);
  const corners = (indices: readonly number[]): number[][] =>
    indices.reduce(
      (points, index) => points.flatMap((point) => levels[index].map((level) => point.with(index, level))),
      [base],
    );

  const scenarios: DesignScenario[] = [];
  const add = (purpose: DesignScenario['purpose'], points: readonly ArrayLike<number>[]): void => {
    for (const point of points) {
      const id = firstId + scenarios.length;
      scenarios.push({ id, point: Array.from(point), purpose, innerSet: purpose === 'sharedInner' ? firstId : id });
    }
  };
  add('base', [base]);
  add(
    'capitalRegion',
    capitalRegion.map((item, index) =>
      checkPoint('point' in item ? item.point : item, base.length, `capitalRegion[${index}]`),
    ),
  );
  if (quasiRandom) add('quasiRandom', sobolCube(factors, quasiRandom, seed, 'validation'));
  if (oneFactor)
    add(
      'oneFactor',
      factors.flatMap((_, index) => corners([index])),
    );
  add(
    'joint',
    joint.flatMap((names, group) => corners(factorIndices(factors, names, `joint[${group}]`))),
  );
  if (sharedInner) {
    const moving = factorIndices(factors, sharedInner.factors, 'sharedInner.factors');
    const points = sobolCube(
      moving.map((index) => factors[index]),
      sharedInner.count,
      seed,
      'shared',
    );
    add(
      'sharedInner',
      points.map((point) => base.map((value, index) => point[moving.indexOf(index)] ?? value)),
    );
  }
  return seal({ kind: 'proxyDesign', formatVersion: FORMAT_VERSION, factors, scenarios });
}

/**
 * One record for each scenario, to write as a table: `scenario`, `purpose`, `innerSet`, then each factor by name.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const [{ scenario, equity }] = designRows(fittingDesign({ factors, count: 16 }));
 * ```
 */
export function designRows(design: ProxyDesign): Record<string, string | number>[] {
  const { factors, scenarios } = checkDesign(design);
  return scenarios.map(({ id, purpose, innerSet, point }) => ({
    scenario: id,
    purpose,
    innerSet,
    ...Object.fromEntries(factors.map(({ name }, index) => [name, point[index]])),
  }));
}
