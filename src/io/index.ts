export { type BondOptions, readBonds, readEquities, readProperties } from './asset-lines.js';
export type { FileContents } from './contents.js';
export { type CurveFileOptions, readCurve } from './curve.js';
export type { DateOrder } from './dates.js';
export * from './eiopa.js';
export { type HistoryFile, type HistoryOptions, readHistory } from './history.js';
export { type LapseTableOptions, readLapseTable } from './lapse-table.js';
export { readModelPoints } from './model-points.js';
export { type MortalityTableOptions, readMortalityTable } from './mortality-table.js';
export { type NumericTable, type NumericTableOptions, readNumericTable } from './numeric-table.js';
export type { ColumnUnit, FileOptions, ReadReport } from './options.js';
export type { ColumnSource, RecordOptions, RecordReport } from './records.js';
export {
  readScenarioSet,
  type ScenarioFile,
  type ScenarioFileOptions,
  type ScenarioFileReport,
  type ScenarioFiles,
} from './scenario-files.js';
export { type CsvOptions, type TableValue, type WritableTable, writeCsv, writeXlsx } from './write.js';
