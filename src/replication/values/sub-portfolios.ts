// Section 4.5 of Devineau and Chauvigny: for each term of the parametric form, the few instruments that follow it.
import type { Steps } from '../../core/turns.js';
import { type Instrument, indexHolding, type MarketIndex, zeroCouponBond } from '../../models/pricing/instruments.js';
import type { PortfolioPosition } from '../portfolio.js';
import { replicationQuality } from '../quality.js';
import { factorsAt, type RiskFactorValues } from '../risk-factors.js';
import { type DatedStates, statesAt, valuesOnStates } from '../states.js';
import { bondCandidates, type CandidateRange, indexOptionCandidates, rateOptionCandidates } from './candidates.js';
import { exchangeSearch } from './exchange-search.js';
import { type FactorPowers, termValues } from './parametric-form.js';
import { fitTerm, refineOptions } from './refine-options.js';

const SEARCH = { penalty: 1e-5, enough: 1e-3 };
/** Strikes and maturities are chosen on this many scenarios of the whole set, and half as many of those valued. */
const SAMPLE = 256;

/** The few instruments that follow one term of the parametric form. */
export interface SubPortfolio {
  /** The term, as a product of risk factors. */
  readonly powers: FactorPowers;
  /** They follow the term with a coefficient of 1. The global fit keeps the instruments and finds new weights. */
  readonly positions: readonly PortfolioPosition[];
  /** The share of the term's variance that they explain. */
  readonly rSquared: number;
}

export interface SubPortfolioProblem extends Omit<CandidateRange, 'date'> {
  /** All the scenarios, with their risk factors. */
  readonly states: DatedStates;
  readonly factors: RiskFactorValues;
  /** Those that were valued. */
  readonly indices: readonly number[];
  readonly terms: readonly FactorPowers[];
  /** Whether a product of rates and an index gets instruments of its own. */
  readonly crossTerms: boolean;
}

type Family = 'bond' | 'caplet' | 'floorlet' | `${MarketIndex}` | `${MarketIndex} ${'call' | 'put'}`;

export function isTraded(name: string): name is MarketIndex | 'rates' {
  return name === 'rates' || name === 'equity' || name === 'property';
}

/** Table 1 of the paper, in the order in which the slots are filled. */
function slotsOf(powers: FactorPowers, crossTerms: boolean): Family[] {
  const names = Object.keys(powers);
  const [index, another] = names.filter((name) => name !== 'rates') as MarketIndex[];
  if (names.length === 0 || !names.every(isTraded) || another) return [];
  if (!index) return powers.rates === 1 ? ['bond'] : ['bond', 'caplet', 'floorlet', 'caplet', 'floorlet'];
  const options: Family[] = [`${index} put`, `${index} call`, `${index} put`, `${index} call`];
  if (names.length === 1) return [index, ...options];
  // An option moves with the bond that matures at its expiry, so a long one against a short one gives the product.
  return crossTerms ? [index, 'bond', ...options] : [];
}

function membersOf(family: Family, range: CandidateRange): Instrument[] {
  if (family === 'bond') return bondCandidates(range);
  if (family === 'caplet' || family === 'floorlet') return rateOptionCandidates(range, family);
  const [index, type] = family.split(' ') as [MarketIndex, ('call' | 'put')?];
  return type ? indexOptionCandidates(range, index, type) : [indexHolding({ index })];
}

function evenly(length: number, most: number): number[] {
  const count = Math.min(length, most);
  // An odd stride, since one that is a power of two would meet only one corner of a Sobol sequence.
  const stride = Math.max(1, (Math.floor(length / count) - 1) | 1);
  return Array.from({ length: count }, (_, place) => place * stride);
}

/** The bond that matures on the states' date is worth 1 on all of them. It is the paper's cash. */
function cashBond({ date }: DatedStates): Instrument {
  return zeroCouponBond({ maturity: date });
}

/** A sub-portfolio for each term that instruments can follow. It needs no value of the target. */
export function* findSubPortfolios(problem: SubPortfolioProblem): Steps<SubPortfolio[]> {
  const { basis, longestMaturity, states, factors, indices, terms, crossTerms } = problem;
  const range = { basis, longestMaturity, date: states.date };
  const sample = [...evenly(states.count, SAMPLE), ...evenly(indices.length, SAMPLE / 2).map((at) => indices[at])];
  const sampled = statesAt(states, sample);
  const known = new Map<string, Float64Array>();
  const valuesOf = (instrument: Instrument): Float64Array => {
    const key = JSON.stringify(instrument);
    if (!known.has(key)) known.set(key, valuesOnStates(instrument, basis, sampled));
    return known.get(key) as Float64Array;
  };
  const candidates: Instrument[] = [];
  const values: Float64Array[] = [];
  const members = new Map<Family, number[]>();
  for (const family of new Set(terms.flatMap((powers) => slotsOf(powers, crossTerms)))) {
    const instruments = membersOf(family, range);
    for (const instrument of instruments) {
      values.push(valuesOf(instrument));
      yield;
    }
    members.set(
      family,
      instruments.map((instrument) => candidates.push(instrument) - 1),
    );
  }
  if (candidates.length === 0) return [];
  const search = exchangeSearch(values, SEARCH);
  const sampledFactors = factorsAt(factors, sample);

  const found: SubPortfolio[] = [];
  for (const powers of terms) {
    const slots = slotsOf(powers, crossTerms).map((family) => members.get(family) as number[]);
    if (slots.length === 0) continue;
    const term = { target: termValues(powers, sampledFactors), valuesOf, penalty: SEARCH.penalty };
    const follow = (chosen: readonly Instrument[]): SubPortfolio => {
      const { solution, fitted } = fitTerm(chosen, term);
      const positions = [cashBond(states), ...chosen].map((instrument, i) => ({ instrument, weight: solution[i] }));
      return { powers, positions, rSquared: replicationQuality(term.target, fitted).rSquared ?? 1 };
    };
    yield;
    const onGrid = search(term.target, slots).map((column) => candidates[column]);
    const first = follow(onGrid);
    yield;
    found.push(1 - first.rSquared < SEARCH.enough ? first : follow(yield* refineOptions(onGrid, term, range)));
  }
  return found;
}

/** Each instrument once, cash first. */
export function instrumentsOf(subPortfolios: readonly SubPortfolio[], states: DatedStates): Instrument[] {
  const all = [
    cashBond(states),
    ...subPortfolios.flatMap(({ positions }) => positions.map(({ instrument }) => instrument)),
  ];
  return [...new Map(all.map((instrument) => [JSON.stringify(instrument), instrument])).values()];
}
