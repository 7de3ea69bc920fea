import type { DailyMonitorReading } from '../../monitoring/history.js';
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import type { MonitorReading } from '../../monitoring/reading.js';
import type { RatioSplit } from '../../monitoring/studies.js';
import type { Basis } from '../basis.js';
import { amountHeadline, type Brief, ratioHeadline } from '../brief.js';
import { historyCharts, splitChart } from '../charts/monitor.js';
import { readingWaterfall } from '../charts/waterfalls.js';
import type { Fields } from '../data.js';
import { METHODS } from '../methods.js';
import { historyDigest, historyWarnings, readingWarnings, validationWarnings } from '../readings.js';
import { labelOf } from '../wording.js';
import type { Presentation } from './shapes.js';

const method = [METHODS.monitor];
const inheritedFrom = ({ rules, notCovered }: MonitorReading): Fields => ({ rules, notCovered });

/** A reading was judged against its monitor's limits, and its warnings say how. */
function briefOf({ scrRatio, mcrRatio, eligibleOwnFunds, scr }: MonitorReading, basis: Basis): Brief {
  return {
    headlines: [
      ratioHeadline('Solvency ratio', scrRatio),
      amountHeadline('Eligible own funds', eligibleOwnFunds, basis),
      amountHeadline('Capital requirement (SCR)', scr, basis),
      ratioHeadline('MCR ratio', mcrRatio),
    ],
  };
}

export function reading(result: MonitorReading): Presentation {
  return {
    title: `Monitor reading${result.date ? ` of ${result.date}` : ''}`,
    method,
    date: result.date,
    size: result.scr.value,
    amounts: /^modules\./,
    main: /^(transition|modules)$/,
    warnings: readingWarnings(result),
    brief: (basis) => briefOf(result, basis),
    charts: () => [readingWaterfall(result)],
  };
}

export function history({ result: readings }: { readonly result: readonly DailyMonitorReading[] }): Presentation {
  const last = readings[readings.length - 1];
  return {
    title: 'The solvency ratio, day by day',
    method,
    date: last.date,
    size: last.scr.value,
    main: /^days$/,
    digest: { days: historyDigest(readings) },
    warnings: historyWarnings(readings),
    inherited: inheritedFrom(readings[0]),
    brief: (basis) => briefOf(last, basis),
    charts: (monitor) => historyCharts(readings, monitor),
  };
}

export function split(result: RatioSplit): Presentation {
  const at = (end: 'from' | 'to') => readingWarnings(result[end]).map((warning) => `${labelOf([end])}: ${warning}`);
  return {
    title: 'The change in the ratio, split by risk',
    method,
    main: /^(inOrder|shapley)$/,
    warnings: [...at('from'), ...at('to')],
    inherited: inheritedFrom(result.to),
    charts: () => [splitChart(result)],
  };
}

export function monitor(result: SolvencyMonitor): Presentation {
  return {
    title: 'Solvency monitor',
    method: result.validation ? [...method, METHODS.monitorValidation] : method,
    showsKind: true,
    main: /^(zone.*|base|calibration|validation)$/,
    warnings: [...validationWarnings(result), ...(result.calibration?.warnings ?? [])],
  };
}
