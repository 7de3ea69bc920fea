export {
  type BacktestPoint,
  type BacktestRow,
  type BacktestSummary,
  backtestMonitor,
  type MonitorBacktest,
} from './backtest.js';
export { type LimitBreach, type LimitBreaches, type LimitBreachOptions, smallestBreach } from './breach.js';
export type { MonitorFactor, MonitorTransition, MonitorZone } from './factors.js';
export { type DailyReading, type MonitorHistoryOptions, monitorHistory } from './history.js';
export type { IndicatorBasket, MonitorIndicators, RateIndicator } from './indicators.js';
export {
  loadMonitor,
  type MonitorLimits,
  type MonitorOutput,
  type SolvencyMonitor,
  type UnmonitoredRisks,
} from './monitor.js';
export type { MonitorObservation } from './observation.js';
export {
  type MonitorEstimate,
  type MonitorFlags,
  type MonitorReading,
  type MonitorReadingOptions,
  monitorReading,
} from './reading.js';
export type { DatedSeries, IndicatorHistory, IndicatorLevels } from './series.js';
export {
  type MonitorSensitivityOptions,
  type MonitorStudyOptions,
  monitorSensitivity,
  monitorWhatIf,
  type RatioSplit,
  type RatioSplitOptions,
  splitRatioChange,
} from './studies.js';
export { type ProbableZoneInputs, probableZone } from './zone.js';
