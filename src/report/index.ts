/**
 * Text, tables, charts and HTML. Not in the root.
 * @module
 */
export type { PriorFigures, RatioLimits, ReportBasis } from './basis.js';
export { type CurveChartOptions, curveChart, type ResultChartsOptions, resultCharts } from './chart-calls.js';
export type { ReportChart } from './charts/report-chart.js';
export { type HtmlReportOptions, htmlReport } from './html/page.js';
export type { InputFile, InputRecord } from './input-files.js';
export type { AmountUnit } from './money.js';
export { type ReportTable, resultTables } from './plain-tables.js';
export { type FormatResultOptions, formatResult } from './text.js';
