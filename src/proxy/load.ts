import {
  checkArgument,
  fields,
  finite,
  flag,
  list,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  requireSameLength,
  type Schema,
  text,
  wholeNumber,
} from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { seedSchema } from '../core/run.js';
import { parseSaved, requireFormat } from '../core/saved-json.js';
import { isSealed, seal } from '../core/specification.js';
import { BASES, MAXIMUM_DEGREE, MAXIMUM_TERMS } from './basis.js';
import { checksumOf } from './checksum.js';
import { MAXIMUM_CUBES } from './cubes.js';
import { checkFactors, factorsSchema, MAXIMUM_FACTORS } from './factors.js';
import {
  CRITERIA,
  type CubeProxy,
  type FittedProxy,
  type NetworkProxy,
  type PolynomialProxy,
  SELECTIONS,
} from './kinds.js';

const count = () => wholeNumber(0, Number.MAX_SAFE_INTEGER);
const errors = () => list(numberIn(0, Infinity), 0);
const scaling = () => list(fields({ centre: finite(), scale: positive() }));

function sharedFields() {
  return { formatVersion: oneOf(1, 2), version: text(), checksum: text(), factors: factorsSchema() };
}

function polynomialSchema(): Schema<PolynomialProxy> {
  const term = list(wholeNumber(0, MAXIMUM_DEGREE));
  return fields({
    ...sharedFields(),
    kind: oneOf('polynomialProxy'),
    basis: oneOf(...BASES),
    weighted: flag(),
    scaling: scaling(),
    terms: list(term, 1, MAXIMUM_TERMS),
    coefficients: list(finite()),
    covariance: list(list(finite())),
    fit: fields({
      points: count(),
      degreesOfFreedom: positive(),
      selection: oneOf(...SELECTIONS),
      criterion: oneOf(...CRITERIA),
      aic: finite(),
      bic: finite(),
      rSquared: finite(),
      residualStandardDeviation: numberIn(0, Infinity),
      slopeWeights: optional(list(positive())),
      covariance: oneOf('white', 'classical'),
      standardErrors: fields({ white: errors(), classical: errors() }),
      breuschPagan: fields({ statistic: finite(), degreesOfFreedom: count(), pValue: numberIn(0, 1) }),
      steps: list(fields({ action: oneOf('start', 'add', 'remove'), term: optional(term), criterion: finite() })),
      stoppedBy: oneOf('criterion', 'maxTerms', 'candidates'),
      overlookedTerms: list(term, 0),
      collinearTerms: list(term, 0),
    }),
  });
}

function cubeSchema(): Schema<CubeProxy> {
  return fields({
    ...sharedFields(),
    kind: oneOf('cubeProxy'),
    selected: list(wholeNumber(0, MAXIMUM_FACTORS)),
    divisions: wholeNumber(2, MAXIMUM_CUBES),
    values: list(finite()),
    standardErrors: errors(),
    fit: fields({ points: count(), rootMeanSquareErrors: errors(), emptyCubes: count() }),
  });
}

function networkSchema(): Schema<NetworkProxy> {
  return fields({
    ...sharedFields(),
    kind: oneOf('networkProxy'),
    scaling: scaling(),
    activation: oneOf('silu', 'sigmoid'),
    members: list(list(fields({ weights: list(list(finite())), biases: list(finite()) }))),
    fit: fields({
      points: count(),
      seed: seedSchema(),
      epochs: list(count()),
      rootMeanSquareError: numberIn(0, Infinity),
      holdoutErrors: errors(),
      slopeWeights: optional(list(positive())),
    }),
  });
}

const SCHEMAS = { polynomialProxy: polynomialSchema, cubeProxy: cubeSchema, networkProxy: networkSchema };

/** The proxy itself if this library made it, and otherwise a checked, frozen copy. */
export function checkProxy(value: unknown, field: string): FittedProxy {
  const kinds = Object.keys(SCHEMAS) as FittedProxy['kind'][];
  if (isSealed<FittedProxy>(value, ...kinds)) return value;
  if (value instanceof Promise) throw new InputError('type', field, 'is a promise (is an await missing?)');
  const saved = checkArgument(nested('a proxy'), value, field) as FittedProxy;
  const kind = checkArgument(oneOf(...kinds), saved.kind, `${field}.kind`);
  requireFormat(saved, saved.formatVersion > 1 ? 2 : 1, field);
  try {
    const proxy = parse<FittedProxy>(SCHEMAS[kind], value, field);
    checkFactors(proxy.factors, `${field}.factors`);
    if (proxy.kind === 'polynomialProxy') {
      requireSameLength(proxy.coefficients, `${field}.coefficients`, proxy.terms, `${field}.terms`);
    }
    // Beyond this the checksum vouches for the shapes.
    const { checksum, ...content } = proxy;
    if (checksum !== checksumOf(content))
      throw new InputError('format', `${field}.checksum`, 'does not match the contents');
    return seal(proxy);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      'format',
      error.field,
      `${error.message.slice(error.field.length + 1)}. The saved proxy is damaged or was edited`,
    );
  }
}

/**
 * Reads what `JSON.stringify(proxy)` wrote, as text or already parsed.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const proxy = await fitProxy({ factors, inputs: [[-0.5], [-0.2], [0.1], [0.5]], outputs: [80, 92.1, 103.9, 120] });
 * const opened = loadProxy(JSON.stringify(proxy));
 * ```
 */
export function loadProxy(saved: string | object): FittedProxy {
  return checkProxy(parseSaved(saved, 'proxy'), 'proxy');
}
