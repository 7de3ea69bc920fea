// What a report says, in the order that it is read, for text and HTML alike.
import { fields, parse } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Basis, currencyOf, type ReportBasis } from './basis.js';
import type { Block, Brief } from './brief.js';
import { checkResult, type Fields, hasFields } from './data.js';
import { type Amounts, displayTable } from './display.js';
import type { DisplayTable } from './display-table.js';
import { type InputFile, type InputRecord, inputRecordFields } from './input-files.js';
import { calibrationTables, checkScenarioReport, martingaleTables, scenarioWarnings } from './market-evidence.js';
import { moneyOf } from './money.js';
import { checkPrior } from './position/recognition.js';
import { type Sections, sectionsOf } from './sections.js';
import type { Table } from './tabulate.js';
import { lawTerm } from './terms.js';
import { formatDate, inWords, riskLabel } from './wording.js';

/** A year of daily readings is listed in full. */
const MOST_ROWS = 400;
/** The figures that are amounts in any result that has a size. */
const AMOUNTS =
  /^(balanceSheet|assetsByClass|provisions|bestEstimateParts|byShock|losses)\.|\.([sm]cr|(net)?[bB]asicScr|operational|(technicalProvisions|deferredTax)Adjustment|(eligibleO|o)wnFunds|bestEstimate|riskMargin|assets|leakage|valueAtRisk|expectedShortfall|(guaranteed|discretionary)Benefits|surplusFunds|recoverables|timeValue|ceded)$/;

export interface Contents extends Pick<Sections, 'notes' | 'details'> {
  readonly sections: Sections;
  readonly basis: Basis;
  readonly title: string;
  /** The date, the unit and the rules, as phrases. */
  readonly facts: readonly string[];

  readonly brief?: Brief;
  readonly results: readonly Block[];
  readonly workings: readonly Block[];
  readonly calibration: readonly DisplayTable[];
  readonly martingales: readonly DisplayTable[];
  readonly run: readonly DisplayTable[];
  readonly files: readonly InputFile[];
  display(table: Table): DisplayTable;
}

interface Settings extends InputRecord, Omit<ReportBasis, 'priorClosing' | 'scenarioReport'> {
  readonly title?: string;
  readonly priorClosing?: unknown;
  readonly scenarioReport?: unknown;
}

/** The command line saves the record of the inputs within the result. */
function apart(given: Fields): { result: Fields; record: InputRecord } {
  const { valuationDate, inputFiles, inputWarnings, ...result } = given;
  if (!Array.isArray(inputFiles) || 'checksum' in given) return { result: given, record: {} };
  try {
    return { result, record: parse(recordSchema, { valuationDate, inputFiles, inputWarnings }, 'result') };
  } catch (error) {
    // Other data with such a field, which is laid out like the rest.
    if (error instanceof InputError) return { result: given, record: {} };
    throw error;
  }
}

function recordSchema() {
  return fields(inputRecordFields());
}

/** A result names these inputs as a programmer knows them. */
const inPlainWords = (sentence: string): string => sentence.replace(/\b(futureTransfers|otherAssets)\b/g, inWords);

function factsOf({ date, currency, money }: Basis, { kind, result }: Sections, inputs: Fields): string[] {
  const { rules } = { ...kind.inherited, ...result };
  const unit = currency
    ? `Amounts in ${money.unit}`
    : `Amounts in ${money.unit || 'single units'}, currency not stated`;
  return [
    date ? `Valuation date ${formatDate(date)}` : 'Valuation date not stated',
    ...(kind.size === undefined ? (currency ? [`Any amounts are in ${currency}`] : []) : [unit]),
    ...(hasFields(rules, 'name') ? [lawTerm(rules) ?? `Rules: ${rules.name}`] : []),
    ...(inputs.stress ? ['After the stress among the inputs'] : []),
  ];
}

export function contentsOf(given: unknown, settings: Settings, inputs: Fields = {}): Contents {
  const saved = apart(checkResult(given));
  const tested = checkScenarioReport(settings.scenarioReport);
  const { valuationDate = saved.record.valuationDate, inputFiles = saved.record.inputFiles ?? [] } = settings;
  if (valuationDate !== (saved.record.valuationDate ?? valuationDate))
    throw new InputError(
      'inconsistent',
      'valuationDate',
      `is ${valuationDate}, but the result's is ${saved.record.valuationDate}`,
    );
  const inputWarnings = [
    saved.record.inputWarnings,
    settings.inputWarnings,
    tested && scenarioWarnings(tested),
  ].flatMap((own) => own ?? []);
  const sections = sectionsOf(saved.result, { valuationDate, inputWarnings });
  const { kind, main, details, notes } = sections;
  const date = kind.date ?? valuationDate;
  const currency = currencyOf(settings.currency, inputs);
  const money = moneyOf(kind.size ?? 1, currency, kind.size === undefined ? 'one' : settings.unit);
  const basis = {
    date,
    currency,
    money,
    limits: settings.limits ?? {},
    prior: checkPrior(settings.priorClosing, date),
  };
  const amounts: Amounts = { money, includes: (name) => AMOUNTS.test(name) || (kind.amounts?.test(name) ?? false) };
  const brief = kind.brief?.(basis);
  const display = (table: Table): DisplayTable => displayTable(table, MOST_ROWS);
  return {
    sections,
    basis,
    title: settings.title ?? kind.title,
    facts: factsOf(basis, sections, inputs),

    brief,
    notes: {
      ...notes,
      notCovered: notes.notCovered?.map(riskLabel),
      assumptions: notes.assumptions?.map(inPlainWords),
    },
    results: brief?.results ?? main.map((table) => displayTable(table, MOST_ROWS, amounts)),
    workings: brief?.evidence ?? [],
    calibration: calibrationTables(inputs.market, tested),
    martingales: martingaleTables(tested),
    details: brief?.results ? [...main, ...details] : details,
    run: sections.run.map(display),
    files: inputFiles,
    display,
  };
}
