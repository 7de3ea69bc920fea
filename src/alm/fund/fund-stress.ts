// What a stress of a whole undertaking means for each of its funds.

import { InputError } from '../../core/errors.js';
import type { Stress, StressInput } from '../../core/stress.js';
import { ownCurrency } from '../assets/currency.js';
import { totalOf } from '../assets/holdings.js';
import { linesHeldBy } from '../assets/look-through.js';
import { sectionsOf } from '../products/sections.js';
import { type AnyFund, type Fund, singleFunds } from './specification.js';

/** How many items one fund has in each of a stress's lists. Those of combined funds follow each other. */
const COUNTS = {
  bondLines: (fund: Fund): number => totalOf(linesHeldBy(fund), ({ bonds }) => bonds.length),
  unitBonds: ({ unitFunds }: Fund): number => unitFunds?.length ?? 0,
};

function checkPoints(fund: Fund, list: string, indices: readonly number[] = [], field: string): void {
  const size = sectionsOf(fund).find((section) => section.list === list)?.size ?? 0;
  const last = indices.at(-1) ?? -1;
  if (last >= size) throw new InputError('inconsistent', field, `names point ${last}, but the fund has ${size}`);
}

/** Refuses a stress, called `field`, that names points or lines which the fund does not have. */
export function checkStressOn(fund: AnyFund, stress: StressInput, field: string): void {
  const funds = singleFunds(fund);
  const names: (string | undefined)[] =
    fund.kind === 'combinedFunds' ? fund.funds.map(({ name }) => name) : [undefined];
  for (const currency in stress.currencies) {
    if (!/^[A-Z]{3}$/.test(currency) || currency === ownCurrency(funds[0]))
      throw new InputError(
        'inconsistent',
        `${field}.currencies.${currency}`,
        'is not the three capital letters of a foreign currency',
      );
  }
  if (stress.modelPoints) {
    if (fund.kind === 'combinedFunds')
      throw new InputError(
        'inconsistent',
        `${field}.modelPoints`,
        'does not say which of the combined funds. Give points',
      );
    checkPoints(fund, 'modelPoints', stress.modelPoints, `${field}.modelPoints`);
  }
  for (const [at, { fund: name, list, indices }] of stress.points?.entries() ?? []) {
    const [own, place] = [funds[names.indexOf(name)], `${field}.points[${at}]`];
    if (!own) {
      const expected = names[0] === undefined ? 'but there is only one fund' : `expected one of ${names.join(', ')}`;
      throw new InputError(
        'inconsistent',
        `${place}.fund`,
        `is ${name === undefined ? 'missing' : `'${name}'`}, ${expected}`,
      );
    }
    const lists = [...new Set(sectionsOf(own).flatMap((section) => (section.size > 0 ? section.list : [])))];
    if (!lists.includes(list))
      throw new InputError('inconsistent', `${place}.list`, `is '${list}', but the fund has ${lists.join(', ')}`);
    checkPoints(own, list, indices, `${place}.indices`);
  }
  for (const [key, items] of [
    ['bondLines', 'bond lines'],
    ['unitBonds', 'listed unit funds'],
  ] as const) {
    const [given, count] = [stress[key], totalOf(funds, COUNTS[key])];
    if (given && given.length !== count)
      throw new InputError(
        'inconsistent',
        `${field}.${key}`,
        `has ${given.length} items, expected one for each of ${count} ${items}`,
      );
  }
}

const known = /* @__PURE__ */ new WeakMap<Stress, WeakMap<AnyFund, Stress[]>>();

/** For each fund, the stress with only its own points and lines. The same stress always gives the same objects. */
export function stressByFund<Given extends Stress>(fund: AnyFund, stress: Given): readonly Given[] {
  if (fund.kind !== 'combinedFunds') return [stress];
  const byFund = known.get(stress) ?? new WeakMap();
  known.set(stress, byFund);
  if (byFund.has(fund)) return byFund.get(fund) as Given[];
  const funds = singleFunds(fund);
  const parts = fund.funds.map(({ name }, index) => {
    const sliced = (key: keyof typeof COUNTS) => {
      const first = totalOf(funds.slice(0, index), COUNTS[key]);
      return stress[key] && { [key]: stress[key].slice(first, first + COUNTS[key](funds[index])) };
    };
    const points = stress.points?.flatMap(({ fund: own, ...selection }) => (own === name ? selection : []));
    return { ...stress, ...sliced('bondLines'), ...sliced('unitBonds'), ...(points && { points }) };
  });
  byFund.set(fund, parts);
  return parts;
}
