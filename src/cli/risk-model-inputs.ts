// A study's risk model, whose real-world scenarios may be in a file.
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { readNumericTable } from '../io/index.js';
import { fromFile, namesFile, type Resolve } from './resolvers.js';

/** The file has a column for each factor, under the factor's name unless `columns` lists others in the factors' order. */
export const riskModel: Resolve = (value, field, sources) => {
  if (!isRecord(value) || value.scenarios === undefined) return value;
  const { factors, scenarios } = value;
  if (!Array.isArray(factors) || !factors.every((factor) => isRecord(factor) && typeof factor.name === 'string'))
    throw new InputError('type', `${field}.factors`, 'must be a list of factors, each with its name');
  const source = namesFile(scenarios) ? { columns: factors.map(({ name }) => name), ...scenarios } : scenarios;
  return { ...value, scenarios: fromFile(readNumericTable, 'rows')(source, `${field}.scenarios`, sources) };
};
