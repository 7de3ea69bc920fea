// What must hold between a fund's fields.
import { InputError } from '../../core/errors.js';
import { bookValueOf } from '../assets/holdings.js';
import { deathRateFinder, openingVintages, owedToday, weightIn } from './fund-terms.js';
import type { SavingsFund } from './specification.js';

function checkModelPoints(fund: SavingsFund, field: string): void {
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
  for (const [index, point] of fund.modelPoints.entries()) {
    const name = (key: string): string => `${field}.modelPoints[${index}].${key}`;
    const need = (key: keyof typeof point, because: string): void => {
      if (point[key] === undefined) throw new InputError('missing', name(key), `is missing, but ${because}`);
    };
    if (point.laterGuaranteedRate !== undefined) need('guaranteeYears', 'a later guarantee is given');
    if (point.expensePerPolicy) need('count', 'an expense is given for each policy');
    if (fund.lapseTable && point.lapseRate === undefined) need('seniority', "the point follows the fund's lapse table");
    if (!mortality) {
      if (point.age === undefined) continue;
      throw new InputError('missing', `${field}.mortality`, `is missing, but ${name('age')} is given`);
    }
    need('age', 'the fund has a mortality table');
    if (tables.length > 1) need('sex', 'the fund has a mortality table for each sex');
    const age = point.age as number;
    const needed = Math.min(horizon, point.term ?? horizon);
    const covered = deathRatesOf(point).length;
    if (covered >= needed) continue;
    const born = generational ? ` for those born in ${(valuationYear as number) - age}` : '';
    const problem = `is ${age}, which needs death rates up to age ${age + needed - 1}, but the table has none at ${age + covered}`;
    throw new InputError('inconsistent', name('age'), problem + born);
  }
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

export function checkConsistency(fund: SavingsFund, field: string): void {
  const { dynamicLapse } = fund;
  if (dynamicLapse && dynamicLapse.saturation >= dynamicLapse.trigger) {
    const problem = `is ${dynamicLapse.saturation}, expected less than the trigger, ${dynamicLapse.trigger}`;
    throw new InputError('inconsistent', `${field}.dynamicLapse.saturation`, problem);
  }
  if (dynamicLapse && fund.management?.dynamicLapse) {
    throw new InputError('inconsistent', `${field}.dynamicLapse`, 'is given, but management.dynamicLapse replaces it');
  }
  checkModelPoints(fund, field);
  checkAssets(fund, field);
  checkVintages(fund, field);
}
