export {
  type CalibrateMonitorInputs,
  type CalibrateMonitorOptions,
  calibrateMonitor,
  type MonitoredBook,
  type MonitorValidation,
  type ValidateMonitorOptions,
  validateMonitor,
} from './monitor-calibration.js';
export { type FitMonitorInputs, fitMonitor, type MonitorFigures } from './monitor-fit.js';
export { type MonitorSetup, type MonitorStress, monitorStress } from './monitor-setup.js';
