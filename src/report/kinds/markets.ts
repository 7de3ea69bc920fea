import { type Curve, checkCurve } from '../../curves/curve.js';
import type { MartingaleTest } from '../../models/scenarios/martingale-test.js';
import { scenarioDataOf } from '../../models/scenarios/scenario-data.js';
import type { ScenarioReport } from '../../models/scenarios/scenario-report.js';
import { CURVE_DEFAULTS, curvesChart } from '../charts/curves.js';
import { scenarioReportCharts } from '../charts/scenario-report.js';
import { fanCharts, martingaleChart } from '../charts/scenarios.js';
import type { Fields } from '../data.js';
import { METHODS } from '../methods.js';
import type { Presentation } from './shapes.js';

export function scenarioReport(result: ScenarioReport): Presentation {
  return {
    title: 'Scenario report',
    method: [METHODS.quoteFit, METHODS.martingale, METHODS.correlations],
    main: /^(verdicts|fits|fittedParameters|tests|correlations)$/,
    charts: () => scenarioReportCharts(result),
  };
}

const failure = (passed: boolean): string[] => (passed ? [] : ['The scenarios failed the test.']);

export function martingaleTest(result: MartingaleTest): Presentation {
  return {
    title: 'Martingale test',
    method: [METHODS.martingale],
    main: /^(deflators|equity|property)$/,
    warnings: failure(result.passed),
    charts: () => [martingaleChart(result)],
  };
}

export function repricingTest({ passed }: { readonly passed: boolean }): Presentation {
  return { title: 'Repricing test', method: [METHODS.martingale], warnings: failure(passed) };
}

export function scenarioSet(result: Fields): Presentation {
  return {
    title: 'Scenario set',
    main: /^$/,
    showsKind: true,
    inherited: result.generated as Fields | undefined,
    charts: () => fanCharts(scenarioDataOf(result, 'result')),
  };
}

export function curve(result: Curve): Presentation {
  const charts = () => [curvesChart([['Curve', checkCurve(result, 'result')]], CURVE_DEFAULTS)];
  return { title: 'Curve', showsKind: true, charts };
}
