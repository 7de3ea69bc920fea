// How an account is spread over the fund's unit funds.
import { type UnitFund, unitFundsOf } from '../../assets/unit-fund.js';
import type { Fund } from '../../fund/specification.js';
import type { PointChecks } from '../point-checks.js';
import type { UnitAccount } from './unit-point.js';

export function checkMix({ mix }: UnitAccount, checks: PointChecks): void {
  const funds = unitFundsOf(checks.fund);
  if (!mix) {
    if (funds.length > 1) checks.missing('mix', 'the fund has several unitFunds');
    return;
  }
  let total = 0;
  for (const name in mix) {
    if (!funds.some((fund) => fund.name === name))
      checks.inconsistent(`mix.${name}`, `is not among the unit funds: ${funds.map((fund) => fund.name).join(', ')}`);
    total += mix[name];
  }
  if (Math.abs(total - 1) > 1e-9) checks.inconsistent('mix', `adds up to ${Number(total.toPrecision(10))}, expected 1`);
}

/** Returns what gives a point's share in each unit fund. Its result is reused by the next call. */
export function mixFinder(fund: Fund): (point: UnitAccount) => Float64Array {
  const names = unitFundsOf(fund).map(({ name }) => name);
  const shares = new Float64Array(names.length);
  return ({ mix }) => {
    for (let at = 0; at < names.length; at++)
      shares[at] = mix ? (Object.hasOwn(mix, names[at]) ? mix[names[at]] : 0) : 1;
    return shares;
  };
}

/** One column for each unit fund, which formulas see as a list. */
export function byUnitFund(fund: Fund, name: string): string[] {
  return unitFundsOf(fund).map((_, at) => `${name}.${at}`);
}

/** A rough volatility of a mix. It only sets how finely points are grouped, before any market is known. */
export function roughVolatility(funds: readonly UnitFund[], shares: Float64Array): number {
  let sum = 0.01;
  for (const [at, { equity = 0, property = 0, bonds = 0, bondYears = 0 }] of funds.entries())
    sum += shares[at] * (0.17 * equity + 0.08 * property + 0.004 * bondYears * bonds);
  return sum;
}

/** An account and its mix, from the value that it has in each unit fund. */
export function accountOf(
  fund: Fund,
  { mix }: UnitAccount,
  values: readonly number[],
): Pick<UnitAccount, 'account' | 'mix'> {
  const account = values.reduce((sum, value) => sum + value, 0);
  if (!(mix && account > 0)) return { account, mix };
  const held = unitFundsOf(fund).flatMap(({ name }, at) =>
    values[at] > 0 ? [[name, Math.min(1, values[at] / account)]] : [],
  );
  return { account, mix: Object.fromEntries(held) };
}
