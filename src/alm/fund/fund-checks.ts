// What must hold between a fund's fields.

import { InputError } from '../../core/errors.js';
import type { Steps } from '../../core/turns.js';
import { ownCurrency } from '../assets/currency.js';
import { derivativeBook } from '../assets/derivatives/derivative-line.js';
import { totalOf } from '../assets/holdings.js';
import { bookValueOf, lookThrough } from '../assets/look-through.js';
import type { UnitFund } from '../assets/unit-fund.js';
import { findSections, owedToday, sectionsOf } from '../products/sections.js';
import { openingVintages, weightIn } from './fund-terms.js';
import type { Fund } from './specification.js';

function checkUnitFund(unitFund: UnitFund, index: number, fund: Fund, field: string): void {
  const all = fund.unitFunds ?? [];
  const { name, equity = 0, property = 0, bonds = 0, charge = 0, rebate = 0 } = unitFund;
  const fail = (key: string, problem: string): never => {
    throw new InputError('inconsistent', `${field}.unitFunds[${index}]${key}`, problem);
  };
  if (all.findIndex((other) => other.name === name) < index) fail('.name', `is '${name}', as an earlier one's is`);
  const total = equity + property + bonds;
  if (total > 1 + 1e-12) fail('', `has shares that add up to ${Number(total.toPrecision(12))}, expected at most 1`);
  if (total === 0 && unitFund.equity === undefined)
    fail('', 'gives no shares. For one that is all in cash, give equity: 0');
  const foreign = Object.entries(unitFund.currencies ?? {});
  const odd = foreign.find(([currency]) => !/^[A-Z]{3}$/.test(currency) || currency === ownCurrency(fund));
  if (odd) fail(`.currencies.${odd[0]}`, 'is not the three capital letters of a foreign currency');
  if (totalOf(foreign, ([, share]) => share) > 1 + 1e-12) fail('.currencies', 'add up to more than 1');
  if (rebate > charge) fail('.rebate', `is ${rebate}, more than the charge of ${charge} that it comes from`);
  const absent = (['bondYears', 'issuer', 'creditStep'] as const).find((key) => unitFund[key] === undefined);
  if (bonds > 0 && absent)
    throw new InputError('missing', `${field}.unitFunds[${index}].${absent}`, 'is missing, but it holds bonds');
}

function checkLapses({ dynamicLapse, management, lapseTable, lapseTableByAge }: Fund, field: string): void {
  if (lapseTable && lapseTableByAge)
    throw new InputError('inconsistent', `${field}.lapseTableByAge`, 'is given beside lapseTable');
  if (!dynamicLapse) return;
  const { trigger, saturation, fall } = dynamicLapse;
  const fail = (key: string, problem: string): never => {
    throw new InputError('inconsistent', `${field}.dynamicLapse${key}`, problem);
  };
  if (saturation >= trigger) fail('.saturation', `is ${saturation}, expected less than the trigger, ${trigger}`);
  if (management?.dynamicLapse) fail('', 'is given, but management.dynamicLapse replaces it');
  if (fall && fall.trigger < trigger)
    fail('.fall.trigger', `is ${fall.trigger}, expected at least the trigger of their rise, ${trigger}`);
  if (fall && fall.saturation <= fall.trigger)
    fail('.fall.saturation', `is ${fall.saturation}, expected more than its trigger, ${fall.trigger}`);
}

function checkAssets(fund: Fund, field: string): void {
  const { assets, allocation } = fund;
  for (let year = 0; year < fund.horizon; year++) {
    const total =
      weightIn(allocation.equity, year) + weightIn(allocation.property, year) + weightIn(allocation.cash, year);
    if (total > 1 + 1e-12) {
      const problem = `has weights that add up to ${Number(total.toPrecision(12))} in year ${year}, expected at most 1`;
      throw new InputError('inconsistent', `${field}.allocation`, problem);
    }
  }
  if (!assets) return;
  const places = fund.singleBond ? 1 : fund.ladderYears;
  if (assets.ladder && assets.ladder.couponRates.length !== places) {
    const problem = `has ${assets.ladder.couponRates.length} items, expected ${places}`;
    throw new InputError('inconsistent', `${field}.assets.ladder.couponRates`, problem);
  }
  // A projected fund, which has a ladder, may rightly be down to little but its surplus.
  const [book, owed] = [bookValueOf(assets), owedToday(fund)];
  // Where no profit is shared, any surplus may as well be held in the fund.
  const most = sectionsOf(fund).some(({ plan }) => plan.isCredited) ? 2 * owed : Infinity;
  // Derivatives may back the reserves, or be laid over what does.
  const readings = [book, book - totalOf(lookThrough(assets).derivatives, derivativeBook)];
  if (!assets.ladder && readings.every((amount) => amount < owed / 2 || amount > most)) {
    const sizes = `have a book value of ${book.toPrecision(4)} against reserves of ${owed.toPrecision(4)}`;
    const remedy = 'Check the units of both, and list what backs no policy under shareholderAssets';
    throw new InputError('inconsistent', `${field}.assets`, `${sizes}, so they are not of one scale. ${remedy}`);
  }
}

function checkReinvestment({ reinvestment, assets, singleBond }: Fund, field: string): void {
  if (!reinvestment) return;
  if (singleBond) throw new InputError('inconsistent', `${field}.reinvestment`, 'is given beside singleBond');
  if (!assets)
    throw new InputError(
      'missing',
      `${field}.assets`,
      'is missing, but reinvestment is given. A new fund holds only its ladder',
    );
  const total = reinvestment === 'current' ? 1 : totalOf(reinvestment, ({ share }) => share);
  if (Math.abs(total - 1) > 1e-9)
    throw new InputError(
      'inconsistent',
      `${field}.reinvestment`,
      `has shares that add up to ${Number(total.toPrecision(10))}, expected 1`,
    );
}

function checkVintages(fund: Fund, field: string): void {
  const { profitSharingReserve, profitReserveYears } = fund;
  if (profitReserveYears === undefined || !profitSharingReserve) return;
  if (typeof profitSharingReserve === 'object' && openingVintages(fund).length <= profitReserveYears) return;
  const problem = `must be a list of at most ${profitReserveYears} vintages, newest first, since profitReserveYears is set`;
  throw new InputError('inconsistent', `${field}.profitSharingReserve`, problem);
}

export function* checkConsistency(fund: Fund, field: string): Steps<void> {
  checkLapses(fund, field);
  for (const [index, unitFund] of fund.unitFunds?.entries() ?? []) checkUnitFund(unitFund, index, fund, field);
  const sections = yield* findSections(fund, field);
  if (!sections.some(({ list, size }) => size > 0 && list !== 'costs'))
    throw new InputError('missing', field, 'has no policies. Give modelPoints, annuities or another of its lists');
  if (openingVintages(fund).some(Boolean) && !sections.some(({ plan }) => plan.isCredited))
    throw new InputError('inconsistent', `${field}.profitSharingReserve`, 'is given, but no policy shares profit');
  checkAssets(fund, field);
  checkReinvestment(fund, field);
  checkVintages(fund, field);
}
