// What must hold between a fund's fields.

import { InputError } from '../../core/errors.js';
import { inSlices, type Steps } from '../../core/turns.js';
import { bookValueOf } from '../assets/holdings.js';
import type { ModelPoint } from '../products/savings/model-point.js';
import { deathRateFinder, openingVintages, owedToday, pointTotalsInSteps, weightIn } from './fund-terms.js';
import type { SavingsFund } from './specification.js';

function* checkModelPoints(fund: SavingsFund, field: string): Steps<void> {
  const { mortality, horizon, valuationYear } = fund;
  const tables = !mortality ? [] : 'kind' in mortality ? [mortality] : Object.values(mortality);
  const generational = tables.some((table) => table.kind === 'generationalTable');
  if (generational && valuationYear === undefined) {
    throw new InputError(
      'missing',
      `${field}.valuationYear`,
      'is missing, but a generational table needs years of birth',
    );
  }
  const deathRatesOf = deathRateFinder(fund);
  const name = (index: number, key: string): string => `${field}.modelPoints[${index}].${key}`;
  const missing = (index: number, key: string, because: string): InputError =>
    new InputError('missing', name(index, key), `is missing, but ${because}`);
  const checkPoint = (point: ModelPoint, index: number): void => {
    const { age, lapseRate, canSurrender } = point;
    if (point.laterGuaranteedRate !== undefined && point.guaranteeYears === undefined)
      throw missing(index, 'guaranteeYears', 'a later guarantee is given');
    if (point.expensePerPolicy && point.count === undefined)
      throw missing(index, 'count', 'an expense is given for each policy');
    if (fund.lapseTable && lapseRate === undefined && canSurrender !== false && point.seniority === undefined) {
      throw missing(index, 'seniority', "the point follows the fund's lapse table");
    }
    if (canSurrender === false && (lapseRate || point.dynamicLapseRate)) {
      const key = lapseRate ? 'lapseRate' : 'dynamicLapseRate';
      throw new InputError('inconsistent', name(index, key), `is ${point[key]}, but canSurrender is false`);
    }
    if (!mortality) {
      if (age === undefined) return;
      throw new InputError('missing', `${field}.mortality`, `is missing, but ${name(index, 'age')} is given`);
    }
    if (age === undefined) throw missing(index, 'age', 'the fund has a mortality table');
    if (tables.length > 1 && point.sex === undefined)
      throw missing(index, 'sex', 'the fund has a mortality table for each sex');
    const needed = Math.min(horizon, point.term ?? horizon);
    const covered = deathRatesOf(point).length;
    if (covered >= needed) return;
    const born = generational ? ` for those born in ${(valuationYear as number) - age}` : '';
    const problem = `is ${age}, which needs death rates up to age ${age + needed - 1}, but the table has none at ${age + covered}`;
    throw new InputError('inconsistent', name(index, 'age'), problem + born);
  };
  yield* inSlices(fund.modelPoints.length, (first, end) => {
    for (let index = first; index < end; index++) checkPoint(fund.modelPoints[index], index);
  });
}

function checkAssets(fund: SavingsFund, field: string): void {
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
  if (!assets.ladder && (book < owed / 2 || book > 2 * owed)) {
    const sizes = `have a book value of ${book.toPrecision(4)} against reserves of ${owed.toPrecision(4)}`;
    const remedy = 'Check the units of both, and list what backs no policy under shareholderAssets';
    throw new InputError('inconsistent', `${field}.assets`, `${sizes}, so they are not of one scale. ${remedy}`);
  }
}

function checkVintages(fund: SavingsFund, field: string): void {
  const { profitSharingReserve, profitReserveYears } = fund;
  if (profitReserveYears === undefined || !profitSharingReserve) return;
  if (typeof profitSharingReserve === 'object' && openingVintages(fund).length <= profitReserveYears) return;
  const problem = `must be a list of at most ${profitReserveYears} vintages, newest first, since profitReserveYears is set`;
  throw new InputError('inconsistent', `${field}.profitSharingReserve`, problem);
}

export function* checkConsistency(fund: SavingsFund, field: string): Steps<void> {
  const { dynamicLapse } = fund;
  if (dynamicLapse && dynamicLapse.saturation >= dynamicLapse.trigger) {
    const problem = `is ${dynamicLapse.saturation}, expected less than the trigger, ${dynamicLapse.trigger}`;
    throw new InputError('inconsistent', `${field}.dynamicLapse.saturation`, problem);
  }
  if (dynamicLapse && fund.management?.dynamicLapse) {
    throw new InputError('inconsistent', `${field}.dynamicLapse`, 'is given, but management.dynamicLapse replaces it');
  }
  yield* checkModelPoints(fund, field);
  yield* pointTotalsInSteps(fund);
  checkAssets(fund, field);
  checkVintages(fund, field);
}
