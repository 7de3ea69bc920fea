import { setupFields } from '../capital/monitor/monitor-setup.js';
import * as library from '../index.js';
import { type RunContext, reportOnScenarios } from './scenarios.js';
import { fillTemplates } from './templates.js';

export interface Calculation {
  readonly call: (inputs: never, options: never, context: RunContext) => Promise<object>;
  /** The parts of a study that are its inputs. */
  readonly parts: readonly StudyPart[];
  readonly summary: string;
}

// Every call is handed the stress, so that one which takes none refuses it and never leaves it out in silence.
const BOOK = ['market', 'fund', 'stress', 'volatilityAdjustment'] as const;
const RULED = [...BOOK, 'rules', 'symmetricAdjustment'] as const;
const WHOLE = [...RULED, 'undertaking', 'riskMargin'] as const;

export type StudyPart = (typeof WHOLE)[number] | 'history' | 'monitor';

const row = (call: Calculation['call'], parts: readonly StudyPart[], summary: string): Calculation => ({
  call,
  parts,
  summary,
});

/** The one list of what `run` can do. The checks, the JSON Schema and the help all come from it. */
export const CALCULATIONS: Readonly<Record<string, Calculation>> = {
  standardFormulaScr: row(library.standardFormulaScr, WHOLE, 'the balance sheet, SCR, MCR and solvency ratios'),
  supervisoryTemplates: row(fillTemplates, WHOLE, "nine of the supervisor's templates, with its checks"),
  timeValueOfGuarantees: row(library.timeValueOfGuarantees, BOOK, 'the time value of options and guarantees'),
  futurePremiumProfit: row(library.futurePremiumProfit, BOOK, 'the profit expected in future premiums'),
  marketScr: row(library.marketScr, RULED, "the standard formula's market SCR"),
  valueFund: row(library.valueFund, BOOK, 'own funds, best estimate and yearly cash flows'),
  ownFundsDistribution: row(library.ownFundsDistribution, BOOK, "the spread of the shareholders' cash flows"),
  fundDurations: row(library.fundDurations, BOOK, 'durations of the assets and the best estimate'),
  fundSensitivities: row(
    library.fundSensitivities,
    BOOK,
    'the slopes of own funds and the best estimate in every input',
  ),
  futureScr: row(library.futureScr, RULED, 'the market SCR expected in later years'),
  scrSensitivities: row(library.scrSensitivities, RULED, 'how the market SCR changes under stresses'),
  nestedScr: row(library.nestedScr, BOOK, 'the one-year value at risk, by nested simulation'),
  lsmcScr: row(library.lsmcScr, BOOK, 'the same, from a least-squares proxy'),
  replicatedScr: row(library.replicatedScr, BOOK, 'the same, from a replicating portfolio'),
  scenarioReport: row(
    reportOnScenarios,
    ['market', 'stress'],
    "the fit to quotes, and tests of the market's scenarios",
  ),
  calibrateMonitor: row(library.calibrateMonitor, [...WHOLE, 'history', 'monitor'], 'a monitor for daily readings'),
};

/** A study's `monitor` holds those inputs of a calibration that are not parts of their own. */
export function monitorKeys(): string[] {
  return Object.keys(setupFields()).filter((key) => ![...WHOLE, 'history'].includes(key));
}
