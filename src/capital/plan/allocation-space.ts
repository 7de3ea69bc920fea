// The allocations that a search may choose from, and the fund under each.
import { type AnyFund, classValues, type Fund, singleFunds, totalOf, weightIn } from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import { type CheckedInputs, fundIndex, logPricesTo, withFunds } from './calculations.js';
import { afterSwitch, withLadderYears } from './trades.js';

/** The least and the most. Where they are equal, that value is imposed. */
export type SearchRange = readonly [least: number, most: number];

/** What a search may change, and within which bounds. */
export interface AllocationRanges {
  /** The fund's name, among combined funds. The others stay as they are. */
  readonly fundName?: string;
  /** Bonds take the rest. A weight that has no range stays as the fund has it. */
  readonly weights?: {
    /** The share of the fund's assets in equity, from 0 to 1. */
    readonly equity?: SearchRange;
    /** The share of the fund's assets in property, from 0 to 1. */
    readonly property?: SearchRange;
    /** The share of the fund's assets in cash, from 0 to 1. */
    readonly cash?: SearchRange;
  };
  /** The length of the ladder of bonds that the fund buys, in whole years. */
  readonly ladderYears?: SearchRange;
}

/** Today's target weights, and the ladder's length. */
export interface ChosenAllocation {
  /** The share of the fund's assets in equity, from 0 to 1. */
  readonly equity: number;
  /** The share of the fund's assets in property, from 0 to 1. */
  readonly property: number;
  /** The share of the fund's assets in cash, from 0 to 1. */
  readonly cash: number;
  /** The share of the fund's assets in bonds, from 0 to 1. */
  readonly bonds: number;
  /** The length of the ladder of bonds, in whole years. */
  readonly ladderYears: number;
}

export interface AllocationSpace {
  /** For each axis of the unit cube, as `FloorSearch` takes them. */
  readonly steps: readonly number[];
  readonly current: ChosenAllocation;
  allocationAt(point: readonly number[]): ChosenAllocation;
  /** With the holdings traded today. */
  fundWith(allocation: ChosenAllocation): AnyFund;
}

const WEIGHTS = ['equity', 'property', 'cash'] as const;

function fail(field: string, problem: string): never {
  throw new InputError('inconsistent', field, problem);
}

function checkRanges({ weights = {}, ladderYears }: AllocationRanges, fund: Fund, { market }: CheckedInputs): void {
  const ranges = [
    ...WEIGHTS.map((name) => [`weights.${name}`, weights[name]] as const),
    ['ladderYears', ladderYears] as const,
  ];
  if (ranges.every(([, range]) => !range))
    throw new InputError('missing', 'weights', 'is missing. Give a range for a weight, or for ladderYears');
  for (const [field, range] of ranges)
    if (range && range[0] > range[1])
      fail(field, `runs from ${range[0]} down to ${range[1]}, expected the least first`);
  for (let year = 0; year < fund.horizon; year++) {
    const total = totalOf(WEIGHTS, (name) => weights[name]?.[1] ?? weightIn(fund.allocation[name], year));
    if (total > 1 + 1e-12) fail('weights', `can add up to ${Number(total.toPrecision(12))}, expected at most 1`);
  }
  if (weights.property?.[1] && !market.property)
    throw new InputError('missing', 'market.property', 'is missing, but weights.property is given');
  if (weights.equity && fund.management?.equityWeight)
    fail('weights.equity', "is given, but the fund's management.equityWeight sets that weight");
  if (ladderYears && (fund.reinvestment || fund.singleBond))
    fail('ladderYears', `is given, but a fund with ${fund.singleBond ? 'singleBond' : 'reinvestment'} buys no ladder`);
}

export function allocationSpace(inputs: CheckedInputs, given: AllocationRanges): AllocationSpace {
  const index = fundIndex(inputs.fund, given.fundName, 'fundName');
  const own = singleFunds(inputs.fund)[index];
  checkRanges(given, own, inputs);
  const ranges = { ...given.weights, ladderYears: given.ladderYears };
  const named = ([...WEIGHTS, 'ladderYears'] as const).flatMap((name) => {
    const range = ranges[name];
    return range ? [{ name, least: range[0], width: range[1] - range[0] }] : [];
  });
  const axes = named.filter(({ width }) => width > 0);
  const logPrices = logPricesTo(inputs.market, own, given.ladderYears?.[1]);
  const completed = (chosen: Partial<ChosenAllocation>): ChosenAllocation => {
    const [equity, property, cash] = WEIGHTS.map((name) => chosen[name] ?? weightIn(own.allocation[name], 0));
    const bonds = Math.max(0, 1 - equity - property - cash);
    return { equity, property, cash, bonds, ladderYears: chosen.ladderYears ?? own.ladderYears };
  };
  return {
    steps: axes.map(({ name, width }) => (name === 'ladderYears' ? width : Infinity)),
    current: completed({}),
    allocationAt(point) {
      const values = named.map((axis) => {
        const value = axis.least + axis.width * (point[axes.indexOf(axis)] ?? 0);
        return [axis.name, axis.name === 'ladderYears' ? Math.round(value) : value];
      });
      return completed(Object.fromEntries(values));
    },
    fundWith(chosen) {
      const { ladderYears } = chosen;
      const weights = Object.fromEntries(WEIGHTS.flatMap((name) => (ranges[name] ? [[name, chosen[name]]] : [])));
      let fund = { ...withLadderYears(own, ladderYears, logPrices), allocation: { ...own.allocation, ...weights } };
      // A fund that lists no assets is invested at its weights. Any other would reach them only at the year's end.
      if (own.assets) {
        const values = classValues(fund, logPrices);
        const total = totalOf(Object.values(values), (value) => value);
        const [equity, property, cash] = WEIGHTS.map((name) =>
          ranges[name] ? chosen[name] * total - values[name] : 0,
        );
        const bonds = -equity - property - cash;
        if (bonds < -values.bonds - 1e-12 * total)
          fail('weights', "can take more than the fund's bonds are worth today");
        fund = afterSwitch(fund, { bonds, equity, property, cash }, logPrices);
      }
      return withFunds(
        inputs.fund,
        singleFunds(inputs.fund).map((other, at) => (at === index ? fund : other)),
      );
    },
  };
}
