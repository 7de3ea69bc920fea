/**
 * The daily reading of a calibrated monitor.
 * @module
 */
export { backtestMonitor, type MonitorBacktest, type MonitorBacktestPoint } from './backtest.js';
export { type SmallestBreach, type SmallestBreachOptions, smallestBreach } from './breach.js';
export type { MonitorFactor, MonitorTransition, MonitorZone } from './factors.js';
export { type DailyMonitorReading, type MonitorHistoryOptions, monitorHistory } from './history.js';
export type { MonitorIndicators } from './indicators.js';
export { type HeldOutValidation, loadMonitor, type SolvencyMonitor } from './monitor.js';
export type { MonitorObservation } from './observation.js';
export {
  type MonitorEstimate,
  type MonitorFlags,
  type MonitorReading,
  type MonitorReadingOptions,
  monitorReading,
} from './reading.js';
export type { DatedSeries, IndicatorHistory } from './series.js';
export {
  type MonitorSensitivityOptions,
  type MonitorStudyOptions,
  monitorSensitivity,
  monitorWhatIf,
  type RatioSplit,
  type SplitRatioChangeOptions,
  splitRatioChange,
} from './studies.js';
export { type ProbableZoneInputs, probableZone } from './zone.js';
