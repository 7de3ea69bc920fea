import {
  decimal,
  either,
  fields,
  flag,
  kind,
  list,
  nested,
  oneOf,
  optional,
  parse,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { checkRecords } from '../../core/records.js';
import { isSealed, seal } from '../../core/specification.js';
import { atOnce, type Steps } from '../../core/turns.js';
import { fundHoldingsSchema, holdingFields, LINE_FIELDS, MOST_LINES } from '../assets/holdings.js';
import { amountSchema, modelPointFields, modelPointSchema } from '../products/savings/model-point.js';
import { checkConsistency } from './fund-checks.js';
import { managementSchema, secureManagement } from './management.js';
import { checkMortality, OLDEST_AGE, refuseUnusableTable } from './mortality.js';
import type { SavingsFund, SavingsFundInput } from './specification.js';

const LONGEST_HORIZON = 100;
const LONGEST_LADDER = 50;
const MOST_POINTS = 1_000_000;
const MOST_VINTAGES = 30;

function schema() {
  const share = decimal(0, 1);
  const weights = either(share, list(share, 1, LONGEST_HORIZON + 1));
  return fields({
    kind: kind('savingsFund'),
    horizon: wholeNumber(1, LONGEST_HORIZON),
    modelPoints: list(modelPointSchema(), 1, MOST_POINTS),
    mortality: optional(nested('a mortality table')),
    valuationYear: optional(wholeNumber(1900, 2300)),
    lapseTable: optional(list(share, 1, OLDEST_AGE + 1)),
    dynamicLapse: optional(fields({ trigger: decimal(-0.5, 0.5), saturation: decimal(-0.5, 0.5), maximum: share })),
    competitorRate: optional(fields({ lastCreditedShare: share })),
    lastCreditedRate: optional(decimal(-0.2, 0.9)),
    expenseInflation: optional(decimal(-0.2, 0.3)),
    expensesFollowInflation: optional(flag()),
    assets: optional(fundHoldingsSchema()),
    shareholderAssets: optional(fields(holdingFields())),
    allocation: fields({ equity: weights, property: optional(weights), cash: optional(weights) }),
    ladderYears: wholeNumber(1, LONGEST_LADDER),
    singleBond: optional(fields({ years: wholeNumber(1, LONGEST_LADDER), matchLadderShock: optional(flag()) })),
    participationRate: share,
    profitReserveRelease: decimal(0.01, 1),
    profitSharingReserve: optional(either(amountSchema(), list(amountSchema(), 0, MOST_VINTAGES))),
    profitReserveYears: optional(wholeNumber(1, MOST_VINTAGES)),
    legalMinimum: optional(fields({ financial: share, technical: share })),
    capitalisationReserve: optional(amountSchema()),
    marginPaidAt: withDefault(oneOf('market', 'book'), 'market'),
    management: optional(managementSchema()),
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
  if (!Array.isArray(items) || items.length < 2 || items.length > most) return [{}, {}];
  const checked = yield* checkRecords(shapeOf, items, `${field}.${key}`);
  return [{ [key]: checked.slice(0, 1) }, { [key]: checked }];
}

function isPlainObject(value: unknown): value is Tree {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function* checkFundInSteps(value: unknown, field: string): Steps<SavingsFund> {
  if (isSealed<SavingsFund>(value, 'savingsFund')) return value;
  if (isPlainObject(value)) refuseUnusableTable(value.lapseTable, `${field}.lapseTable`);
  const [short, points] = yield* takeList(value, 'modelPoints', modelPointFields, MOST_POINTS, field);
  const given = isPlainObject(value) ? { ...value, ...short } : value;
  const lines = { assets: {}, shareholderAssets: {} };
  for (const owner of ['assets', 'shareholderAssets'] as const) {
    for (const [key, shapeOf] of Object.entries(LINE_FIELDS)) {
      if (!(isPlainObject(given) && isPlainObject(given[owner]))) continue;
      const [first, all] = yield* takeList(given[owner], key, shapeOf, MOST_LINES, `${field}.${owner}`);
      given[owner] = { ...given[owner], ...first };
      Object.assign(lines[owner], all);
    }
  }
  const { mortality, management, ...rest } = parse(schema, given, field);
  Object.assign(rest.assets ?? {}, lines.assets);
  Object.assign(rest.shareholderAssets ?? {}, lines.shareholderAssets);
  const fund: SavingsFund = {
    ...rest,
    ...points,
    ...(mortality ? { mortality: checkMortality(mortality, `${field}.mortality`) } : {}),
    ...(management ? { management: secureManagement(management, `${field}.management`) } : {}),
  };
  yield* checkConsistency(fund, field);
  return seal(fund);
}

export function checkFund(value: unknown, field: string): SavingsFund {
  return atOnce(checkFundInSteps(value, field));
}

/** A with-profit savings fund in run-off, under French accounting. */
export function savingsFund(input: SavingsFundInput): SavingsFund {
  return checkFund(input, 'fund');
}
