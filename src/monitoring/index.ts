/**
 * The daily reading of a calibrated monitor.
 * @module
 */
export {
  backtestMonitor,
  type MonitorBacktest,
  type MonitorBacktestPoint,
  type MonitorBacktestRow,
  type MonitorBacktestSummary,
} from './backtest.js';
export { type LimitBreach, type SmallestBreach, type SmallestBreachOptions, smallestBreach } from './breach.js';
export type { MonitorFactor, MonitorTransition, MonitorZone } from './factors.js';
export { type DailyMonitorReading, type MonitorHistoryOptions, monitorHistory } from './history.js';
export type { IndicatorBasket, MonitorIndicators, RateIndicator, ResolvedIndicators } from './indicators.js';
export {
  type HeldOutValidation,
  loadMonitor,
  type MonitorLimits,
  type MonitorOutput,
  type SolvencyMonitor,
  type SymmetricAdjustmentLine,
  type UnmonitoredRisks,
  type VolumeCharge,
} from './monitor.js';
export type { MonitorObservation } from './observation.js';
export {
  type MonitorEstimate,
  type MonitorFlags,
  type MonitorReading,
  type MonitorReadingOptions,
  monitorReading,
} from './reading.js';
export type { DatedSeries, IndicatorHistory, IndicatorLevels, IndicatorWeights } from './series.js';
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
