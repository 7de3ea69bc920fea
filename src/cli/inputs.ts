// From a study's parts to the library's inputs: files are read, and rule sets are looked up by name.

import { checkArgument, fields, list, oneOf, optional, text } from '../core/checks.js';
import { InputError, renamed } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { checkCurve } from '../curves/curve.js';
import * as io from '../io/index.js';
import { findMarket } from '../io/readers/eiopa.js';
import { dateOfIdentifier } from '../io/readers/eiopa-sheet.js';
import { reported } from '../io/table/coverage.js';
import { importedMarket } from '../models/index.js';
import * as formula from '../standard-formula/index.js';
import type { StudyPart } from './calculations.js';
import { fund } from './fund-inputs.js';
import { withFittedModels } from './quoted-market.js';
import { fromFile, namesFile, type Resolve, within } from './resolvers.js';
import { riskModel } from './risk-model-inputs.js';
import type { Sources } from './sources.js';
import { type Data, record } from './study.js';

export const RULE_SETS: Readonly<Record<string, formula.RuleSet>> = {
  eu2026: formula.eu2026Rules,
  eu2027: formula.eu2027Rules,
  benchmark: formula.benchmarkRules,
  benchmarkLowRate: formula.benchmarkLowRateRules,
};

function readQuotes(bytes: Uint8Array, options: io.ReadCurveOptions) {
  const stray = ['compounding', 'extrapolation'].find((key) => key in options);
  if (stray) throw new InputError('unknownKey', stray, 'is not a known field of quotes, which are always annual');
  const result = io.readCurve(bytes, { ...options, compounding: 'annual' });
  // That is how the reader returns discount factors, whatever it was asked for.
  if (result.curve.compounding !== 'annual') throw new InputError('format', 'file', 'has discount factors, not quotes');
  return result;
}

function readEiopa(bytes: Uint8Array, { currency, ...options }: { currency: string }) {
  const workbook = io.readEiopaWorkbook(bytes);
  const curve = io.eiopaCurve(workbook, currency, options);
  const report = { rowsRead: curve.rates.length, unusedColumns: [], unusedLetters: [], skippedRows: [] };
  return reported({ curve, date: findMarket(workbook, currency).date ?? workbook.date }, report);
}

function curveOf2027({ kind: _, ...input }: Data, field: string): unknown {
  try {
    return io.eiopa2027Curve(input as never);
  } catch (error) {
    throw renamed(error, (inner) => `${field}.${inner}`);
  }
}

const curve: Resolve = (value, field, sources) => {
  if (!isRecord(value)) return value;
  const { kind, ...rest } = value;
  if (namesFile(value) || kind === 'eiopaWorkbook') {
    if (kind === 'smithWilson' || kind === 'eu2027Curve' || kind === 'eiopa2027Curve') {
      throw new InputError('unknownKey', `${field}.file`, 'is not a known field. Write "rates": { "file": ... }');
    }
    const isEiopa = checkArgument(oneOf('zeroCurve', 'eiopaWorkbook'), kind, `${field}.kind`) === 'eiopaWorkbook';
    const read = sources.read<{ curve: unknown; date?: string }>(rest, field, isEiopa ? readEiopa : io.readCurve);
    if (read.date) sources.curveDates.set(field, read.date);
    return read.curve;
  }
  const date = kind === 'publishedCurve' && dateOfIdentifier(String(value.identifier));
  if (date) sources.curveDates.set(field, date);
  const quoted = namesFile(value.rates) ? withQuotes(value, field, sources) : value;
  return kind === 'eiopa2027Curve'
    ? curveOf2027(quoted, field)
    : within({ basic: curve, base: curve })(quoted, field, sources);
};

function withQuotes(value: Data, field: string, sources: Sources): Data {
  if ('maturities' in value)
    throw new InputError('inconsistent', `${field}.maturities`, 'is given, but the file has its own');
  const { maturities, rates } = sources.read(value.rates as Data, `${field}.rates`, readQuotes).curve;
  return { ...value, maturities, rates };
}

function readScenarios({ file, files, ignoredColumns, ...given }: Data, field: string, sources: Sources): unknown {
  if (file !== undefined && files !== undefined) throw new InputError('inconsistent', field, 'has both file and files');
  const options = sources.dated(given, field);
  const opened: Resolve = (value, name) => {
    const { file: path, ignoredColumns: ignored = ignoredColumns, ...own } = checkArgument(record(), value, name);
    return { ...own, contents: sources.open(path, name, ignored) };
  };
  const zeroCurves: Resolve = (value, name) =>
    checkArgument(list(record()), value, name).map((one, i) => opened(one, `${name}[${i}]`, sources));
  const contents =
    files === undefined
      ? sources.open(file, field, ignoredColumns)
      : within({ zeroCurves, zeroCouponPrices: zeroCurves, '*': opened })(
          checkArgument(record(), files, `${field}.files`),
          `${field}.files`,
          sources,
        );
  const today = options.curve && checkCurve(curve(options.curve, `${field}.curve`, sources), `${field}.curve`);
  const fieldOf = (name: string): string => (name === 'file' ? field : `${field}.${name}`);
  let read: ReturnType<typeof io.readScenarioSet>;
  try {
    read = io.readScenarioSet(contents as never, { ...options, curve: today as never });
  } catch (error) {
    throw renamed(error, (name) => {
      const path = sources.paths.get(fieldOf(name));
      return path ? `${path} (${fieldOf(name)})` : fieldOf(name);
    });
  }
  for (const report of read.files) sources.report(report, fieldOf(report.file));
  return read.scenarios;
}

const market: Resolve = (value, field, sources) => {
  const { kind, ...rest } = value as Data;
  if (kind !== 'importedMarket')
    return withFittedModels(within({ rates: within({ curve }) })(value, field, sources) as Data, field, sources);
  const name = `${field}.scenarios`;
  const scenarios = readScenarios(checkArgument(record(), rest.scenarios, name), name, sources);
  try {
    return importedMarket({ ...rest, scenarios } as never);
  } catch (error) {
    throw renamed(error, (inner) => `${field}.${inner}`);
  }
};

const rules: Resolve = (value, field) => {
  const names = oneOf(...Object.keys(RULE_SETS));
  if (!isRecord(value)) return RULE_SETS[checkArgument(names, value, field)];
  const shape = fields({ name: optional(names), inForce: optional(text()), changes: optional(record()) });
  const { name, inForce, changes } = checkArgument(shape, value, field);
  if ((name === undefined) === (inForce === undefined)) {
    throw new InputError('inconsistent', field, 'needs exactly one of name and inForce');
  }
  try {
    const base = name ? RULE_SETS[name] : formula.rulesInForce(inForce as string);
    return changes ? formula.deriveRules(base, changes) : base;
  } catch (error) {
    throw renamed(error, (inner) => `${field}.${inner === 'date' ? 'inForce' : inner}`);
  }
};

const RESOLVERS: Partial<Record<StudyPart, Resolve>> = {
  market,
  rules,
  fund,
  riskModel,
  comparison: within({ rules, curve }),
  history: within({ '*': fromFile(io.readHistory) }),
};

export function resolvePart(part: StudyPart, value: unknown, sources: Sources): unknown {
  return RESOLVERS[part]?.(value, part, sources) ?? value;
}
