/**
 * Users' files in, and tables out. Not in the root.
 * @module
 */

export type { LapseTableByAge } from '../alm/fund/lapse-table.js';
export type { ImprovementScale, SelectTable } from '../alm/fund/life-tables.js';
export type { FileContents } from './formats/contents.js';
export type { CsvSeparator } from './formats/csv.js';
export type { DateOrder } from './formats/dates.js';
export type { DecimalMark } from './formats/numerals.js';
export { type TableValue, type WritableTable, type WriteCsvOptions, writeCsv, writeXlsx } from './formats/write.js';
export {
  type ReadBondsOptions,
  readBonds,
  readDeposits,
  readEquities,
  readProperties,
  readUnitFunds,
} from './readers/asset-lines.js';
export { type ReadCurveOptions, readCurve } from './readers/curve.js';
export type { ValuationDateOptions } from './readers/dated-terms.js';
export { type DerivativeRow, type ReadDerivativesOptions, readDerivatives } from './readers/derivatives.js';
export {
  type EiopaCurveOptions,
  type EiopaMarket,
  type EiopaWorkbook,
  eiopaCurve,
  readEiopaWorkbook,
} from './readers/eiopa.js';
export { type Eiopa2027CurveInput, eiopa2027Curve } from './readers/eiopa-2027.js';
export { type GivenLiabilityRow, readGivenLiabilities } from './readers/given-liabilities.js';
export { type HistoryFile, type ReadHistoryOptions, readHistory } from './readers/history.js';
export {
  type ReadImprovementScaleOptions,
  readImprovementScale,
} from './readers/improvement-scale.js';
export { type ReadIndexOptionQuotesOptions, readIndexOptionQuotes } from './readers/index-quotes.js';
export { type ReadLapseTableOptions, readLapseTable } from './readers/lapse-table.js';
export {
  readAnnuities,
  readCustomPoints,
  readModelPoints,
  readMultiSupport,
  readProtection,
  readUnitLinked,
} from './readers/model-points.js';
export { type ReadMortalityTableOptions, readMortalityTable } from './readers/mortality-table.js';
export { type NumericTable, type ReadNumericTableOptions, readNumericTable } from './readers/numeric-table.js';
export type { QuoteFile, QuoteFileOptions } from './readers/quote-sheet.js';
export {
  type RateQuoteFileOptions,
  type ReadCapQuotesOptions,
  type ReadSwaptionQuotesOptions,
  readCapQuotes,
  readSwaptionQuotes,
} from './readers/rate-quotes.js';
export { readScenarioSet, type ScenarioFileReport } from './readers/scenario-files.js';
export type {
  ColumnsByMaturity,
  NumeraireScenarioFiles,
  ReadScenarioSetOptions,
  ScenarioFile,
  ScenarioFiles,
} from './readers/scenario-options.js';
export {
  type ReadCreditSpreadsOptions,
  type ReadInflationSwapsOptions,
  readCreditSpreads,
  readInflationSwaps,
} from './readers/term-quotes.js';
export { readTreaties, type TreatyRow } from './readers/treaties.js';
export {
  type ReadTripartiteTemplateOptions,
  readTripartiteTemplate,
  type TripartiteTemplate,
  type UnmappedPosition,
} from './readers/tripartite/read.js';
export { scenarioTable } from './scenario-table.js';
export type { ColumnGroupSource } from './table/field-parts.js';
export type { ColumnOptions, ColumnUnit, FileOptions, ReadReport } from './table/options.js';
export type { ColumnSource, RecordOptions, RecordReport } from './table/record-options.js';
