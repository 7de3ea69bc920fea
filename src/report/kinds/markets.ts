import { isRecord } from '../../core/guards.js';
import { checkCurve } from '../../curves/curve.js';
import type { MartingaleTest } from '../../models/scenarios/martingale-test.js';
import { scenarioDataOf } from '../../models/scenarios/scenario-data.js';
import type { ScenarioReport } from '../../models/scenarios/scenario-report.js';
import type { DailyMonitorReading } from '../../monitoring/history.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import type { MonitorReading } from '../../monitoring/reading.js';
import type { RatioSplit } from '../../monitoring/studies.js';
import { CURVE_DEFAULTS, curvesChart } from '../charts/curves.js';
import { historyCharts, splitChart } from '../charts/monitor.js';
import { scenarioReportCharts } from '../charts/scenario-report.js';
import { fanCharts, martingaleChart } from '../charts/scenarios.js';
import { readingWaterfall } from '../charts/waterfalls.js';
import { type Fields, isEstimate } from '../data.js';
import { METHODS } from '../methods.js';
import { historyDigest, historyWarnings, readingWarnings, validationWarnings } from '../readings.js';
import { labelOf } from '../wording.js';

import { has, holding, listOf, named, type Recognised } from './shapes.js';

export const isCurve = (value: unknown): boolean => has(value, { kind: named(/^(\w+Curve|smithWilson)$/) });

export function marketResult(result: unknown): Recognised | undefined {
  if (has<ScenarioReport>(result, { kind: named(/^scenarioReport$/), verdicts: Array.isArray })) {
    return {
      title: 'Scenario report',
      method: [METHODS.quoteFit, METHODS.martingale, METHODS.correlations],
      main: /^(verdicts|fits|fittedParameters|tests|correlations)$/,
      charts: () => scenarioReportCharts(result),
    };
  }
  const failure = (passed: boolean): string[] => (passed ? [] : ['The scenarios failed the test.']);
  if (
    has<MartingaleTest>(result, { passed: true, deflators: listOf('time', 'expected', 'mean'), equity: Array.isArray })
  ) {
    return {
      title: 'Martingale test',
      method: [METHODS.martingale],
      main: /^(deflators|equity|property)$/,
      warnings: failure(result.passed),
      charts: () => [martingaleChart(result)],
    };
  }
  if (has<{ passed: boolean }>(result, { passed: true, options: listOf('instrument', 'expected', 'mean') })) {
    return { title: 'Repricing test', method: [METHODS.martingale], warnings: failure(result.passed) };
  }
  if (has(result, { kind: named(/^scenarioSet$/) })) {
    const inherited = (result as Fields).generated as Fields | undefined;
    return { title: 'Scenario set', main: /^$/, inherited, charts: () => fanCharts(scenarioDataOf(result, 'result')) };
  }
  if (isCurve(result)) {
    return { title: 'Curve', charts: () => [curvesChart([['Curve', checkCurve(result, 'result')]], CURVE_DEFAULTS)] };
  }
}

export function monitorResult(result: unknown): Recognised | undefined {
  const method = [METHODS.monitor];
  const isReading = (value: unknown): boolean =>
    has(value, { scrRatio: isEstimate, transition: isRecord, modules: isRecord, flags: holding('outsideZone') });
  const basis = ({ rules, notCovered }: MonitorReading): Fields => ({ rules, notCovered });
  if (isReading(result)) {
    const reading = result as MonitorReading;
    return {
      title: `Monitor reading${reading.date ? ` of ${reading.date}` : ''}`,
      method,
      main: /^(transition|modules)$/,
      warnings: readingWarnings(reading),
      charts: () => [readingWaterfall(reading)],
    };
  }
  // A list arrives as the one field of a record.
  const isHistory = (list: unknown) => listOf('date', 'averageScrRatio')(list) && (list as unknown[]).every(isReading);
  if (has<{ result: DailyMonitorReading[] }>(result, { result: isHistory })) {
    const readings = result.result;
    return {
      title: 'The solvency ratio, day by day',
      method,
      main: /^days$/,
      digest: { days: historyDigest(readings) },
      warnings: historyWarnings(readings),
      inherited: basis(readings[0]),
      charts: (monitor) => historyCharts(readings, monitor),
    };
  }
  if (has<RatioSplit>(result, { from: isReading, to: isReading, inOrder: isRecord, shapley: isRecord })) {
    const at = (end: 'from' | 'to') => readingWarnings(result[end]).map((warning) => `${labelOf([end])}: ${warning}`);
    return {
      title: 'The change in the ratio, split by risk',
      method,
      main: /^(inOrder|shapley)$/,
      warnings: [...at('from'), ...at('to')],
      inherited: basis(result.to),
      charts: () => [splitChart(result)],
    };
  }
  if (has<SolvencyMonitor>(result, { kind: named(/^solvencyMonitor$/) })) {
    return {
      title: 'Solvency monitor',
      method: result.validation ? [...method, METHODS.monitorValidation] : method,
      main: /^(zone.*|base|calibration|validation)$/,
      warnings: [...validationWarnings(result), ...(result.calibration?.warnings ?? [])],
    };
  }
}
