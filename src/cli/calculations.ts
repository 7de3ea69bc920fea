import { setupFields } from '../capital/monitor/monitor-setup.js';
import * as library from '../index.js';
import { analyseChange } from './closing.js';
import { planStudy } from './plan.js';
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

export type StudyPart = (typeof WHOLE)[number] | 'riskModel' | 'history' | 'monitor' | 'comparison' | 'movements';

const row = (call: Calculation['call'], parts: readonly StudyPart[], summary: string): Calculation => ({
  call,
  parts,
  summary,
});

/** The fit values no fund, so it has no use for an executor or a progress bar. */
function fitStudyRiskModel(
  { history }: { history: library.IndicatorHistory },
  { executor: _, onProgress: __, ...options }: library.RunOptions,
): Promise<object> {
  return library.fitRiskModel(history, options);
}

/** The one list of what `run` can do. The checks, the JSON Schema and the help all come from it. */
export const CALCULATIONS: Readonly<Record<string, Calculation>> = {
  standardFormulaScr: row(library.standardFormulaScr, WHOLE, 'the balance sheet, SCR, MCR and solvency ratios'),
  ratioSensitivities: row(
    library.ratioSensitivities,
    [...WHOLE, 'comparison'],
    'the ratio under sensitivities and other rules',
  ),
  analysisOfChange: row(analyseChange, [...WHOLE, 'movements'], 'why the ratio moved since the last closing'),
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
  internalModelScr: row(
    library.internalModelScr,
    [...WHOLE, 'riskModel'],
    "an internal model's SCR, ratio and allocation",
  ),
  scenarioReport: row(
    reportOnScenarios,
    ['market', 'stress'],
    "the fit to quotes, and tests of the market's scenarios",
  ),
  fitRiskModel: row(fitStudyRiskModel, ['history'], 'the real-world distribution of risk factors, from history'),
  backtestRiskModel: row(
    library.backtestRiskModel,
    [...BOOK, 'history', 'riskModel'],
    "each year of history replayed on today's fund",
  ),
  projectPlan: row(planStudy, WHOLE, "a business plan's accounts and ratios, year by year"),
  optimiseAllocation: row(library.optimiseAllocation, WHOLE, 'the best allocation under a floor on the ratio'),
  calibrateMonitor: row(library.calibrateMonitor, [...WHOLE, 'history', 'monitor'], 'a monitor for daily readings'),
};

/** A study's `monitor` holds those inputs of a calibration that are not parts of their own. */
export function monitorKeys(): string[] {
  return Object.keys(setupFields()).filter((key) => ![...WHOLE, 'history'].includes(key));
}
