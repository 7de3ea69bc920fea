// Sobol points in Gray-code order, on Joe and Kuo's direction numbers. Coordinates are kept with their 32 bits
// reversed until the last step, because that is the order in which the scrambling hash needs them.
import { decodeBase64 } from '../core/base64.js';
import { fields, flag, parse, wholeNumber, withDefault } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Seed, seedSchema } from '../core/run.js';
import { drawBits } from './random.js';
import { packedTable, SOBOL_DIMENSIONS } from './sobol-table.generated.js';
import { keyOfSeed, type StreamKey, writeChildKey } from './stream-key.js';

export { SOBOL_DIMENSIONS };

const BITS = 32;
const POINT_LIMIT = 2 ** 32;

export function reverseBits(word: number): number {
  let x = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  x = ((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4);
  x = ((x >>> 8) & 0x00ff00ff) | ((x & 0x00ff00ff) << 8);
  return (x >>> 16) | (x << 16);
}

/**
 * Owen's nested scramble of a reversed coordinate, by a hash in which each bit depends only on those below it
 * (Laine and Karras's idea, with Vegdahl's constants). Unlike a linear scramble, its errors are close to normal.
 */
export function scramble(reversed: number, seed: number): number {
  let x = reversed ^ Math.imul(reversed, 0x3d20adea);
  x = Math.imul((x + seed) | 0, (seed >>> 16) | 1);
  x ^= Math.imul(x, 0x05526c56);
  return x ^ Math.imul(x, 0x53a22864);
}

/** 32 reversed direction numbers for each dimension. scripts/generate.js describes the packed table. */
function unpackDirections(dimensions: number): Int32Array {
  // No dimension takes more than 32 characters.
  const bytes = decodeBase64(packedTable.slice(0, 32 * dimensions));
  let position = 0;
  const read = (width: number): number => {
    let value = 0;
    for (const end = position + width; position < end; position++) {
      value = (value << 1) | ((bytes[position >> 3] >> (7 - (position & 7))) & 1);
    }
    return value;
  };
  const directions = new Int32Array(dimensions * BITS);
  for (let bit = 0; bit < BITS; bit++) directions[bit] = 1 << bit;
  for (let start = BITS; start < directions.length; start += BITS) {
    const degree = read(5);
    const coefficients = read(degree - 1);
    for (let bit = 0; bit < degree; bit++) directions[start + bit] = reverseBits((2 * read(bit) + 1) << (31 - bit));
    for (let at = start + degree; at < start + BITS; at++) {
      let direction = directions[at - degree] ^ (directions[at - degree] << degree);
      for (let lag = 1; lag < degree; lag++) {
        if ((coefficients >> (degree - 1 - lag)) & 1) direction ^= directions[at - lag];
      }
      directions[at] = direction;
    }
  }
  return directions;
}

let knownDirections: Int32Array | undefined;

export function sobolDirections(dimensions: number): Int32Array {
  if (dimensions > SOBOL_DIMENSIONS) {
    const problem = `needs ${dimensions} dimensions, but Sobol points have at most ${SOBOL_DIMENSIONS}`;
    throw new InputError('range', 'sampling', problem);
  }
  if (!knownDirections || knownDirections.length < dimensions * BITS) knownDirections = unpackDirections(dimensions);
  return knownDirections;
}

/** A reversed, unscrambled coordinate of the point with these binary digits. It is linear in them, under XOR. */
export function reversedCoordinate(directions: Int32Array, dimension: number, digits: number): number {
  let reversed = 0;
  for (let rest = digits | 0; rest !== 0; rest &= rest - 1) {
    reversed ^= directions[dimension * BITS + 31 - Math.clz32(rest & -rest)];
  }
  return reversed;
}

/** A Sobol sequence under any number of independent scrambles, which a key names. */
export class SobolSequence {
  readonly directions: Int32Array;
  /** Of the scramble in use, for each dimension. */
  readonly seeds: Int32Array;
  private readonly state = new Int32Array(4);
  private current = -1;

  /** Without a key the points are not scrambled. */
  constructor(
    dimensions: number,
    private readonly key?: StreamKey,
  ) {
    this.directions = sobolDirections(dimensions);
    this.seeds = new Int32Array(dimensions);
  }

  useScramble(index: number): void {
    if (!this.key || index === this.current) return;
    writeChildKey(this.key, index, this.state);
    drawBits(this.state, this.seeds, 0, 1, this.seeds.length);
    this.current = index;
  }

  /** Writes one coordinate of `count` points from `first` on, as signed integers: 2^32 times (coordinate - 1/2). */
  fill(dimension: number, first: number, count: number, bits: Int32Array, offset: number): void {
    const { directions } = this;
    const start = dimension * BITS;
    const seed = this.seeds[dimension];
    const scrambled = this.key !== undefined;
    let reversed = reversedCoordinate(directions, dimension, first ^ (first >>> 1));
    for (let at = offset, end = offset + count, next = first | 0; at < end; at++) {
      bits[at] = reverseBits(scrambled ? scramble(reversed, seed) : reversed) ^ (1 << 31);
      next = (next + 1) | 0;
      reversed ^= directions[start + ((31 - Math.clz32(next & -next)) & 31)];
    }
  }
}

/** The options of {@link sobolPoints}. */
export interface SobolPointsOptions {
  /** How many coordinates a point has, at most 4,096. */
  readonly dimensions: number;
  /** How many points. A power of two keeps them balanced. */
  readonly count: number;
  /** The index of the first point, reached directly. The sequence has 2^32. */
  readonly start?: number;
  /** True by default. Unscrambled, point 0 is the origin, which has no normal quantile. */
  readonly scramble?: boolean;
  /** Different seeds give independent scrambles, and the spread between them gives a standard error. */
  readonly seed?: Seed;
}

const MAXIMUM_COORDINATES = 50_000_000;

function optionsSchema() {
  return fields({
    dimensions: wholeNumber(1, SOBOL_DIMENSIONS),
    count: wholeNumber(1, 2 ** 24),
    start: withDefault(wholeNumber(0, POINT_LIMIT - 1), 0),
    scramble: withDefault(flag(), true),
    seed: seedSchema(),
  });
}

/**
 * Points of the unit cube, one row each. Scrambled coordinates lie strictly between 0 and 1.
 *
 * @example
 * ```js
 * const normals = sobolPoints({ dimensions: 2, count: 256, seed: 1 }).map((point) => point.map(inverseNormal));
 * ```
 */
export function sobolPoints(options: SobolPointsOptions): number[][] {
  const { dimensions, count, start, scramble: scrambled, seed } = parse(optionsSchema, options, '');
  const room = Math.min(POINT_LIMIT - start, Math.floor(MAXIMUM_COORDINATES / dimensions));
  if (count > room) {
    throw new InputError('range', 'count', `is ${count}, expected at most ${room} for this start and these dimensions`);
  }
  const sequence = new SobolSequence(dimensions, scrambled ? keyOfSeed(seed) : undefined);
  sequence.useScramble(0);
  const points = Array.from({ length: count }, () => new Array<number>(dimensions));
  const bits = new Int32Array(count);
  const offset = 2 ** 31 + (scrambled ? 0.5 : 0);
  for (let dimension = 0; dimension < dimensions; dimension++) {
    sequence.fill(dimension, start, count, bits, 0);
    for (let index = 0; index < count; index++) points[index][dimension] = (bits[index] + offset) / POINT_LIMIT;
  }
  return points;
}
