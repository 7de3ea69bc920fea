// What a plan and a search share: a run of full calculations, and the choice of one fund among several.
import {
  type AnyFund,
  checkFund,
  checkFundInputs,
  type Fund,
  fundInputFields,
  type PrecisionRecord,
} from '../../alm/door.js';
import { fields, optional, parse } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Seed } from '../../core/run.js';
import { logPricesOf } from '../../curves/log-prices.js';
import type { SamplingRecord } from '../../math/sampling.js';
import type { AnyMarketModel } from '../../models/market-model.js';
import { undertakingSchema } from '../../standard-formula/economic-position.js';
import type { ClosingInputs } from '../closing/closing.js';
import { riskMarginBasisSchema } from '../standard/fund-risk-margin.js';
import { checkRuleInputs, ruleInputFields } from '../standard/market-shocks.js';
import { briefCalculation, type Calculated, type CheckedOptions } from './brief-calculation.js';

export type CheckedInputs = Required<ClosingInputs>;

/** What a plan and a search say beside their figures. `paths` are those of each calculation. */
export interface PlanningRecord extends SamplingRecord, Pick<PrecisionRecord, 'precision'> {
  /** How many full calculations were made. */
  readonly calculations: number;
  /** The risks that the SCR leaves out, since no input gives them. */
  readonly notCovered: readonly string[];
  /** What was taken for granted, in words. */
  readonly assumptions: readonly string[];
  /** What casts doubt on a figure, in words. */
  readonly warnings: readonly string[];
}

function inputsSchema() {
  const rest = { undertaking: optional(undertakingSchema()), riskMargin: optional(riskMarginBasisSchema()) };
  return fields({ ...fundInputFields(), ...ruleInputFields(), ...rest });
}

export function checkPlanningInputs(inputs: unknown): CheckedInputs {
  const given = parse(inputsSchema, inputs, '');
  const { undertaking = {}, riskMargin = {} } = given;
  return { ...checkFundInputs(given), ...checkRuleInputs(given), undertaking, riskMargin };
}

const distinct = (lines: readonly (string | false | undefined)[]): string[] => [
  ...new Set(lines.filter((line) => typeof line === 'string')),
];

/** Runs full calculations under one progress count, and keeps what their results say of themselves. */
export class Calculations {
  private readonly records: Calculated['record'][] = [];

  /** The total that progress reports grows once more than `expected` are needed. */
  constructor(
    private readonly options: CheckedOptions,
    private readonly expected: number,
  ) {}

  async run(inputs: ClosingInputs, seed: Seed = this.options.seed): Promise<Calculated> {
    const [before, { onProgress, paths }] = [this.records.length, this.options];
    const calculated = await briefCalculation(inputs, {
      ...this.options,
      seed,
      onProgress: (done, total) =>
        onProgress?.(Math.round((before + done / total) * paths), Math.max(this.expected, before + 1) * paths),
    });
    this.records.push(calculated.record);
    return calculated;
  }

  /** Ends the progress count. Assumptions and warnings are the caller's, since only it knows which results it shows. */
  record(assumptions: readonly (string | false)[], warnings: readonly (string | false)[]): PlanningRecord {
    const { records, options } = this;
    const total = Math.max(this.expected, records.length) * options.paths;
    if (records.length < this.expected) options.onProgress?.(total, total);
    return {
      ...records[0],
      calculations: records.length,
      notCovered: distinct(records.flatMap(({ notCovered }) => notCovered)),
      assumptions: distinct(assumptions),
      warnings: distinct(warnings),
    };
  }
}

/** The place of the fund that `field` names. One fund alone needs no name. */
export function fundIndex(fund: AnyFund, name: string | undefined, field: string): number {
  const names = fund.kind === 'combinedFunds' ? fund.funds.map((named) => named.name) : [];
  if (name === undefined && names.length <= 1) return 0;
  if (name === undefined) throw new InputError('missing', field, `is missing, expected one of ${names.join(', ')}`);
  if (names.includes(name)) return names.indexOf(name);
  const expected = names.length > 0 ? `expected one of ${names.join(', ')}` : 'but there is only one fund';
  throw new InputError('inconsistent', field, `is '${name}', ${expected}`);
}

/** The undertaking's funds with these in their places, checked. */
export function withFunds(fund: AnyFund, funds: readonly Fund[]): AnyFund {
  if (fund.kind !== 'combinedFunds') return checkFund(funds[0], 'fund');
  return checkFund({ ...fund, funds: fund.funds.map((named, at) => ({ ...named, fund: funds[at] })) }, 'fund');
}

/** For each whole year from 0, as far as the longest ladder that is asked for. */
export function logPricesTo({ rates }: AnyMarketModel, { ladderYears, singleBond }: Fund, years = 0): number[] {
  const logPrices = logPricesOf(rates.curve);
  return Array.from({ length: 1 + Math.max(ladderYears, singleBond?.years ?? 0, years) }, (_, year) => logPrices(year));
}
