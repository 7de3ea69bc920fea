// A study's risk model: the file that its fit wrote, or factors whose real-world scenarios may be in a file.
import { loadRiskModel } from '../capital/index.js';
import { InputError, renamed } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { readNumericTable } from '../io/index.js';
import { readJson } from './json.js';
import { fromFile, namesFile, type Resolve } from './resolvers.js';
import type { Sources } from './sources.js';
import type { Data } from './study.js';

const fitted = (value: Data, field: string, sources: Sources): unknown => {
  const stray = Object.keys(value).find((key) => key !== 'file');
  if (stray) throw new InputError('unknownKey', `${field}.${stray}`, 'is not a known field beside file');
  const bytes = sources.open(value.file, field);
  const path = sources.paths.get(field) as string;
  const saved = readJson(path, bytes);
  try {
    return loadRiskModel(saved as object);
  } catch (error) {
    throw renamed(error, String, ` (from ${path})`);
  }
};

/** A file of scenarios has a column for each factor, under the factor's name unless `columns` lists others in the factors' order. */
export const riskModel: Resolve = (value, field, sources) => {
  if (namesFile(value)) return fitted(value, field, sources);
  if (!isRecord(value) || value.scenarios === undefined) return value;
  const { factors, scenarios } = value;
  if (!Array.isArray(factors) || !factors.every((factor) => isRecord(factor) && typeof factor.name === 'string'))
    throw new InputError('type', `${field}.factors`, 'must be a list of factors, each with its name');
  const source = namesFile(scenarios) ? { columns: factors.map(({ name }) => name), ...scenarios } : scenarios;
  return { ...value, scenarios: fromFile(readNumericTable, 'rows')(source, `${field}.scenarios`, sources) };
};
