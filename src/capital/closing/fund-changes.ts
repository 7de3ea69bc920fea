// One fund's way from where it was expected to be to the next closing, one kind of change at a time.
import { bookValueOf, type Fund, owedToday, totalOf } from '../../alm/door.js';

export const POINT_LISTS = ['modelPoints', 'multiSupport', 'unitLinked', 'annuities', 'protection'] as const;
export type PointList = (typeof POINT_LISTS)[number];

type Point = Readonly<Record<string, unknown>> & { readonly count?: number; readonly account?: number };
type Points = Readonly<Partial<Record<PointList, readonly Point[]>>>;

const FUND_ASSUMPTIONS = [
  'horizon',
  'valuationYear',
  'mortality',
  'lapseTable',
  'lapseTableByAge',
  'dynamicLapse',
  'competitorRate',
  'expenseInflation',
  'expensesFollowInflation',
  'expenseTiming',
  'costs',
  'allocation',
  'reinvestment',
  'participationRate',
  'profitReserveRelease',
  'crediting',
  'capitalisationTaxRate',
  'marginPaidAt',
  'management',
] as const satisfies readonly (keyof Fund)[];

const POINT_ASSUMPTIONS = [
  'mortalityTable',
  'mortalityFactor',
  'reserveMortalityFactor',
  'lapseRate',
  'lapseFactor',
  'withdrawalRate',
  'switchToUnits',
  'switchToEuro',
  'expensePerPolicy',
] as const;

/** A key that `from` lacks is given as undefined, so that spreading the result removes it. */
export function picked<From extends object, Key extends keyof From>(from: From, keys: readonly Key[]): Pick<From, Key> {
  return Object.fromEntries(keys.map((key) => [key, from[key]])) as Pick<From, Key>;
}

const pointsOf = (fund: Fund, list: PointList): readonly Point[] => (fund as unknown as Points)[list] ?? [];

/** For each expected point, the same policies at the closing: by name where names tell them apart, and else by place. */
function matched(expected: readonly Point[], inForce: readonly Point[]): readonly (Point | undefined)[] {
  const areNamed = (points: readonly Point[]): boolean =>
    points.every(({ name }) => name !== undefined) && new Set(points.map(({ name }) => name)).size === points.length;
  if (areNamed(expected) && areNamed(inForce)) {
    const byName = new Map(inForce.map((point) => [point.name, point]));
    return expected.map(({ name }) => byName.get(name));
  }
  const isAlike = ({ age, sex }: Point, at: number): boolean => age === inForce[at].age && sex === inForce[at].sex;
  return expected.length === inForce.length && expected.every(isAlike) ? inForce : expected.map(() => undefined);
}

/** How the account of a policy moved. Without counts, the whole change is taken for one of prices. */
function unitGrowth(expected: readonly Point[], actual: readonly Point[]): number {
  const hasCounts = [...expected, ...actual].every(({ count }) => count !== undefined);
  const [before, after] = [expected, actual].map(
    (points) =>
      totalOf(points, ({ account = 0 }) => account) / (hasCounts ? totalOf(points, ({ count = 0 }) => count) : 1),
  );
  return before > 0 && after > 0 ? after / before : 1;
}

type Held = Fund['assets'];

/**
 * Cash that comes within rounding of that of `likely` is given that very amount. A step in which nothing happens then
 * needs no valuation and is exactly 0, where a tie in some rule might have fallen the other way.
 */
function withCash(holdings: Held, amount: number, likely: Held): Held {
  if (amount === 0) return holdings;
  const cash = (holdings?.cash ?? 0) + amount;
  const size = Math.abs(bookValueOf(holdings ?? {})) + Math.abs(amount);
  return { ...holdings, cash: Math.abs(cash - (likely?.cash ?? 0)) < 1e-13 * size ? likely?.cash : cash };
}

/** Only a ladder that is held ties the rule that buys it to the assets. */
const ladderRule = (fund: Fund) => picked(fund, ['ladderYears', 'singleBond']);

export class FundChanges {
  private readonly inForce: Points;
  private readonly written: Points;
  private readonly matches: Readonly<Partial<Record<PointList, readonly (Point | undefined)[]>>>;

  /** `isNew` tells which of the closing's points were written since the opening. */
  constructor(
    expected: Fund,
    private readonly actual: Fund,
    isNew: (list: PointList, index: number) => boolean,
  ) {
    const byList = <T>(make: (list: PointList) => T) =>
      Object.fromEntries(POINT_LISTS.map((list) => [list, make(list)]));
    this.inForce = byList((list) => pointsOf(actual, list).filter((_, at) => !isNew(list, at)));
    this.written = byList((list) => pointsOf(actual, list).filter((_, at) => isNew(list, at)));
    this.matches = byList((list) => matched(pointsOf(expected, list), this.inForce[list] ?? []));
  }

  /** For each list that does not pair off, how many points are left over on each side. */
  unmatched(): { list: PointList; expected: number; actual: number }[] {
    return POINT_LISTS.map((list) => {
      const matches = this.matches[list] ?? [];
      const found = matches.filter(Boolean).length;
      return { list, expected: matches.length - found, actual: (this.inForce[list]?.length ?? 0) - found };
    }).filter(({ expected, actual }) => expected + actual > 0);
  }

  private withPoints(fund: Fund, change: (points: readonly Point[], list: PointList) => readonly Point[]): Fund {
    const lists = POINT_LISTS.map((list) => [list, change(pointsOf(fund, list), list)] as const);
    return { ...fund, ...Object.fromEntries(lists.filter(([, points]) => points.length > 0)) };
  }

  /**
   * The closing's asset lines and unit prices. Premiums, claims and capital pass at book value, so cash brings the
   * lines back to the expected book value, and what is left is the change in unrealised gains.
   */
  afterMarketMoves(fund: Fund): Fund {
    const { assets, shareholderAssets, currency } = this.actual;
    const repriced = this.withPoints(fund, (points, list) => {
      if (list !== 'unitLinked' && list !== 'multiSupport') return points;
      const usual = unitGrowth(points, this.inForce[list] ?? []);
      return points.map((point, at) => {
        const match = this.matches[list]?.[at];
        return { ...point, account: (point.account ?? 0) * (match ? unitGrowth([point], [match]) : usual) };
      });
    });
    const book = fund.assets ? bookValueOf(fund.assets) : owedToday(fund);
    const ownGap = bookValueOf(fund.shareholderAssets ?? {}) - bookValueOf(shareholderAssets ?? {});
    return {
      ...repriced,
      currency,
      ...(assets && { assets: withCash(assets, book - bookValueOf(assets), fund.assets) }),
      ...(assets?.ladder && ladderRule(this.actual)),
      shareholderAssets: withCash(shareholderAssets, ownGap, fund.shareholderAssets),
    };
  }

  /** Tables and unit funds that the closing has dropped stay, since an expected point may still name them. */
  afterAssumptions(fund: Fund): Fund {
    const { actual } = this;
    const revised = this.withPoints(fund, (points, list) =>
      points.map((point, at) => {
        const match = this.matches[list]?.[at];
        return match
          ? {
              ...point,
              ...picked(
                match,
                POINT_ASSUMPTIONS.filter((key) => key in point || key in match),
              ),
            }
          : point;
      }),
    );
    const dropped = fund.unitFunds?.filter(({ name }) => !actual.unitFunds?.some((one) => one.name === name)) ?? [];
    return {
      ...revised,
      ...picked(
        actual,
        FUND_ASSUMPTIONS.filter((key) => key in fund || key in actual),
      ),
      ...(!fund.assets?.ladder && ladderRule(actual)),
      ...(actual.mortalityTables && { mortalityTables: { ...fund.mortalityTables, ...actual.mortalityTables } }),
      ...(actual.unitFunds && { unitFunds: [...actual.unitFunds, ...dropped] }),
    };
  }

  withShareholderCash(fund: Fund, amount: number): Fund {
    return { ...fund, shareholderAssets: withCash(fund.shareholderAssets, amount, this.actual.shareholderAssets) };
  }

  /** New policies bring the cash for their statutory reserves. */
  afterNewBusiness(fund: Fund): Fund {
    if (POINT_LISTS.every((list) => !this.written[list]?.length)) return fund;
    const grown = this.withPoints(fund, (points, list) => [...points, ...(this.written[list] ?? [])]);
    if (!fund.assets) return grown;
    return { ...grown, assets: withCash(fund.assets, owedToday(grown) - owedToday(fund), this.actual.assets) };
  }
}
