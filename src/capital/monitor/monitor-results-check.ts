// The check of another system's figures: each alone, and each result against the base.
import {
  decimal,
  either,
  fields,
  finite,
  list,
  numberIn,
  optional,
  type Schema,
  show,
  text,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { LINES_OF_BUSINESS } from '../../core/lines-of-business.js';
import type { UnmonitoredRisks } from '../../monitoring/monitor.js';
import type { FundFigures } from '../../standard-formula/fund-figures.js';
import { exposureSchema } from '../../standard-formula/modules/counterparty.js';
import { amountsByPath, type MonitorFigures } from './monitor-figures.js';
import { shockNames } from './monitor-setup.js';

/** The fields of a valuation, and those that the base adds from the accounts. */
export function figureFields() {
  const positive = numberIn(0, Infinity);
  const amountOf = (value: Schema<number>) => either(value, fields({ value, standardError: positive }));
  const [amount, held] = [amountOf(finite()), amountOf(positive)];
  const anyOf = (names: readonly string[], item: Schema) =>
    fields(Object.fromEntries(names.map((name) => [name, optional(item)])));
  const business = fields({
    bestEstimates: anyOf(
      LINES_OF_BUSINESS.filter((line) => line !== 'withProfit'),
      amount,
    ),
    recoverables: anyOf(LINES_OF_BUSINESS, amount),
    unitLinkedPremiums: held,
    nonLifePremiums: held,
    unitLinkedExpenses: held,
    capitalAtRisk: held,
    charges: anyOf(['disability', 'revision', 'health', 'nonLife'], held),
    reinsurers: list(exposureSchema(held, amount), 0),
  });
  const valued = {
    assets: held,
    bestEstimate: amount,
    discretionaryBenefits: amount,
    losses: anyOf(shockNames(), fields({ gross: amount, net: amount })),
    business: optional(business),
  };
  const accounts = { bookNetAssets: finite(), profitSharingReserve: positive, premiums: positive };
  const fund = fields({
    name: text(),
    ...valued,
    ...accounts,
    riskMarginShare: amountOf(decimal(0, 1)),
    futureTransfers: amount,
  });
  return { figures: { ...valued, riskMargin: held, ringFenced: optional(list(fund, 0)) }, accounts };
}

/** `ringFenced.0.assets` as a message names it. */
const fieldOf = (path: string): string => path.replace(/\.(\d+)/g, '[$1]');

/** The base is the whole undertaking, so it must hold whatever its parts do. */
export function requireWhole(given: MonitorFigures, base: FundFigures): void {
  const funds = base.ringFenced ?? [];
  const whole = amountsByPath({ losses: base.losses, business: base.business });
  for (const [index, { losses, business }] of (given.ringFenced ?? []).entries()) {
    const own = amountsByPath({ losses, business: business && { ...business, reinsurers: [] } });
    const stray = Object.keys(own).find((path) => !whole[path]);
    if (stray) throw new InputError('missing', `base.${stray}`, `is missing, but base.ringFenced[${index}] has it`);
    if (funds.findIndex(({ name }) => name === funds[index].name) < index)
      throw new InputError('inconsistent', `base.ringFenced[${index}].name`, `repeats ${show(funds[index].name)}`);
  }
  const wholes = { assets: base.assets, premiums: base.premiums, riskMarginShare: 1 };
  for (const [key, most] of Object.entries(wholes)) {
    const total = funds.reduce((sum, fund) => sum + fund[key as keyof typeof wholes], 0);
    if (total > most * (1 + 1e-9))
      throw new InputError(
        'inconsistent',
        'base.ringFenced',
        `has ${key} of ${total} in all, above the whole's ${most}`,
      );
  }
  for (const [index, { business, premiums }] of [base, ...funds].entries()) {
    if (!business || business.unitLinkedPremiums + business.nonLifePremiums <= premiums * (1 + 1e-9)) continue;
    const field = index === 0 ? 'base.premiums' : `base.ringFenced[${index - 1}].premiums`;
    throw new InputError('inconsistent', field, `is ${premiums}, less than its unit-linked and non-life parts`);
  }
}

/** Figures are matched by their places, so a result must list the base's funds and treaties, in the same order. */
export function requireLikeBase(
  result: MonitorFigures,
  base: MonitorFigures,
  unmonitored: UnmonitoredRisks,
  field: string,
): void {
  const namesOf = ({
    business,
    ringFenced = [],
  }: Partial<Pick<MonitorFigures, 'business' | 'ringFenced'>>): string[] => [
    ...(business?.reinsurers ?? []).map(({ name }) => name),
    ...ringFenced.flatMap((fund) => [fund.name, ...namesOf(fund)]),
  ];
  const [own, expected] = [result, base].map((figures) => JSON.stringify(namesOf(figures)));
  if (own !== expected)
    throw new InputError('inconsistent', field, `has the reinsurers and funds ${own}, expected ${expected} as in base`);
  const [given, needed] = [result, base].map(({ losses, business, ringFenced }) =>
    Object.keys(amountsByPath({ losses, business, ringFenced }))
      .map((path) => path.replace(/\.(gross|net)$/, ''))
      .filter((path) => !shockNames().some((shock) => unmonitored[shock] && path.endsWith(`losses.${shock}`))),
  );
  const extra = given.find((path) => !needed.includes(path));
  if (extra) throw new InputError('missing', `base.${fieldOf(extra)}`, `is missing, but ${field} has it`);
  const absent = needed.find((path) => !given.includes(path));
  if (!absent) return;
  const advice = absent.includes('losses.') ? 'Give it, or list it in unmonitored' : 'The base has it';
  throw new InputError('missing', `${field}.${fieldOf(absent)}`, `is missing. ${advice}`);
}
