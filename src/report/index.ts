export { type ReportTable, resultTables } from './plain-tables.js';
export { type FormatResultOptions, formatResult } from './text.js';
