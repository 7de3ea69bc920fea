// A floor is a put on the account. Each year's claims whose puts are nearly alike are pooled into one, so that a path's
// cost does not grow with the policies. The bands do not depend on who dies or lapses, so every stress has the same.
import { InputError } from '../../../core/errors.js';
import { inSlices, type Steps } from '../../../core/turns.js';
import { TupleIndex } from '../../../math/tuple-index.js';
import { unitFundsOf } from '../../assets/unit-fund.js';
import type { Fund } from '../../fund/specification.js';
import { mixFinder, roughVolatility } from './mix.js';
import type { UnitLinkedPoint } from './unit-point.js';

/**
 * Cells of the logarithm of floor over account. They are even for `EVEN_REACH` standard deviations each way, and then
 * widen with the distance, to some 36 in all: a quiet mix can end up far from where `USUAL_RETURN` puts it.
 */
const CELLS = 2048;
const CELLS_PER_DEVIATION = 80;
const EVEN_REACH = 4;
/** The most cells in a band: a fifth of a standard deviation. Bands are narrower where this many a year allow. */
const WIDEST_BAND = 16;
const FEW_BANDS = 8;
/** About what an account earns a year before its managers' charges, so that the cells lie around where it will be. */
const USUAL_RETURN = 0.02;
/** Shares are rounded in their square roots, to about a tenth for a share of a half. */
const MIX_STEPS = 14;
/** Their bands, at most 128 each, are numbered in 16 bits. */
const MOST_MIXES = 500;

export interface FloorBands {
  /** The indices of the points that have a floor. */
  readonly indices: Int32Array;
  /** For each pool, the last year in which it is used. */
  readonly lastYears: Int32Array;
  /** The pool of a claim in a year, from the logarithm of its floor over its account at today's prices. */
  poolOf(index: number, year: number, moneyness: number): number;
}

/** That logarithm for a floor of 1 today, and what each year adds to it. */
export function moneynessOf({ account, fee = 0, rollUp = 0 }: UnitLinkedPoint): readonly [number, number] {
  return [-Math.log(account), Math.log1p(rollUp) - Math.log1p(-fee)];
}

/** Numbers the bands that are used, from `first` on. Returns the number after the last. */
function numberBands(cells: Uint16Array, first: number): number {
  const countAt = (width: number): number => {
    let [count, last] = [0, -1];
    for (let cell = 0; cell < CELLS; cell++) {
      if (cells[cell] === 0 || Math.floor(cell / width) === last) continue;
      last = Math.floor(cell / width);
      count++;
    }
    return count;
  };
  let width = 1;
  while (width < WIDEST_BAND && countAt(width) > FEW_BANDS) width *= 2;
  let [next, last] = [first, -1];
  for (let cell = 0; cell < CELLS; cell++) {
    if (cells[cell] === 0) continue;
    if (Math.floor(cell / width) !== last) next++;
    last = Math.floor(cell / width);
    cells[cell] = next - 1;
  }
  return next;
}

export function* floorBands(fund: Fund, points: readonly UnitLinkedPoint[], field: string): Steps<FloorBands> {
  const { horizon } = fund;
  const [funds, mixOf] = [unitFundsOf(fund), mixFinder(fund)];
  const mixes = new TupleIndex(funds.length);
  const [mixAt, indices] = [new Int32Array(points.length), new Int32Array(points.length)];
  const cells: Uint16Array[] = [];
  const returns: number[] = [];
  const scales: Float64Array[] = [];
  const placeOf = (mix: number, year: number, moneyness: number): number => {
    const distance = (moneyness - returns[mix] * year) * scales[mix][year];
    const beyond = Math.abs(distance) / EVEN_REACH;
    const place = beyond > 1 ? Math.sign(distance) * EVEN_REACH * (1 + Math.log(beyond)) : distance;
    const cell = CELLS / 2 + CELLS_PER_DEVIATION * place;
    return year * CELLS + (cell < 0 ? 0 : cell < CELLS ? Math.floor(cell) : CELLS - 1);
  };
  let count = 0;
  const markSome = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      const point = points[index];
      const { deathFloor, maturityFloor, term = horizon } = point;
      if (!(deathFloor || maturityFloor)) continue;
      const shares = mixOf(point);
      for (let at = 0; at < shares.length; at++) mixes.key[at] = Math.round(MIX_STEPS * Math.sqrt(shares[at]));
      const mix = mixes.find();
      if (mix === cells.length) {
        if (mix === MOST_MIXES)
          throw new InputError('range', field, `have floors on over ${MOST_MIXES} different mixes. Round their shares`);
        const rounded = mixes.key.map((step) => (step / MIX_STEPS) ** 2);
        const volatility = roughVolatility(funds, rounded);
        returns.push(funds.reduce((left, { charge = 0 }, at) => left - charge * rounded[at], USUAL_RETURN));
        scales.push(new Float64Array(horizon + 1).map((_, year) => 1 / (volatility * Math.sqrt(year))));
        cells.push(new Uint16Array((horizon + 1) * CELLS));
      }
      indices[count++] = index;
      mixAt[index] = mix;
      const [today, yearly] = moneynessOf(point);
      const onDeath = today + Math.log(deathFloor ?? 0);
      for (let year = 1; deathFloor && year <= Math.min(term, horizon); year++)
        cells[mix][placeOf(mix, year, onDeath + year * yearly)] = 1;
      if (maturityFloor) cells[mix][placeOf(mix, term, today + Math.log(maturityFloor) + term * yearly)] = 1;
    }
  };
  yield* inSlices(points.length, markSome, 4096);
  const lastYears: number[] = [];
  for (let year = 1; year <= horizon; year++) {
    const pools = cells.reduce((first, own) => numberBands(own.subarray(year * CELLS, (year + 1) * CELLS), first), 0);
    for (let pool = 0; pool < pools; pool++) lastYears[pool] = year;
    yield;
  }
  return {
    indices: indices.slice(0, count),
    lastYears: Int32Array.from(lastYears),
    poolOf: (index, year, moneyness) => cells[mixAt[index]][placeOf(mixAt[index], year, moneyness)],
  };
}
