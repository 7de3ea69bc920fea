// What a reader must be told and no result knows: the currency, the unit, the limits and the last closing.
import { leaf, nested, oneOf, optional } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import type { ScenarioReport } from '../models/scenarios/scenario-report.js';
import { limitsSchema } from '../monitoring/reading.js';
import type { Fields } from './data.js';
import { type AmountUnit, type Money, UNIT_SIZES } from './money.js';
import type { Position } from './position/position.js';

/** The ratios that the undertaking means to stay above. The law's 100% applies in any case. */
export interface RatioLimits {
  /** For eligible own funds over the SCR: 1.5 is 150%. */
  readonly scrRatio?: number;
  /** For eligible own funds over the MCR: 2 is 200%. */
  readonly mcrRatio?: number;
}

/** The last closing, where only its main figures are to hand. */
export interface PriorFigures {
  /** Such as `'2024-12-31'`. */
  readonly valuationDate?: string;
  /** Those eligible for the SCR, in units of the currency. */
  readonly eligibleOwnFunds: number;
  /** In units of the currency. */
  readonly scr: number;
}

/** How text and HTML state a result. None of it changes a figure. */
export interface ReportBasis {
  /** That of the inputs' amounts, such as `'EUR'`. Nothing is converted. Without one, the report says that it is not stated. */
  readonly currency?: string;
  /** Of displayed amounts. By default it suits the size of the result. */
  readonly unit?: AmountUnit;
  /** What the ratios are judged against. */
  readonly limits?: RatioLimits;
  /**
   * Shown beside a solvency position: the last closing's main figures, or its whole result for a comparison line by line.
   * To date a result, write `{ ...result, valuationDate }`.
   */
  readonly priorClosing?: PriorFigures | object;
  /** What `scenarioReport` gave for the calculation's market. Its fits and its martingale tests join the evidence. */
  readonly scenarioReport?: ScenarioReport;
}

export interface Prior extends PriorFigures {
  readonly position?: Position;
}

/** The basis of one output, checked. */
export interface Basis {
  readonly date?: string;
  readonly currency?: string;
  readonly money: Money;
  readonly limits: RatioLimits;
  readonly prior?: Prior;
}

export function basisFields() {
  const isCode = (value: unknown): boolean => typeof value === 'string' && /^[A-Z]{3}$/.test(value);
  return {
    currency: optional(leaf<string>(isCode, { text: "three capital letters, such as 'EUR'" })),
    unit: optional(oneOf(...(Object.keys(UNIT_SIZES) as AmountUnit[]))),
    limits: optional(limitsSchema()),
    priorClosing: optional(nested('the last closing')),
    scenarioReport: optional(nested('a result of scenarioReport')),
  };
}

/** The one that is given, or that the funds among the inputs state. A fund's default is not a statement. */
export function currencyOf(given: string | undefined, { fund }: Fields, field = 'currency'): string | undefined {
  const named = isRecord(fund) && Array.isArray(fund.funds) ? fund.funds.map((own) => own?.fund) : [fund];
  const stated = named.map((own) => own?.currency).find((currency) => typeof currency === 'string');
  if (given && stated && given !== stated)
    throw new InputError('inconsistent', field, `is ${given}, but the fund's is ${stated}. A report converts nothing`);
  return given ?? stated;
}
