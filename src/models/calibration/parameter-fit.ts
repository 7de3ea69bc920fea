// A least-squares fit of named parameters from several starts, and how well the quotes fix each one.
import { fields, nested, numberIn, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { atOnce } from '../../core/turns.js';
import { dot } from '../../math/linear/dot.js';
import { type LeastSquaresMinimum, levenbergMarquardt } from '../../math/optimisers.js';

export interface Parameter {
  /** Its path in the fitted model, such as `meanReversions[0]`. */
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** The least change that would matter to a user. A tenth of its value counts if that is more. */
  readonly notable: number;
  /** Searches its logarithm. Where quotes fix only the product of two parameters, their valley is then straight. */
  readonly logarithmic?: boolean;
}

/** A model as the search sees it: a list of numbers. */
export interface ModelFamily {
  readonly parameters: readonly Parameter[];
  readonly starts: readonly (readonly number[])[];
  /** The fields of the model's specification. */
  fieldsAt(values: readonly number[]): object;
}

/** For a model whose fields are just its parameters. */
export function namedFamily(parameters: readonly Parameter[], starts: ModelFamily['starts']): ModelFamily {
  return {
    parameters,
    starts,
    fieldsAt: (values) => Object.fromEntries(parameters.map(({ name }, i) => [name, values[i]])),
  };
}

/** How well a calibration's quotes are met, and what they leave open. */
export interface CalibrationQuality<Name extends string = string> {
  /** Of the quotes' errors, with their weights: a decimal volatility or spread. */
  readonly rootMeanSquareError: number;
  /** The fitted parameters that stopped at an end of their range, where the quotes ask for more than the model has. */
  readonly atBound: readonly Name[];
  /** The fitted parameters that could be notably different with no visible change to the fit. */
  readonly undetermined: readonly Name[];
  /** The standard deviation of each parameter if every quote were off by an independent 0.0001. 0 for a fixed one. */
  readonly changePerBasisPoint: Readonly<Record<Name, number>>;
  /** The error that each start led to. Where they differ, the fit has more than one local minimum. */
  readonly errorsByStart: readonly number[];
  /** False if the best search was still creeping along a valley when it was stopped. */
  readonly converged: boolean;
}

/** Each quote's error, for a value of every parameter. */
type ErrorsAt = (values: readonly number[]) => number[];

export interface ParameterSearch extends Omit<ModelFamily, 'fieldsAt'> {
  readonly fixed?: Readonly<Record<string, number>>;
  /** Of the quotes. They add up to 1. */
  readonly weights: readonly number[];
  /** The size of a typical quote. */
  readonly level: number;
  readonly errorsAt: ErrorsAt;
  /** A cheap likeness of `errorsAt`. The starts are then searched on it, and the best is finished on the true errors. */
  readonly roughErrorsAt?: ErrorsAt;
}

export interface ParameterFit {
  readonly values: number[];
  readonly quality: CalibrationQuality;
}

/** Fits whose root mean square errors are closer than this are equally good. */
const SAME_ERROR = 1e-9;
/** A move in the quotes under this share of their size cannot be seen. */
const INVISIBLE = 1e-4;
const MOST_STEPS = 120;

export function fixedSchema() {
  return optional(nested('values by parameter name'));
}

/** The `fixed` of a call, against the parameters of its model. */
export function checkFixed(fixed: unknown, parameters: readonly Parameter[]): Record<string, number> {
  const shape = parameters.map(({ name, lower, upper }) => [name, optional(numberIn(lower, upper))]);
  const unknown = Object.keys(fixed ?? {}).find((key) => !parameters.some(({ name }) => name === key));
  if (unknown !== undefined) {
    const problem = `is no parameter of this model, which has ${parameters.map(({ name }) => name).join(', ')}`;
    throw new InputError('unknownKey', `fixed.${unknown}`, problem);
  }
  const checked = parse(() => fields(Object.fromEntries(shape)), fixed ?? {}, 'fixed') as Record<string, number>;
  if (parameters.every(({ name }) => name in checked))
    throw new InputError('inconsistent', 'fixed', 'holds every parameter, which leaves nothing to fit');
  return checked;
}

/** `distinct` counts the quotes that say different things. */
export function requireEnoughQuotes(distinct: number, parameters: readonly Parameter[], fixed: object): void {
  const free = parameters.length - Object.keys(fixed).length;
  if (distinct >= free) return;
  const problem = `are on ${distinct} different terms, which cannot fix ${free} parameters. Add quotes, or hold some in fixed`;
  throw new InputError('unsolvable', 'quotes', problem);
}

/** The part of a parameter's effect on the quotes that the other parameters cannot mimic. */
function ownEffect(sensitivities: readonly number[][], own: number): number[] {
  const directions: number[][] = [];
  const beyond = (column: number[]): number[] =>
    directions.reduce((rest, direction) => {
      const share = dot(rest, direction) / dot(direction, direction);
      return rest.map((value, row) => value - share * direction[row]);
    }, column);
  for (const other of sensitivities.filter((_, i) => i !== own)) {
    const rest = beyond(other);
    // Less than this is the noise of the differences.
    if (dot(rest, rest) > 1e-16 * dot(other, other)) directions.push(rest);
  }
  return beyond(sensitivities[own]);
}

/** One search. A logarithm is offset, so that 0 stays within reach. */
function descend(residualsAt: ErrorsAt, start: readonly number[], free: readonly Parameter[]): LeastSquaresMinimum {
  const offsets = free.map(({ logarithmic, notable }) => (logarithmic ? notable / 10 : 0));
  const toSearch = (value: number, i: number): number => (offsets[i] ? Math.log1p(value / offsets[i]) : value);
  const fromSearch = (x: number, i: number): number =>
    offsets[i] ? Math.min(Math.max(offsets[i] * Math.expm1(x), free[i].lower), free[i].upper) : x;
  const search = levenbergMarquardt((point) => residualsAt(point.map(fromSearch)), start.map(toSearch), {
    lower: free.map(({ lower }, i) => toSearch(lower, i)),
    upper: free.map(({ upper }, i) => toSearch(upper, i)),
    // With many parameters, the noise of the differences is above the finer tolerance.
    tolerance: free.length > 2 ? 1e-7 : 1e-11,
    maxEvaluations: MOST_STEPS * (2 * free.length + 1),
  });
  const minimum = atOnce(search);
  const parameters = minimum.parameters.map(fromSearch);
  const sensitivities = minimum.sensitivities.map((column, i) =>
    offsets[i] ? column.map((slope) => slope / (parameters[i] + offsets[i])) : column,
  );
  return { ...minimum, parameters, sensitivities };
}

/** The best, and of equals the earliest that ended. */
function bestOf(minima: readonly LeastSquaresMinimum[]): LeastSquaresMinimum {
  const least = Math.sqrt(Math.min(...minima.map(({ value }) => (Number.isFinite(value) ? value : Infinity))));
  if (least === Infinity)
    throw new InputError('unsolvable', 'quotes', 'lead to no best fit. Fix a parameter, or check for a wrong quote');
  const equals = minima.filter(({ value }) => Math.sqrt(value) <= least + SAME_ERROR);
  return equals.find(({ converged }) => converged) ?? equals[0];
}

export function fitParameters(search: ParameterSearch): ParameterFit {
  const { parameters, fixed = {}, weights, level, errorsAt, roughErrorsAt } = search;
  const free = parameters.filter(({ name }) => !(name in fixed));
  const whole = (point: readonly number[]): number[] =>
    parameters.map((parameter) => fixed[parameter.name] ?? point[free.indexOf(parameter)]);
  const residualsOf = (errors: ErrorsAt) => (point: readonly number[]) =>
    errors(whole(point)).map((error, i) => error * Math.sqrt(weights[i]));
  const starts = search.starts.map((start) => start.filter((_, i) => free.includes(parameters[i])));
  const minima = starts
    .filter((start, i) => starts.findIndex((other) => String(other) === String(start)) === i)
    .map((start) => descend(residualsOf(roughErrorsAt ?? errorsAt), start, free));
  const minimum = roughErrorsAt ? descend(residualsOf(errorsAt), bestOf(minima).parameters, free) : bestOf(minima);

  const changePerBasisPoint = Object.fromEntries(parameters.map(({ name }) => [name, 0]));
  const [atBound, undetermined]: string[][] = [[], []];
  for (const [i, { name, lower, upper, notable }] of free.entries()) {
    const value = minimum.parameters[i];
    const effect = ownEffect(minimum.sensitivities, i);
    const spread = Math.hypot(...effect.map((part, row) => part * Math.sqrt(weights[row])));
    // A parameter with no effect of its own could be anywhere in its range.
    changePerBasisPoint[name] =
      spread > 0 ? Math.min((1e-4 * spread) / dot(effect, effect), upper - lower) : upper - lower;
    if (Math.min(value - lower, upper - value) < 1e-9) atBound.push(name);
    if (!(Math.hypot(...effect) * Math.max(notable, Math.abs(value) / 10) > INVISIBLE * level)) undetermined.push(name);
  }
  const { value, converged } = minimum;
  const errorsByStart = minima.map((end) =>
    roughErrorsAt ? Math.hypot(...residualsOf(errorsAt)(end.parameters)) : Math.sqrt(end.value),
  );
  return {
    values: whole(minimum.parameters),
    quality: {
      rootMeanSquareError: Math.sqrt(value),
      atBound,
      undetermined,
      changePerBasisPoint,
      errorsByStart,
      converged,
    },
  };
}
