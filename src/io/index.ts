/**
 * Users' files in, and tables out. Not in the root.
 * @module
 */
export { type ReadBondsOptions, readBonds, readEquities, readProperties } from './asset-lines.js';
export type { FileContents } from './contents.js';
export { type ReadCurveOptions, readCurve } from './curve.js';
export {
  type EiopaCurveOptions,
  type EiopaMarket,
  type EiopaWorkbook,
  eiopaCurve,
  readEiopaWorkbook,
} from './eiopa.js';
export { type HistoryFile, type ReadHistoryOptions, readHistory } from './history.js';
export { type ReadLapseTableOptions, readLapseTable } from './lapse-table.js';
export { readModelPoints } from './model-points.js';
export { type ReadMortalityTableOptions, readMortalityTable } from './mortality-table.js';
export { type NumericTable, type ReadNumericTableOptions, readNumericTable } from './numeric-table.js';
export type { FileOptions, ReadReport } from './options.js';
export type { RecordOptions, RecordReport } from './records.js';
export {
  type ReadScenarioSetOptions,
  readScenarioSet,
  type ScenarioFileReport,
  type ScenarioFiles,
} from './scenario-files.js';
export { type WritableTable, type WriteCsvOptions, writeCsv, writeXlsx } from './write.js';
