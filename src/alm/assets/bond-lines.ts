// Bond lines as yearly cash flows. A line's spread is taken as its risk-neutral rate of default, so its flows are cut
// by that spread and then discounted on the risk-free curve.

import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { CREDIT_CLASSES, type CreditClass } from '../../models/credit-model.js';
import { type Forwards, forwardRate, type PromisedFlows, promisedFlows, type Redemption } from './bond-terms.js';
import type { BondLine } from './holdings.js';

/** A spread outside this range means a wrong unit far more often than a real bond. */
const LOWEST_SPREAD = -0.05;
const HIGHEST_SPREAD = 1;

/** Lines between two yields. */
export const LINES_AT_ONCE = 256;

export interface PricedLine extends PromisedFlows {
  readonly line: BondLine;
  /** The line's own, or its call. */
  readonly redemption: Redemption;
  /** Continuous. */
  readonly spread: number;
}

/** Lines merged by year, from year 0. */
export interface BondSchedule {
  /** Default-adjusted cash flows of sovereign issuers, then of the others. */
  readonly flows: readonly [Float64Array, Float64Array];
  /** The redemptions among those flows. */
  readonly redemptions: readonly [Float64Array, Float64Array];
  /** Where they have floating coupons: what multiplies the one-year rate in those flows, which have it at its forward. */
  readonly floating: readonly [Float64Array, Float64Array];
  /** The book value that each year releases. Its cash flow less this is income. */
  readonly releases: Float64Array;
}

export function creditGroup({ issuer }: Pick<BondLine, 'issuer'>): 0 | 1 {
  return issuer === 'sovereign' || issuer === 'otherSovereign' ? 0 : 1;
}

export function creditClassOf(line: Pick<BondLine, 'issuer'>): CreditClass {
  return CREDIT_CLASSES[creditGroup(line)];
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

/** Its spread is NaN where none gives the line's price. */
function priceTo(line: BondLine, forwards: Forwards, redemption: Redemption): PricedLine {
  const flows = promisedFlows(line, forwards, redemption);
  const price = line.marketValue / presentValue(flows.promised, forwards.logPrices);
  // Within a year of maturity part of the bond is cash, which no spread moves, so its flows are scaled instead.
  if (redemption.maturity < 1 && isPlausible(-Math.log(price))) {
    return { line, redemption, ...flows, promised: flows.promised.map((amount) => amount * price), spread: 0 };
  }
  const empty = line.nominal === 0 && line.marketValue === 0;
  return {
    line,
    redemption,
    ...flows,
    spread: empty ? 0 : solveSpread(flows.promised, forwards.logPrices, line.marketValue),
  };
}

/** The issuer calls a bond whose later flows, at the spread that prices it to maturity, are worth more than the call. */
function priceLine(line: BondLine, forwards: Forwards, field: () => string): PricedLine {
  const { maturity, callYears, callPrice = 1 } = line;
  let priced = priceTo(line, forwards, { maturity, price: 1 });
  if (callYears !== undefined && callYears < maturity) {
    const call = { maturity: callYears, price: callPrice };
    const ifCalled = valueAndSlope(
      promisedFlows(line, forwards, call).promised,
      forwards.logPrices,
      priced.spread,
      0,
    )[0];
    if (ifCalled < line.marketValue) priced = priceTo(line, forwards, call);
  }
  if (isPlausible(priced.spread)) return priced;
  const riskFree = presentValue(priced.promised, forwards.logPrices);
  const problem = `is ${line.marketValue}, which does not follow from cash flows worth ${riskFree.toPrecision(6)} free of risk`;
  const remedy = `No spread from ${LOWEST_SPREAD} to ${HIGHEST_SPREAD} explains it: check the nominal, coupon and accrued interest`;
  throw new InputError('inconsistent', field(), `${problem}. ${remedy}`);
}

/** `own` of the lines are the portfolio's own, and the rest those of its funds. */
export function* priceLines(
  lines: readonly BondLine[],
  forwards: Forwards,
  field: string,
  own: number,
): Steps<PricedLine[]> {
  const priced: PricedLine[] = [];
  for (const [index, line] of lines.entries()) {
    const place = (): string => {
      if (index < own) return `${field}.bonds[${index}]`;
      const first = lines.findIndex((other, at) => at >= own && other.heldThrough === line.heldThrough);
      return `${field}.funds['${line.heldThrough}'].holdings.bonds[${index - first}]`;
    };
    priced.push(priceLine(line, forwards, () => `${place()}.marketValue`));
    if (index % LINES_AT_ONCE === 0) yield;
  }
  return priced;
}

/** What the line promises on another curve, which moves its floating coupons. */
export function onCurve(priced: PricedLine, from: readonly number[], to: readonly number[]): PricedLine {
  const { floating, promised } = priced;
  if (!floating) return priced;
  return {
    ...priced,
    promised: promised.map(
      (amount, year) => amount + floating[year] * (forwardRate(to, year) - forwardRate(from, year)),
    ),
  };
}

export function adjustedFlows({ promised, spread }: PricedLine): Float64Array {
  return promised.map((amount, year) => amount * Math.exp(-spread * year));
}

function adjustedRedemptions({ redeemed, spread }: PricedLine): Float64Array {
  return redeemed.map((amount, year) => amount * Math.exp(-spread * year));
}

/** A line's book value moves in a straight line to its default-adjusted redemption. */
export function bookReleases(priced: PricedLine): Float64Array {
  const { line, promised, shares } = priced;
  const redemptions = adjustedRedemptions(priced);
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
  const schedule = {
    flows: byGroup(),
    redemptions: byGroup(),
    floating: byGroup(),
    releases: new Float64Array(length),
  };
  const addTo = (sums: Float64Array, amounts: Float64Array): void => {
    for (let year = 0; year < amounts.length; year++) sums[year] += amounts[year];
  };
  for (const [index, priced] of lines.entries()) {
    if (index % LINES_AT_ONCE === 0) yield;
    addTo(schedule.flows[creditGroup(priced.line)], adjustedFlows(priced));
    addTo(schedule.redemptions[creditGroup(priced.line)], adjustedRedemptions(priced));
    if (priced.floating)
      addTo(schedule.floating[creditGroup(priced.line)], adjustedFlows({ ...priced, promised: priced.floating }));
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
  if (!Number.isFinite(spread)) return scaleFlows(flows, change, logPrices, year);
  return flows.map((amount, date) => (date <= year ? amount : amount * Math.exp(-spread * (date - year))));
}

/** The same by one factor on every later flow. They make up for today's own, which is cash already. */
export function scaleFlows(
  flows: Float64Array,
  change: number,
  logPrices: readonly number[],
  year: number,
): Float64Array {
  const value = change === 0 ? 0 : presentValue(flows, logPrices, year);
  if (value === 0) return flows;
  const scale = 1 + (value * change) / (value - (year === 0 ? flows[0] : 0));
  return flows.map((amount, date) => (date <= year ? amount : amount * scale));
}

/** The same today, for the line itself. */
export function repriceLine(priced: PricedLine, change: number, logPrices: readonly number[]): PricedLine {
  if (change === 0) return priced;
  const flows = adjustedFlows(priced);
  const added = solveSpread(flows, logPrices, presentValue(flows, logPrices) * (1 + change));
  if (Number.isFinite(added)) return { ...priced, spread: priced.spread + added };
  return { ...priced, promised: repriceFlows(flows, change, logPrices, 0), spread: 0 };
}
