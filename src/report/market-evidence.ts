// The market behind a result: its models, their fit to quotes, and the tests of their scenarios.
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import type { ScenarioReport } from '../models/scenarios/scenario-report.js';
import { checkPlain, type Fields } from './data.js';
import { type DisplayTable, writtenTable } from './display-table.js';
import { has } from './kinds/shapes.js';
import { capitalised, fixed, formatNumber, formatPercentage, inWords, labelOf } from './wording.js';

export function checkScenarioReport(given: unknown): ScenarioReport | undefined {
  if (given === undefined) return undefined;
  checkPlain(given, 'scenarioReport');
  const lists = ['verdicts', 'fits', 'tests', 'warnings', 'notCovered'].map((key) => [key, Array.isArray]);
  if (has<ScenarioReport>(given, { kind: (kind) => kind === 'scenarioReport', ...Object.fromEntries(lists) }))
    return given;
  throw new InputError('type', 'scenarioReport', 'is not a result of scenarioReport');
}

export function scenarioWarnings({ warnings, verdicts }: ScenarioReport): string[] {
  return warnings.map((warning) => {
    const failed = verdicts.find(({ test, passed }) => !passed && warning.includes(`${test} test`));
    if (!failed) return warning;
    return `${warning} A sound model does so by chance in up to ${formatPercentage(1 - failed.confidence)} of runs, so see whether another seed fails too.`;
  });
}

const LONGEST_LIST = 2;
const isNumbers = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'number');

/** Such as "mean reversion 0.05". A long list is counted, since the inputs have it in full. */
function parametersOf(model: Fields): string[] {
  return Object.entries(model).flatMap(([key, value]): string[] => {
    if (typeof value === 'number') return [`${inWords(key)} ${formatNumber(value, 4)}`];
    if (isNumbers(value) && key !== 'maturities') {
      const listed = value.map((own) => formatNumber(own, 4)).join(' and ');
      return [value.length > LONGEST_LIST ? `${value.length} ${inWords(key)}` : `${inWords(key)} ${listed}`];
    }
    if (!isRecord(value) || key === 'curve') return [];
    return [`${inWords(key)} (${parametersOf(value).join(', ')})`];
  });
}

export function calibrationTables(market: unknown, tested?: ScenarioReport): DisplayTable[] {
  const fits = (tested?.fits ?? []).map(({ part, model, quotedAs, quotes, rootMeanSquareError, largestError }) => [
    ...[labelOf([part]), labelOf([model]), capitalised(quotedAs), formatNumber(quotes)],
    ...[rootMeanSquareError, largestError].map((error) => fixed(1e4 * error, 2)),
  ]);
  const header = ['Market', 'Model', 'Quoted as', 'Quotes', 'Root mean square error, bp', 'Largest error, bp'];
  const fitted = fits.length > 0 ? [writtenTable('Fit to market quotes', header, fits)] : [];
  if (!isRecord(market) || !isRecord(market.rates)) return fitted;
  const { rates, equity, property, indices, credit, inflation, correlation, propertyCorrelations } = market;
  // A curve with a volatility adjustment is known by the method of the curve beneath it.
  const { basic, volatilityAdjustment } = isRecord(rates.curve) ? rates.curve : ({} as Fields);
  const models = Object.entries({
    curve: isRecord(basic) ? { ...basic, volatilityAdjustment } : rates.curve,
    rates,
    equity,
    property,
    ...(indices as Fields),
    ...(credit as Fields),
    inflation,
  });
  const rows = models.flatMap(([part, model]) => {
    if (!isRecord(model)) return [];
    // An input may leave out a kind that is the only one, or the default.
    const implied =
      part === 'inflation' ? 'gaussianInflation' : 'recovery' in model ? 'squareRootIntensity' : 'blackScholes';
    const label = { curve: 'Risk-free curve', rates: 'Interest rates' }[part] ?? labelOf([part]);
    return [[label, labelOf([String(model.kind ?? implied)]), capitalised(parametersOf(model).join(', '))]];
  });
  const correlations = [{ equity: { rates: correlation }, property: propertyCorrelations }, market.correlations]
    .flatMap((own) => Object.entries(own ?? {}))
    .flatMap(([first, others]) =>
      Object.entries(others ?? {}).flatMap(([second, value]) =>
        typeof value === 'number' ? [`${inWords(first)} and ${inWords(second)} ${formatNumber(value, 4)}`] : [],
      ),
    );
  const note = `Rates and volatilities are decimals.${fits.length > 0 ? '' : ' No fit to quotes comes with this report: the parameters are as they were supplied.'}`;
  const all = [...rows, ['Correlations', '', capitalised(correlations.join(', '))]];
  return [writtenTable('Market models', ['Market', 'Model', 'Parameters'], all, { note }), ...fitted];
}

export function martingaleTables(tested?: ScenarioReport): DisplayTable[] {
  if (!tested || tested.verdicts.length === 0) return [];
  const { verdicts, tests, scenarios, years, notCovered } = tested;
  const outcomes = verdicts.map(({ test, passed, tested: count, outside, confidence }) => [
    ...[`${capitalised(test)} test`, formatNumber(count), formatNumber(outside)],
    ...[formatPercentage(confidence), passed ? 'Passed' : 'Failed'],
  ]);
  const series = tests.map(({ test, series: name, instrument, tested: count, outside, largestGap }) => [
    ...[`${labelOf([name])}: ${instrument}`, capitalised(test), formatNumber(count), formatNumber(outside)],
    `${fixed(100 * largestGap, 2)}%`,
  ]);
  const counts = ['Prices tested', 'Outside their band'];
  const note = `On a set of ${formatNumber(scenarios)} scenarios of ${years} years, before any stress. Each mean of a deflated price is compared with today's price. Some fall outside their own band by chance, so a test passes when all are inside a band that is widened for their number.`;
  return [
    writtenTable('Verdicts', ['Test', ...counts, 'Confidence', 'Verdict'], outcomes, {
      note: [note, ...notCovered].join(' '),
    }),
    writtenTable('By series', ['Series', 'Test', ...counts, 'Largest gap'], series, {
      note: "A gap is a share of today's price, so it can be large, and still inside its band, for an option that is worth little.",
    }),
  ];
}
