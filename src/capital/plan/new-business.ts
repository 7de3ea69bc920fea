// The policies that a plan sells at each year's end, and the money that comes with them.
import {
  type AnyFund,
  checkFund,
  type Fund,
  type LifeFundInput,
  singleFunds,
  totalIn,
  totalOf,
  unitsHeld,
  weightIn,
} from '../../alm/door.js';
import { either, fields, list, nested, numberIn, optional, text } from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import { amount } from '../../standard-formula/forms.js';
import { POINT_LISTS, type PointList } from '../closing/fund-changes.js';
import { fundIndex, logPricesTo } from './calculations.js';
import { afterPurchases } from './trades.js';

/** A year's sales, as points just after the sale. Amounts are for a volume of 1. */
export interface NewBusiness
  extends Pick<LifeFundInput, 'modelPoints' | 'multiSupport' | 'unitLinked' | 'annuities' | 'protection'> {
  /** The fund's name, among combined funds. */
  readonly fund?: string;
  /** Multiplies the counts and amounts: a number, or one a year with the last repeating. 1 by default. */
  readonly volumes?: number | readonly number[];
  /** Received at the sale. By default the points' statutory reserves and units. */
  readonly singlePremiums?: number;
  /** Paid at the sale. 0 by default. */
  readonly acquisitionCosts?: number;
}

const AMOUNTS = [
  'reserve',
  'account',
  'premium',
  'amount',
  'deathFloor',
  'maturityFloor',
  'deathBenefit',
  'maturityBenefit',
];

type Point = Readonly<Record<string, unknown>>;
type Lists = Partial<Record<PointList, readonly Point[]>>;

export interface CheckedBusiness {
  readonly field: string;
  readonly fund: number;
  readonly name?: string;
  readonly lists: Lists;
  readonly singlePremiums?: number;
  readonly acquisitionCosts: number;
}

export function newBusinessSchema() {
  const [points, volume] = [optional(list(nested('a point'), 0)), numberIn(0, 1e9)];
  return fields({
    fund: optional(text()),
    ...(Object.fromEntries(POINT_LISTS.map((name) => [name, points])) as Record<PointList, typeof points>),
    volumes: optional(either(volume, list(volume, 1, 10))),
    singlePremiums: optional(amount()),
    acquisitionCosts: optional(amount()),
  });
}

/** A fund of these points alone, on the tables of `fund`. It checks them, and gives their reserves. */
function standingAlone(fund: Fund, lists: Lists, field: string): Fund {
  const others = [
    'assets',
    'shareholderAssets',
    'reinvestment',
    'profitSharingReserve',
    'latentLossProvision',
    'costs',
  ];
  const dropped = [...POINT_LISTS, ...others, 'givenLiabilities', 'customProducts', 'reinsurance'];
  const terms = Object.entries(fund).filter(([key]) => !dropped.includes(key));
  try {
    return checkFund({ ...Object.fromEntries(terms), ...lists }, 'fund') as Fund;
  } catch (error) {
    throw renamed(error, (inner) => (inner.split(/[.[]/)[1] in lists ? field + inner.slice('fund'.length) : inner));
  }
}

export function checkNewBusiness(business: NewBusiness, fund: AnyFund, field: string): CheckedBusiness {
  const at = fundIndex(fund, business.fund, `${field}.fund`);
  const names = POINT_LISTS.filter((name) => business[name]?.length);
  if (names.length === 0)
    throw new InputError('missing', field, `has no policies. Give one of ${POINT_LISTS.join(', ')}`);
  const [own, other] = [singleFunds(fund)[at], names.find((name) => name !== 'modelPoints')];
  if (other && own.kind === 'savingsFund')
    throw new InputError(
      'inconsistent',
      `${field}.${other}`,
      'is given, but the fund is of savings alone. Build it with lifeFund',
    );
  const pick = (from: NewBusiness): Lists => Object.fromEntries(names.map((name) => [name, from[name]]));
  const { singlePremiums, acquisitionCosts = 0 } = business;
  const lists = pick(standingAlone(own, pick(business), field));
  return { field, fund: at, name: business.fund, lists, singlePremiums, acquisitionCosts };
}

/** What the years so far have done to the terms of a policy that is sold now. */
export interface SalesYear {
  readonly market: AnyMarketModel;
  readonly volume: number;
  /** What inflation has multiplied the fund's expenses by since today. */
  readonly expenseIndex: number;
  readonly stresses: readonly Stress[];
}

/** A lasting stress on a whole list holds for later sales too. One that names indices does not. */
function soldPoints(
  { lists, name }: CheckedBusiness,
  list: PointList,
  { volume, expenseIndex, stresses }: SalesYear,
): Point[] {
  const lasting = stresses.filter(
    ({ modelPoints, points }) =>
      !modelPoints && (!points || points.some((own) => own.fund === name && own.list === list && !own.indices)),
  );
  const factorOf = (risk: 'lapses' | 'mortality' | 'expenses'): number =>
    lasting.reduce((factor, stress) => factor * (1 + (stress[risk]?.relative ?? 0)), 1);
  const [lapses, mortality, expenses] = [factorOf('lapses'), factorOf('mortality'), factorOf('expenses')];
  return (lists[list] ?? []).map((point) => {
    const sold = { ...point };
    const scale = (key: string, factor: number, absent?: number): void => {
      const value = (point[key] as number | undefined) ?? absent;
      if (value !== undefined && factor !== 1) sold[key] = value * factor;
    };
    for (const key of AMOUNTS) scale(key, volume);
    scale('count', volume, 1);
    scale('expensePerPolicy', expenseIndex * expenses);
    scale('mortalityFactor', mortality, 1);
    if (list !== 'annuities' && point.canSurrender !== false) scale('lapseFactor', lapses, 1);
    if (point.withdrawalRate) sold.withdrawalRate = Math.min(1, lapses * (point.withdrawalRate as number));
    if (point.surrenderValues) sold.surrenderValues = (point.surrenderValues as number[]).map((own) => own * volume);
    if (mortality !== 1 && (list === 'annuities' || list === 'protection'))
      sold.reserveMortalityFactor ??= point.mortalityFactor ?? 1;
    return sold;
  });
}

export interface Sale {
  /** With the points, and with assets bought at the target weights for their reserves. It is not checked yet. */
  readonly fund: Fund;
  readonly premiums: number;
  readonly units: number;
  /** Premiums less reserves, units and acquisition costs, which falls to the shareholders. */
  readonly result: number;
}

export function sell(fund: Fund, business: CheckedBusiness, year: SalesYear): Sale {
  const names = Object.keys(business.lists) as PointList[];
  const lists: Lists = Object.fromEntries(names.map((list) => [list, soldPoints(business, list, year)]));
  const alone = standingAlone(fund, lists, business.field);
  const [reserves, units] = [totalIn(alone, 'reserves'), totalOf(unitsHeld(alone), (value) => value)];
  const premiums = business.singlePremiums === undefined ? reserves + units : year.volume * business.singlePremiums;
  const [equity, property, cash] = (['equity', 'property', 'cash'] as const).map(
    (name) => reserves * weightIn(fund.allocation[name], 0),
  );
  const bonds = Math.max(0, reserves - equity - property - cash);
  return {
    fund: {
      ...afterPurchases(fund, { bonds, equity, property, cash }, logPricesTo(year.market, fund)),
      ...Object.fromEntries(names.map((list) => [list, [...(fund[list] ?? []), ...(alone[list] ?? [])]])),
    },
    premiums,
    units,
    result: premiums - (reserves + units) - year.volume * business.acquisitionCosts,
  };
}
