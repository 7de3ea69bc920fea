// A business plan, as users describe it, and its checks.
import { checkStressOn, firstHorizon } from '../../alm/door.js';
import {
  decimal,
  either,
  fields,
  finite,
  flag,
  list,
  nested,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  text,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { dateSchema } from '../../core/dates.js';
import { InputError, renamed } from '../../core/errors.js';
import { checkStress, type Stress, type StressInput } from '../../core/stress.js';
import { amount } from '../../standard-formula/forms.js';
import { checkSymmetricAdjustment } from '../../standard-formula/modules/equity.js';
import { rulesInForce } from '../../standard-formula/rules/rules.js';
import { type StandardFormulaScrOptions, standardFormulaOptionFields } from '../standard/standard-formula-scr.js';
import type { CheckedInputs } from './calculations.js';
import { checkNewBusiness, type NewBusiness, newBusinessSchema } from './new-business.js';
import { checkDebt, type PlannedDebt, rulesIn } from './undertaking-year.js';

/** A number for every year, or one for each from year 1 with the last repeating. */
export type ByYear = number | readonly number[];

/** One course of events over the years of a plan. */
export interface PlanScenario {
  /** What results call it. No two may have the same. */
  readonly name: string;
  /** One for each year, applied as it starts, as in `projectFund`. Years past the last have none. */
  readonly stresses?: readonly StressInput[];
  /** Of the equity shock at each year's end, as a decimal. Today's by default. */
  readonly symmetricAdjustment?: ByYear;
  /** Multiplies the volume of all new business. 1 by default. */
  readonly sales?: ByYear;
}

/** Give `amounts` or `payoutRatio`. A dividend is declared at a closing, where it leaves tier 1, and is paid at the next. */
export interface DividendPolicy {
  /** The dividend planned at each closing, in money. */
  readonly amounts?: ByYear;
  /** The share of the year's profit after tax. */
  readonly payoutRatio?: number;
  /** A dividend is cut as far as is needed to keep the SCR ratio at this. 1 by default. */
  readonly minimumRatio?: number;
}

/** Which scenario to scale up, and until what. */
export interface ReverseStressOptions {
  /** The name of one of the plan's scenarios. */
  readonly scenario: string;
  /** The ratio to watch. `'scrRatio'` by default. */
  readonly ratio?: 'scrRatio' | 'mcrRatio';
  /** A ratio below this is a breach: 1.5 is 150%. 1 by default. */
  readonly limit?: number;
  /** Where the search gives up. 5 by default. */
  readonly largestMultiple?: number;
  /** How closely the multiple is found. 0.01 by default. */
  readonly tolerance?: number;
}

/** A business plan, with the options of `standardFormulaScr` for each of its closings. */
export interface ProjectPlanOptions extends StandardFormulaScrOptions {
  /** The plan's length: from 1 to 10, and less than the fund's horizon. */
  readonly years: number;
  /** Such as `'2025-12-31'`. With it, rules that are the law change as the law does. */
  readonly valuationDate?: string;
  /** By default there is one, `'central'`, with no stress. */
  readonly scenarios?: readonly PlanScenario[];
  /** What is sold at each year's end. Nothing by default. */
  readonly newBusiness?: readonly NewBusiness[];
  /** On each year's statutory profit. By default the rate of the undertaking's `deferredTax`, or else 0. */
  readonly taxRate?: number;
  /** None by default. */
  readonly dividends?: DividendPolicy;
  /** The loans whose interest, issue or repayment falls within the plan. */
  readonly debt?: readonly PlannedDebt[];
  /** As in `projectFund`, but true by default. */
  readonly keepExtrapolation?: boolean;
  /** Finds the smallest multiple of a scenario that breaches a limit in any year. */
  readonly reverseStress?: ReverseStressOptions;
}

/** Each list has an item for every year. `field` is how errors name it. */
export interface CheckedScenario {
  readonly name: string;
  readonly field: string;
  readonly stresses: readonly Stress[];
  readonly symmetricAdjustments: readonly number[];
  readonly sales: readonly number[];
}

const LONGEST_PLAN = 10;

function optionsSchema() {
  const byYear = (item: ReturnType<typeof finite>) => optional(either(item, list(item, 1, LONGEST_PLAN)));
  const scenario = fields({
    name: text(),
    stresses: optional(list(nested('a stress'), 0, LONGEST_PLAN)),
    symmetricAdjustment: byYear(finite()),
    sales: byYear(numberIn(0, 100)),
  });
  const debt = fields({
    amount: amount(),
    interestRate: decimal(-0.05, 0.5),
    tier: optional(oneOf('restrictedTier1', 'tier2', 'tier3')),
    issueYear: optional(wholeNumber(0, LONGEST_PLAN)),
    repaymentYear: optional(wholeNumber(1, 100)),
  });
  const reverseStress = fields({
    scenario: text(),
    ratio: withDefault(oneOf('scrRatio', 'mcrRatio'), 'scrRatio'),
    limit: withDefault(decimal(0, 20), 1),
    largestMultiple: withDefault(positive(100), 5),
    tolerance: withDefault(numberIn(1e-6, 1), 0.01),
  });
  const dividends = {
    amounts: byYear(amount()),
    payoutRatio: optional(decimal(0, 2)),
    minimumRatio: optional(decimal(0, 20)),
  };
  return fields({
    years: wholeNumber(1, LONGEST_PLAN),
    valuationDate: optional(dateSchema()),
    scenarios: withDefault(list(scenario, 1, 50), [{ name: 'central' }]),
    newBusiness: withDefault(list(newBusinessSchema(), 0, 100), []),
    taxRate: optional(decimal(0, 1)),
    dividends: optional(fields(dividends)),
    debt: withDefault(list(debt, 0, 100), []),
    keepExtrapolation: withDefault(flag(), true),
    reverseStress: optional(reverseStress),
    ...standardFormulaOptionFields(),
  });
}

function fail(field: string, problem: string): never {
  throw new InputError('inconsistent', field, problem);
}

function everyYear(value: ByYear, years: number, field: string): number[] {
  const given = [value].flat();
  if (given.length > years) fail(field, `has ${given.length} years, but the plan has ${years}`);
  return Array.from({ length: years }, (_, year) => given[Math.min(year, given.length - 1)]);
}

function checkScenario(
  { name, stresses = [], symmetricAdjustment, sales = 1 }: Omit<PlanScenario, 'stresses'> & { stresses?: unknown[] },
  field: string,
  inputs: CheckedInputs,
  { years, valuationDate }: Pick<ProjectPlanOptions, 'years' | 'valuationDate'>,
): CheckedScenario {
  if (stresses.length > years) fail(`${field}.stresses`, `has ${stresses.length} years, but the plan has ${years}`);
  const adjustments = everyYear(
    symmetricAdjustment ?? inputs.symmetricAdjustment,
    years,
    `${field}.symmetricAdjustment`,
  );
  try {
    for (const [at, own] of adjustments.entries())
      checkSymmetricAdjustment(own, rulesIn(inputs.rules, valuationDate, at + 1));
  } catch (error) {
    throw renamed(error, (inner) => `${field}.${inner}`);
  }
  const checked = adjustments.map((_, at) => checkStress(stresses[at] ?? {}, `${field}.stresses[${at}]`));
  for (const [at, { modelPoints, points, currencies }] of checked.entries())
    checkStressOn(inputs.fund, { modelPoints, points, currencies }, `${field}.stresses[${at}]`);
  return {
    name,
    field,
    stresses: checked,
    symmetricAdjustments: adjustments,
    sales: everyYear(sales, years, `${field}.sales`),
  };
}

/** Refuses the inputs that hold for today alone. */
function requireProjectable({ undertaking: { transitional }, riskMargin }: CheckedInputs): void {
  const refuse = (field: string, remedy: string): never =>
    fail(field, `holds for today alone, so a plan cannot use it. ${remedy}`);
  if (transitional && 'deduction' in transitional)
    refuse('undertaking.transitional.deduction', 'Give initial and year');
  if (riskMargin.scrs?.some(Boolean)) refuse('riskMargin.scrs', 'Give a runOff');
}

export function checkPlan(options: unknown, inputs: CheckedInputs) {
  const checked = parse(optionsSchema, options, '');
  const { years, valuationDate, dividends = { amounts: 0 }, reverseStress } = checked;
  const { rules, fund, undertaking } = inputs;
  if (years >= firstHorizon(fund))
    fail('years', `is ${years}, expected fewer than fund.horizon, ${firstHorizon(fund)}`);
  const law = valuationDate && rules.isLaw && rulesInForce(valuationDate < '2016' ? '2016-01-01' : valuationDate);
  if (law && law.name !== rules.name)
    fail('rules', `are ${rules.name}, but those in force on ${valuationDate} are ${law.name}`);
  requireProjectable(inputs);
  checkDebt(checked.debt, undertaking, years);
  if ((dividends.amounts === undefined) === (dividends.payoutRatio === undefined))
    fail('dividends', 'needs exactly one of amounts and payoutRatio');
  const names = checked.scenarios.map(({ name }) => name);
  const scenarios = checked.scenarios.map((scenario, at) => {
    if (names.indexOf(scenario.name) < at)
      fail(`scenarios[${at}].name`, `is '${scenario.name}', as an earlier one's is`);
    return checkScenario(scenario, `scenarios[${at}]`, inputs, checked);
  });
  if (reverseStress && !names.includes(reverseStress.scenario))
    fail('reverseStress.scenario', `is '${reverseStress.scenario}', expected one of ${names.join(', ')}`);
  const { amounts = 0, payoutRatio = 0, minimumRatio = 1 } = dividends as DividendPolicy;
  return {
    ...checked,
    scenarios,
    newBusiness: checked.newBusiness.map((business, at) => {
      const field = `newBusiness[${at}]`;
      const volumes = everyYear(business.volumes ?? 1, years, `${field}.volumes`);
      return { ...checkNewBusiness(business as NewBusiness, fund, field), volumes };
    }),
    taxRate: checked.taxRate ?? undertaking.deferredTax?.rate ?? 0,
    dividends: { amounts: everyYear(amounts, years, 'dividends.amounts'), payoutRatio, minimumRatio },
  };
}

export type Plan = ReturnType<typeof checkPlan>;
