export type { FileContents } from './contents.js';
export { type NumericTable, type NumericTableOptions, readNumericTable } from './numeric-table.js';
export type { ColumnUnit, FileOptions, ReadReport } from './options.js';
export { type CsvOptions, type TableValue, type WritableTable, writeCsv, writeXlsx } from './write.js';
