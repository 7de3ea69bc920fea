// A study's `report`, and the tests of its market that an HTML report shows as evidence.
import { checkArgument, optional } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import type { ScenarioReport } from '../models/index.js';
import { limitsSchema } from '../monitoring/reading.js';
import { currencyOf } from '../report/basis.js';
import type { ReportBasis } from '../report/index.js';
import { checkPrior } from '../report/position/recognition.js';
import { readJson } from './json.js';
import { type RunContext, reportOnScenarios } from './scenarios.js';
import type { Sources } from './sources.js';
import type { Data, Study } from './study.js';
import { say } from './terminal.js';

const PRIOR = 'report.priorClosing';

function priorClosingOf(given: unknown, sources: Sources): unknown {
  if (!isRecord(given) || !('file' in given)) return given;
  const stray = Object.keys(given).find((key) => key !== 'file');
  if (stray) throw new InputError('unknownKey', `${PRIOR}.${stray}`, 'is not a known field beside a file');
  const bytes = sources.open(given.file, PRIOR);
  return readJson(sources.paths.get(PRIOR) as string, bytes);
}

/** Checked before the work starts, so that no long run ends in a report that cannot be written. */
export function reportBasis(study: Study, sources: Sources, { comparesClosings = false } = {}): ReportBasis {
  const given = study.report ?? {};
  const priorClosing = comparesClosings ? priorClosingOf(given.priorClosing, sources) : undefined;
  checkPrior(priorClosing, study.valuationDate, PRIOR);
  const monitored = (study.monitor as Data | undefined)?.limits;
  return {
    currency: currencyOf(given.currency, { fund: study.fund }, 'report.currency'),
    unit: given.unit,
    limits: given.limits ?? checkArgument(optional(limitsSchema()), monitored, 'monitor.limits'),
    priorClosing: priorClosing as object | undefined,
  };
}

/** What the calculation `scenarioReport` gives, over the fund's horizon. A result is not lost for want of it. */
export async function testedMarket(
  { market, fund }: Data,
  options: Data,
  context: RunContext,
): Promise<ReportBasis['scenarioReport']> {
  if (!isRecord(market) || !isRecord(fund)) return undefined;
  const funds: Data[] = Array.isArray(fund.funds) ? fund.funds.map((named) => named.fund) : [fund];
  const horizons = funds.map(({ horizon }) => horizon).filter((horizon) => typeof horizon === 'number');
  const span = market.kind !== 'importedMarket' &&
    horizons.length > 0 && { years: Math.max(...horizons), maturities: [1, 10] };
  try {
    const tested = (await reportOnScenarios({ market }, { ...span, ...options }, { ...context })) as ScenarioReport;
    if (tested.passed === false) say('warning: the scenarios failed a test. The HTML report says which');
    return tested;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    say(`note: the report has no test of the scenarios: ${error.message}`);
    return undefined;
  }
}
