export {
  type CalibrateMonitorInputs,
  type CalibrateMonitorOptions,
  calibrateMonitor,
  type MonitoredBook,
  type MonitorValidation,
  type ValidateMonitorOptions,
  validateMonitor,
} from './monitor-calibration.js';
export type { MonitorFigures } from './monitor-fit.js';
export { type FitMonitorInputs, fitMonitor } from './monitor-from-results.js';
export { type MonitorSetup, type MonitorStress, monitorStress } from './monitor-setup.js';
