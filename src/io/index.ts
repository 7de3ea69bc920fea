/**
 * Users' files in, and tables out. Not in the root.
 * @module
 */

export type { FileContents } from './formats/contents.js';
export { type WritableTable, type WriteCsvOptions, writeCsv, writeXlsx } from './formats/write.js';
export {
  type ReadBondsOptions,
  readBonds,
  readDeposits,
  readEquities,
  readProperties,
  readUnitFunds,
} from './readers/asset-lines.js';
export { type ReadCurveOptions, readCurve } from './readers/curve.js';
export type { DatedOptions } from './readers/dated-terms.js';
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
  type ImprovementScale,
  type ReadImprovementScaleOptions,
  readImprovementScale,
} from './readers/improvement-scale.js';
export { type ReadIndexOptionQuotesOptions, readIndexOptionQuotes } from './readers/index-quotes.js';
export { type LapseTableByAge, type ReadLapseTableOptions, readLapseTable } from './readers/lapse-table.js';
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
export type { QuoteFile } from './readers/quote-sheet.js';
export {
  type ReadCapQuotesOptions,
  type ReadSwaptionQuotesOptions,
  readCapQuotes,
  readSwaptionQuotes,
} from './readers/rate-quotes.js';
export { readScenarioSet, type ScenarioFileReport } from './readers/scenario-files.js';
export type {
  ColumnsByMaturity,
  NumeraireFiles,
  ReadScenarioSetOptions,
  ScenarioFiles,
} from './readers/scenario-options.js';
export type { SelectTable } from './readers/select-table.js';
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
export type { FileOptions, ReadReport } from './table/options.js';
export type { RecordOptions, RecordReport } from './table/record-options.js';
