// Bond lines as yearly cash flows. A line's spread is taken as its risk-neutral rate of default, so its flows are cut
// by that spread and then discounted on the risk-free curve.

import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { paymentSchedule } from '../../curves/schedule.js';
import { CREDIT_CLASSES, type CreditClass } from '../../models/credit-model.js';
import type { BondLine } from './holdings.js';

/** A spread outside this range means a wrong unit far more often than a real bond. */
const LOWEST_SPREAD = -0.05;
const HIGHEST_SPREAD = 1;

/** Lines between two yields. */
export const LINES_AT_ONCE = 256;

export interface PricedLine {
  readonly line: BondLine;
  /** Promised, for each whole year from 0. A fractional date is split between its neighbours. */
  readonly promised: Float64Array;
  /** Continuous. */
  readonly spread: number;
}

/** Lines merged by year, from year 0. */
export interface BondSchedule {
  /** Default-adjusted cash flows of sovereign issuers, then of the others. */
  readonly flows: readonly [Float64Array, Float64Array];
  /** The redemptions among those flows. */
  readonly redemptions: readonly [Float64Array, Float64Array];
  /** The book value that each year releases. Its cash flow less this is income. */
  readonly releases: Float64Array;
}

export function issuerGroup({ issuer }: Pick<BondLine, 'issuer'>): 0 | 1 {
  return issuer === 'sovereign' || issuer === 'otherSovereign' ? 0 : 1;
}

export function creditClassOf(line: Pick<BondLine, 'issuer'>): CreditClass {
  return CREDIT_CLASSES[issuerGroup(line)];
}

function splitBetweenYears(into: Float64Array, time: number, amount: number): void {
  const year = Math.floor(time);
  into[year] += amount * (year + 1 - time);
  if (time > year) into[year + 1] += amount * (time - year);
}

export function promisedFlows({ nominal, couponRate, maturity }: BondLine): Float64Array {
  const promised = new Float64Array(Math.ceil(maturity) + 1);
  for (const { time } of paymentSchedule(0, maturity, 1)) splitBetweenYears(promised, time, nominal * couponRate);
  splitBetweenYears(promised, maturity, nominal);
  return promised;
}

/** The value at `year` of the flows after it under a further spread, and its fall for a unit more of that spread. */
function valueAndSlope(
  flows: Float64Array,
  logPrices: readonly number[],
  spread: number,
  year: number,
): [number, number] {
  let [value, slope] = [year === 0 ? flows[0] : 0, 0];
  for (let date = year + 1; date < flows.length; date++) {
    const discounted = flows[date] * Math.exp(logPrices[date] - logPrices[year] - spread * (date - year));
    value += discounted;
    slope += discounted * (date - year);
  }
  return [value, slope];
}

/** The value at `year` of the flows after it. Today's own flow counts. */
export function presentValue(flows: Float64Array, logPrices: readonly number[], year = 0): number {
  return valueAndSlope(flows, logPrices, 0, year)[0];
}

/** The spread that gives the flows a value, by Newton's method on the logarithm. NaN when there is none. */
function solveSpread(flows: Float64Array, logPrices: readonly number[], target: number, year = 0): number {
  for (let step = 0, spread = 0; step < 60; step++) {
    const [value, slope] = valueAndSlope(flows, logPrices, spread, year);
    const gap = Math.log(value / target);
    if (Math.abs(gap) < 1e-15 * (step + 1)) return spread;
    spread += (gap * value) / slope;
  }
  return Number.NaN;
}

function isPlausible(spread: number): boolean {
  return spread >= LOWEST_SPREAD && spread <= HIGHEST_SPREAD;
}

function priceLine(line: BondLine, logPrices: readonly number[], field: () => string): PricedLine {
  const promised = promisedFlows(line);
  const empty = line.nominal === 0 && line.marketValue === 0;
  const riskFree = presentValue(promised, logPrices);
  const price = line.marketValue / riskFree;
  // Within a year of maturity part of the bond is cash, which no spread moves, so its flows are scaled instead.
  if (line.maturity < 1 && isPlausible(-Math.log(price))) {
    return { line, promised: promised.map((amount) => amount * price), spread: 0 };
  }
  const spread = empty ? 0 : solveSpread(promised, logPrices, line.marketValue);
  if (isPlausible(spread)) return { line, promised, spread };
  const problem = `is ${line.marketValue}, which does not follow from cash flows worth ${riskFree.toPrecision(6)} free of risk`;
  const remedy = `No spread from ${LOWEST_SPREAD} to ${HIGHEST_SPREAD} explains it: check the nominal, coupon and accrued interest`;
  throw new InputError('inconsistent', field(), `${problem}. ${remedy}`);
}

export function* priceLines(
  lines: readonly BondLine[],
  logPrices: readonly number[],
  field: string,
): Steps<PricedLine[]> {
  const priced: PricedLine[] = [];
  for (const [index, line] of lines.entries()) {
    priced.push(priceLine(line, logPrices, () => `${field}[${index}].marketValue`));
    if (index % LINES_AT_ONCE === 0) yield;
  }
  return priced;
}

export function adjustedFlows({ promised, spread }: PricedLine): Float64Array {
  return promised.map((amount, year) => amount * Math.exp(-spread * year));
}

function redemptionShares({ line, promised }: PricedLine): Float64Array {
  const shares = new Float64Array(promised.length);
  splitBetweenYears(shares, line.maturity, 1);
  return shares;
}

function adjustedRedemptions(priced: PricedLine): Float64Array {
  return redemptionShares(priced).map((share, year) => share * priced.line.nominal * Math.exp(-priced.spread * year));
}

/** A line's book value moves in a straight line to its default-adjusted redemption. */
export function bookReleases(priced: PricedLine): Float64Array {
  const { line, promised } = priced;
  const [shares, redemptions] = [redemptionShares(priced), adjustedRedemptions(priced)];
  const releases = new Float64Array(promised.length);
  // What falls on year 0 is cash from the start. For a coupon that is the accrued interest, which is not income again.
  releases[0] = promised[0];
  const held = line.bookValue - promised[0];
  releases[1] = shares[0] * held;
  for (let end = Math.max(1, promised.length - 2); end < promised.length; end++) {
    for (let year = 1; year <= end; year++) releases[year] += (shares[end] * held - redemptions[end]) / end;
    releases[end] += redemptions[end];
  }
  return releases;
}

export function* mergeLines(lines: readonly PricedLine[]): Steps<BondSchedule> {
  const length = lines.reduce((longest, { promised }) => Math.max(longest, promised.length), 1);
  const byGroup = () => [new Float64Array(length), new Float64Array(length)] as const;
  const schedule = { flows: byGroup(), redemptions: byGroup(), releases: new Float64Array(length) };
  const addTo = (sums: Float64Array, amounts: Float64Array): void => {
    for (let year = 0; year < amounts.length; year++) sums[year] += amounts[year];
  };
  for (const [index, priced] of lines.entries()) {
    if (index % LINES_AT_ONCE === 0) yield;
    addTo(schedule.flows[issuerGroup(priced.line)], adjustedFlows(priced));
    addTo(schedule.redemptions[issuerGroup(priced.line)], adjustedRedemptions(priced));
    addTo(schedule.releases, bookReleases(priced));
  }
  return schedule;
}

/** The modified duration at `year` on the forward curve, with annual compounding, or 0 for a line that has matured. */
export function modifiedDuration(priced: PricedLine, logPrices: readonly number[], year: number): number {
  const value = presentValue(adjustedFlows(priced), logPrices, year) * Math.exp(priced.spread * year);
  const flat = logPrices.map(() => 0);
  const continuousYield = solveSpread(priced.promised, flat, value, year);
  if (!(value > 0 && Number.isFinite(continuousYield))) return 0;
  return (valueAndSlope(priced.promised, flat, continuousYield, year)[1] / value) * Math.exp(-continuousYield);
}

/** A line's flows once its spread has moved its price, at `year` on the forward curve, by a relative change. */
export function repriceFlows(
  flows: Float64Array,
  change: number,
  logPrices: readonly number[],
  year: number,
): Float64Array {
  const value = change === 0 ? 0 : presentValue(flows, logPrices, year);
  if (value === 0) return flows;
  const spread = solveSpread(flows, logPrices, value * (1 + change), year);
  // No spread can take a bond to nothing, or do much to one that is about to mature.
  const scale = 1 + (value * change) / (value - (year === 0 ? flows[0] : 0));
  return flows.map((amount, date) =>
    date <= year ? amount : amount * (Number.isFinite(spread) ? Math.exp(-spread * (date - year)) : scale),
  );
}

/** The same today, for the line itself. */
export function repriceLine(priced: PricedLine, change: number, logPrices: readonly number[]): PricedLine {
  if (change === 0) return priced;
  const flows = adjustedFlows(priced);
  const added = solveSpread(flows, logPrices, presentValue(flows, logPrices) * (1 + change));
  if (Number.isFinite(added)) return { ...priced, spread: priced.spread + added };
  return { ...priced, promised: repriceFlows(flows, change, logPrices, 0), spread: 0 };
}
