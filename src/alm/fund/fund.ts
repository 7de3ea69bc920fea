import {
  checkArgument,
  decimal,
  either,
  fields,
  flag,
  kind,
  leaf,
  list,
  nested,
  oneOf,
  optional,
  parse,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import { secureOwnCode } from '../../core/own-code.js';
import { checkRecords } from '../../core/records.js';
import { isSealed, seal } from '../../core/specification.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { ownCurrency } from '../assets/currency.js';
import { checkHoldings } from '../assets/holding-checks.js';
import { currencySchema } from '../assets/lines.js';
import { reinvestmentSchema } from '../assets/reinvestment.js';
import { unitFundSchema } from '../assets/unit-fund.js';
import { amountSchema } from '../products/policy.js';
import { PRODUCTS } from '../products/products.js';
import { modelPointSchema } from '../products/savings/model-point.js';
import { checkConsistency } from './fund-checks.js';
import { checkLapseTableByAge } from './lapse-table.js';
import { checkLifeMortality } from './life-tables.js';
import { type Management, managementSchema } from './management.js';
import { checkMortality, OLDEST_AGE, refuseUnusableTable } from './mortality.js';
import type {
  AnyFund,
  CombinedFunds,
  CombinedFundsInput,
  Fund,
  LifeFund,
  LifeFundInput,
  SavingsFund,
  SavingsFundInput,
} from './specification.js';

const LONGEST_HORIZON = 100;
const LONGEST_LADDER = 50;
const MOST_POINTS = 1_000_000;
const MOST_VINTAGES = 30;

const MOST_FUNDS = 20;

/** The products that a savings fund has. */
const OF_SAVINGS = ['modelPoints', 'costs'];

function productFields(names: readonly string[]) {
  const schemas = names.map((name) => {
    const { input } = PRODUCTS[name];
    return [name, optional('schema' in input ? input.schema() : list(fields(input.pointFields()), 0, MOST_POINTS))];
  });
  return Object.fromEntries(schemas) as object;
}

function commonFields() {
  const share = decimal(0, 1);
  const weights = either(share, list(share, 1, LONGEST_HORIZON + 1));
  const corridor = { trigger: decimal(-0.5, 0.5), saturation: decimal(-0.5, 0.5), maximum: share };
  return {
    mortality: optional(nested('a mortality table')),
    valuationYear: optional(wholeNumber(1900, 2300)),
    lapseTable: optional(list(share, 1, OLDEST_AGE + 1)),
    lapseTableByAge: optional(nested('a lapse table by age')),
    dynamicLapse: optional(fields({ ...corridor, fall: optional(fields(corridor)) })),
    competitorRate: optional(fields({ lastCreditedShare: share })),
    lastCreditedRate: optional(decimal(-0.2, 0.9)),
    expenseInflation: optional(decimal(-0.2, 0.3)),
    expensesFollowInflation: optional(flag()),
    currency: optional(currencySchema()),
    assets: optional(nested('an object')),
    shareholderAssets: optional(nested('an object')),
    reinvestment: optional(reinvestmentSchema()),
    allocation: fields({ equity: weights, property: optional(weights), cash: optional(weights) }),
    ladderYears: wholeNumber(1, LONGEST_LADDER),
    singleBond: optional(fields({ years: wholeNumber(1, LONGEST_LADDER), matchLadderShock: optional(flag()) })),
    participationRate: share,
    profitReserveRelease: decimal(0.01, 1),
    crediting: optional(oneOf('share', 'target')),
    profitSharingReserve: optional(either(amountSchema(), list(amountSchema(), 0, MOST_VINTAGES))),
    profitReserveYears: optional(wholeNumber(1, MOST_VINTAGES)),
    legalMinimum: optional(fields({ financial: share, technical: share, debitBalance: optional(amountSchema()) })),
    capitalisationReserve: optional(amountSchema()),
    capitalisationTaxRate: optional(decimal(0, 0.6)),
    latentLossProvision: optional(amountSchema()),
    marginPaidAt: withDefault(oneOf('market', 'book'), 'market'),
    management: optional(managementSchema()),
  };
}

function savingsSchema() {
  return fields({
    kind: kind('savingsFund'),
    horizon: wholeNumber(1, LONGEST_HORIZON),
    ...productFields(OF_SAVINGS),
    modelPoints: list(modelPointSchema(), 1, MOST_POINTS),
    ...commonFields(),
  });
}

function lifeSchema() {
  return fields({
    kind: kind('lifeFund'),
    horizon: wholeNumber(1, LONGEST_HORIZON),
    ...productFields(Object.keys(PRODUCTS)),
    ...commonFields(),
    mortalityTables: optional(leaf(isRecord, { text: 'mortality tables by name' })),
    unitFunds: optional(list(unitFundSchema(), 1, 50)),
    expenseTiming: optional(oneOf('arrears', 'advance')),
  });
}

type Tree = Record<string, unknown>;

/**
 * Checks a long list apart from the schema, which then sees only its first item. Anything else, such as a list that
 * is too long, is left to the schema. Returns the fields to give the schema, and those to put in its result.
 */
function* takeList(
  owner: unknown,
  key: string,
  shapeOf: Parameters<typeof checkRecords>[0],
  most: number,
  field: string,
): Steps<Tree[]> {
  const items = isPlainObject(owner) && owner[key];
  if (!Array.isArray(items) || items.length === 0 || items.length > most) return [{}, {}];
  const checked = yield* checkRecords(shapeOf, items, `${field}.${key}`);
  return [{ [key]: checked.slice(0, 1) }, { [key]: checked }];
}

function isPlainObject(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Tables, rules and code have checks of their own. */
function withCheckedParts(parsed: Tree, field: string): Tree {
  const checkTable = parsed.kind === 'lifeFund' ? checkLifeMortality : checkMortality;
  const checks: Record<string, ((value: never, field: string) => unknown) | undefined> = {
    mortality: checkTable,
    mortalityTables: (tables: Record<string, object>, own) =>
      Object.fromEntries(
        Object.entries(tables).map(([name, table]) => {
          const place = `${own}.${name}`;
          return [name, checkTable(checkArgument(nested('a mortality table'), table, place) as object, place)];
        }),
      ),
    lapseTableByAge: checkLapseTableByAge,
    unitFunds: (funds) => structuredClone(funds),
    management: (rules: Management, own) => secureOwnCode(rules, Object.keys(rules) as (keyof Management)[], own),
  };
  const entries = Object.entries(parsed).map(([key, value]) => {
    const check = checks[key] ?? PRODUCTS[key]?.secure;
    return [key, check ? check(value as never, `${field}.${key}`) : value];
  });
  return Object.fromEntries(entries);
}

/** A fund that does not say its kind is a savings fund, unless `usual` says otherwise. */
export function* checkFundInSteps(value: unknown, field: string, usual?: Fund['kind']): Steps<Fund> {
  const own = usual ?? (isPlainObject(value) && value.kind === 'lifeFund' ? 'lifeFund' : 'savingsFund');
  if (isSealed<Fund>(value, own)) return value;
  if (isPlainObject(value)) refuseUnusableTable(value.lapseTable, `${field}.lapseTable`);
  const given = isPlainObject(value) ? { ...value } : value;
  // A life fund takes all that a savings fund has.
  if (own === 'lifeFund' && isPlainObject(given) && given.kind === 'savingsFund') given.kind = own;
  const points = {};
  for (const [name, { input }] of Object.entries(PRODUCTS)) {
    if (!('pointFields' in input && (own === 'lifeFund' || OF_SAVINGS.includes(name)))) continue;
    const [first, all] = yield* takeList(given, name, input.pointFields, MOST_POINTS, field);
    if (isPlainObject(given)) Object.assign(given, first);
    Object.assign(points, all);
  }
  const parsed = own === 'lifeFund' ? parse(lifeSchema, given, field) : parse(savingsSchema, given, field);
  for (const owner of ['assets', 'shareholderAssets'] as const)
    if (parsed[owner]) parsed[owner] = yield* checkHoldings(parsed[owner], `${field}.${owner}`, owner === 'assets');
  const fund = { ...withCheckedParts(parsed, field), ...points } as Tree;
  fund.modelPoints ??= [];
  yield* checkConsistency(fund as never, field);
  return seal<Fund>(fund as never);
}

function combinedSchema() {
  const named = fields({
    name: text(),
    fund: nested('a fund'),
    ringFenced: optional(flag()),
    futureTransfers: optional(amountSchema()),
  });
  return fields({ kind: kind('combinedFunds'), funds: list(named, 1, MOST_FUNDS) });
}

function checkCombined(value: unknown, field: string): CombinedFunds {
  if (isSealed<CombinedFunds>(value, 'combinedFunds')) return value;
  const parsed = parse(combinedSchema, value, field);
  const funds = parsed.funds.map((named, index) => {
    const place = `${field}.funds[${index}]`;
    if (parsed.funds.findIndex(({ name }) => name === named.name) < index)
      throw new InputError('inconsistent', `${place}.name`, `is '${named.name}', as an earlier fund's is`);
    if (named.futureTransfers !== undefined && !named.ringFenced)
      throw new InputError('inconsistent', `${place}.futureTransfers`, 'is given, but the fund is not ring-fenced');
    if ((named.fund as AnyFund).kind === 'combinedFunds')
      throw new InputError('type', `${place}.fund`, 'is itself combined. List its funds here');
    return { ...named, fund: atOnce(checkFundInSteps(named.fund, `${place}.fund`)) as SavingsFund | LifeFund };
  });
  const years = new Set(funds.flatMap(({ fund }) => fund.valuationYear ?? []));
  if (years.size > 1)
    throw new InputError('inconsistent', `${field}.funds`, `have different valuation years: ${[...years].join(', ')}`);
  const currencies = new Set(funds.map(({ fund }) => ownCurrency(fund)));
  if (currencies.size > 1)
    throw new InputError('inconsistent', `${field}.funds`, `have different currencies: ${[...currencies].join(', ')}`);
  return seal({ ...parsed, funds });
}

export function checkFund(value: unknown, field: string): AnyFund {
  if (isPlainObject(value) && value.kind === 'combinedFunds') return checkCombined(value, field);
  return atOnce(checkFundInSteps(value, field)) as AnyFund;
}

/**
 * A with-profit savings fund in run-off, under French accounting.
 * @example
 * ```js
 * const savings = savingsFund({
 *   modelPoints: [{ reserve: 1000, guaranteedRate: 0.015, lapseRate: 0.05 }],
 *   horizon: 30,
 *   allocation: { equity: 0.05 },
 *   ladderYears: 20,
 *   participationRate: 0.9,
 *   profitReserveRelease: 0.5,
 * });
 * ```
 */
export function savingsFund(input: SavingsFundInput): SavingsFund {
  return atOnce(checkFundInSteps(input, 'fund', 'savingsFund')) as SavingsFund;
}

/**
 * A fund of savings, units, annuities, protection and other liabilities, with its reinsurance.
 * @example
 * ```js
 * const mixed = lifeFund({
 *   modelPoints: [{ reserve: 1000, guaranteedRate: 0.015, lapseRate: 0.05 }],
 *   unitLinked: [{ account: 400, fee: 0.008, lapseRate: 0.06 }],
 *   horizon: 30,
 *   allocation: { equity: 0.05 },
 *   ladderYears: 20,
 *   participationRate: 0.9,
 *   profitReserveRelease: 0.5,
 * });
 * ```
 */
export function lifeFund(input: LifeFundInput): LifeFund {
  return atOnce(checkFundInSteps(input, 'fund', 'lifeFund')) as LifeFund;
}

/**
 * An undertaking's funds, to be valued on the same paths.
 * @example
 * ```js
 * const insurer = combinedFunds({
 *   funds: [
 *     { name: 'general', fund },
 *     { name: 'pensions', fund: savingsFund({ ...fund, horizon: 20 }), ringFenced: true },
 *   ],
 * });
 * ```
 */
export function combinedFunds(input: CombinedFundsInput): CombinedFunds {
  return checkCombined(input, 'fund');
}
