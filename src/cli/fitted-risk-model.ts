// A study's risk model, from the file that its fit wrote.
import { loadRiskModel } from '../capital/index.js';
import { InputError, renamed } from '../core/errors.js';
import { readJson } from './json.js';
import { namesFile, type Resolve } from './resolvers.js';

export const fittedRiskModel: Resolve = (value, field, sources) => {
  if (!namesFile(value)) return value;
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
