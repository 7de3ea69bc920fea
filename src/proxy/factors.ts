import { fields, finite, leaf, list, optional, type Schema } from '../core/checks.js';
import { InputError } from '../core/errors.js';

export const MAXIMUM_FACTORS = 200;

/** One input of a proxy. */
export interface ProxyFactor {
  /** Different for each factor. */
  readonly name: string;
  /** The lowest and highest value: one side of the fitting cube. */
  readonly range: readonly number[];
  /** The unstressed value. Profiles, stand-alone capital and a fixed base value need it. */
  readonly base?: number;
}

export function factorFields() {
  const name = leaf<string>((value) => typeof value === 'string' && value !== '', { text: 'a name' });
  return { name, range: list(finite(), 2, 2), base: optional(finite()) };
}

export function factorsSchema(): Schema<ProxyFactor[]> {
  return list(fields(factorFields()), 1, MAXIMUM_FACTORS);
}

/** What the schema cannot see: repeated names, empty ranges, and a base outside its range. */
export function checkFactors(factors: readonly ProxyFactor[], field: string): void {
  factors.forEach(({ name, range: [low, high], base }, index) => {
    const refuse = (key: string, problem: string): never => {
      throw new InputError('inconsistent', `${field}[${index}].${key}`, problem);
    };
    if (factors.findIndex((other) => other.name === name) < index) refuse('name', `repeats "${name}"`);
    if (!(low < high)) refuse('range', `is ${low} to ${high}, expected a lower bound below the upper`);
    if (base !== undefined && (base < low || base > high)) refuse('base', `is ${base}, outside ${low} to ${high}`);
  });
}

/** The base point, when every factor has a base. */
export function basePoint(factors: readonly ProxyFactor[]): number[] | undefined {
  return factors.every(({ base }) => base !== undefined) ? factors.map(({ base }) => base as number) : undefined;
}

export function requireBasePoint(factors: readonly ProxyFactor[], field: string, purpose: string): number[] {
  const point = basePoint(factors);
  if (point) return point;
  const index = factors.findIndex(({ base }) => base === undefined);
  throw new InputError('missing', `${field}[${index}].base`, `is missing, and ${purpose} needs every factor's base`);
}

/** The positions of distinct factors, given by name. */
export function factorIndices(factors: readonly ProxyFactor[], names: readonly string[], field: string): number[] {
  return names.map((name, position) => {
    const index = factors.findIndex((factor) => factor.name === name);
    if (index >= 0 && names.indexOf(name) === position) return index;
    const known = factors.map((factor) => factor.name).join(', ');
    const problem = index < 0 ? `is "${name}", expected one of ${known}` : `repeats "${name}"`;
    throw new InputError('inconsistent', `${field}[${position}]`, problem);
  });
}

export function isOutside({ range }: ProxyFactor, value: number): boolean {
  return value < range[0] || value > range[1];
}

export function isOutsideCube(factors: readonly ProxyFactor[], point: ArrayLike<number>): boolean {
  return factors.some((factor, index) => isOutside(factor, point[index]));
}

/** The value a share of the way along a factor's range, exact at both ends. */
export function alongRange({ range }: Pick<ProxyFactor, 'range'>, share: number): number {
  return range[0] * (1 - share) + range[1] * share;
}
