// From a study's parts to the library's inputs: files are read, and rule sets are looked up by name.

import { checkArgument, fields, list, oneOf, optional, text } from '../core/checks.js';
import { InputError, renamed } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { checkCurve } from '../curves/curve.js';
import * as io from '../io/index.js';
import { importedMarket } from '../models/index.js';
import * as formula from '../standard-formula/index.js';
import type { Sources } from './sources.js';
import { type Data, record, type StudyPart } from './study.js';

type Resolve = (value: unknown, field: string, sources: Sources) => unknown;

export const RULE_SETS: Readonly<Record<string, formula.RuleSet>> = {
  eu2026: formula.eu2026Rules,
  eu2027: formula.eu2027Rules,
  benchmark: formula.benchmarkRules,
  benchmarkLowRate: formula.benchmarkLowRateRules,
};

const namesFile = (value: unknown): value is Data & { readonly file: unknown } => isRecord(value) && 'file' in value;

/** What is not a reference to a file is left for the library to take or refuse. */
function fromFile<T extends object>(reader: (bytes: Uint8Array, options: never) => T, key?: keyof T): Resolve {
  return (value, field, sources) => {
    if (typeof value === 'string') {
      throw new InputError('type', field, `is a string. To read a file, write { "file": ${JSON.stringify(value)} }`);
    }
    if (!namesFile(value)) return value;
    const result = sources.read(value, field, reader);
    return key ? result[key] : result;
  };
}

/** Resolves these keys of an object, or with `'*'` every key, and keeps the rest. */
function within(resolvers: Readonly<Record<string, Resolve>>): Resolve {
  return (value, field, sources) => {
    if (!isRecord(value)) return value;
    const entries = Object.entries(value).map(([key, child]) => {
      const resolve = Object.hasOwn(resolvers, key) ? resolvers[key] : resolvers['*'];
      return [key, resolve ? resolve(child, `${field}.${key}`, sources) : child];
    });
    return Object.fromEntries(entries);
  };
}

function readQuotes(bytes: Uint8Array, options: io.ReadCurveOptions) {
  const stray = ['compounding', 'extrapolation'].find((key) => key in options);
  if (stray) throw new InputError('unknownKey', stray, 'is not a known field of quotes, which are always annual');
  const result = io.readCurve(bytes, { ...options, compounding: 'annual' });
  // That is how the reader returns discount factors, whatever it was asked for.
  if (result.curve.compounding !== 'annual') throw new InputError('format', 'file', 'has discount factors, not quotes');
  return result;
}

function readEiopa(bytes: Uint8Array, { currency, ...options }: { currency: string }) {
  return { curve: io.eiopaCurve(io.readEiopaWorkbook(bytes), currency, options) };
}

const curve: Resolve = (value, field, sources) => {
  if (!isRecord(value)) return value;
  const { kind, ...rest } = value;
  if (namesFile(value) || kind === 'eiopaWorkbook') {
    if (kind === 'smithWilson' || kind === 'eu2027Curve') {
      throw new InputError('unknownKey', `${field}.file`, 'is not a known field. Write "rates": { "file": ... }');
    }
    const isEiopa = checkArgument(oneOf('zeroCurve', 'eiopaWorkbook'), kind, `${field}.kind`) === 'eiopaWorkbook';
    return sources.read<{ curve: unknown }>(rest, field, isEiopa ? readEiopa : io.readCurve).curve;
  }
  if (!namesFile(value.rates)) return within({ basic: curve, base: curve })(value, field, sources);
  if ('maturities' in value)
    throw new InputError('inconsistent', `${field}.maturities`, 'is given, but the file has its own');
  const { maturities, rates } = sources.read(value.rates, `${field}.rates`, readQuotes).curve;
  return { ...value, maturities, rates };
};

function readScenarios({ file, files, ...options }: Data, field: string, sources: Sources): unknown {
  if (file !== undefined && files !== undefined) throw new InputError('inconsistent', field, 'has both file and files');
  const opened: Resolve = (value, name) => {
    const { file: path, ...own } = checkArgument(record(), value, name);
    return { ...own, contents: sources.open(path, name) };
  };
  const zeroCurves: Resolve = (value, name) =>
    checkArgument(list(record()), value, name).map((one, i) => opened(one, `${name}[${i}]`, sources));
  const contents =
    files === undefined
      ? sources.open(file, field)
      : within({ zeroCurves, '*': opened })(
          checkArgument(record(), files, `${field}.files`),
          `${field}.files`,
          sources,
        );
  const today = options.curve && checkCurve(curve(options.curve, `${field}.curve`, sources), `${field}.curve`);
  const fieldOf = (name: string): string => (name === 'file' ? field : `${field}.${name}`);
  try {
    const read = io.readScenarioSet(contents as never, { ...options, curve: today as never });
    for (const report of read.files) sources.report(report, fieldOf(report.file));
    return read.scenarios;
  } catch (error) {
    throw renamed(error, (name) => {
      const path = sources.paths.get(fieldOf(name));
      return path ? `${path} (${fieldOf(name)})` : fieldOf(name);
    });
  }
}

const market: Resolve = (value, field, sources) => {
  const { kind, ...rest } = value as Data;
  if (kind !== 'importedMarket') return within({ rates: within({ curve }) })(value, field, sources);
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

const table = fromFile(io.readMortalityTable, 'mortality');
const holdings = within({
  bonds: fromFile(io.readBonds, 'bonds'),
  equities: fromFile(io.readEquities, 'equities'),
  properties: fromFile(io.readProperties, 'properties'),
});

const RESOLVERS: Partial<Record<StudyPart, Resolve>> = {
  market,
  rules,
  fund: within({
    modelPoints: fromFile(io.readModelPoints, 'modelPoints'),
    mortality: (value, ...rest) => within({ female: table, male: table })(table(value, ...rest), ...rest),
    lapseTable: fromFile(io.readLapseTable, 'lapseTable'),
    assets: holdings,
    shareholderAssets: holdings,
  }),
  history: within({ '*': fromFile(io.readHistory) }),
};

export function resolvePart(part: StudyPart, value: unknown, sources: Sources): unknown {
  return RESOLVERS[part]?.(value, part, sources) ?? value;
}
