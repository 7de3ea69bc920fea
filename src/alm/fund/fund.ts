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
import { isSealed, seal } from '../../core/specification.js';
import { fundHoldingsSchema, holdingFields } from '../assets/holdings.js';
import { amountSchema, modelPointSchema } from '../products/savings/model-point.js';
import { checkConsistency } from './fund-checks.js';
import { managementSchema, secureManagement } from './management.js';
import { checkMortality, OLDEST_AGE } from './mortality.js';
import type { SavingsFund, SavingsFundInput } from './specification.js';

const LONGEST_HORIZON = 100;
const LONGEST_LADDER = 50;
const MOST_VINTAGES = 30;

function schema() {
  const share = decimal(0, 1);
  const weights = either(share, list(share, 1, LONGEST_HORIZON + 1));
  return fields({
    kind: kind('savingsFund'),
    horizon: wholeNumber(1, LONGEST_HORIZON),
    modelPoints: list(modelPointSchema()),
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

export function checkFund(value: unknown, field: string): SavingsFund {
  if (isSealed<SavingsFund>(value, 'savingsFund')) return value;
  const { mortality, management, ...rest } = parse(schema, value, field);
  const fund: SavingsFund = {
    ...rest,
    ...(mortality ? { mortality: checkMortality(mortality, `${field}.mortality`) } : {}),
    ...(management ? { management: secureManagement(management, `${field}.management`) } : {}),
  };
  checkConsistency(fund, field);
  return seal(fund);
}

/** A with-profit savings fund in run-off, under French accounting. */
export function savingsFund(input: SavingsFundInput): SavingsFund {
  return checkFund(input, 'fund');
}
