import { checkResult, type Fields, hasFields, isScalar } from './data.js';
import { type Table, tabulate } from './tabulate.js';

/** The lists of sentences that a reader must see before trusting a figure. */
export const NOTES = { warnings: 'Warnings', notCovered: 'Not covered', assumptions: 'Assumptions' } as const;
const RUN_FIELDS = ['rules', 'sampling', 'paths', 'seed', 'version'];

/** A result, sorted into the parts that every output has. */
export interface Sections {
  readonly result: Fields;
  readonly tables: readonly Table[];
  /** An empty list says that there is nothing to note, and an absent one that the result does not say. */
  readonly notes: Readonly<Partial<Record<keyof typeof NOTES, readonly string[]>>>;
  /** How to repeat it. */
  readonly run: readonly Table[];
}

const isSentences = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

export function sectionsOf(given: unknown): Sections {
  const result = checkResult(given);
  const notes: Partial<Record<keyof typeof NOTES, string[]>> = {};
  const run: Record<string, unknown> = {};
  const rest = Object.entries(result).filter(([key, value]) => {
    if (Object.hasOwn(NOTES, key) && isSentences(value)) notes[key as keyof typeof NOTES] = value;
    else if (!RUN_FIELDS.includes(key) || !(isScalar(value) || hasFields(value, 'isLaw'))) return true;
    // A seed is a name, so it is neither rounded nor grouped in thousands.
    else run[key] = key === 'seed' && value !== undefined ? String(value) : value;
    return false;
  });
  // A replicating portfolio keeps its warnings with its fit.
  const fitWarnings = hasFields(result.fit, 'warnings') ? result.fit.warnings : undefined;
  if (Array.isArray(fitWarnings)) {
    const messages = fitWarnings.map((warning) => String(hasFields(warning, 'message') ? warning.message : warning));
    notes.warnings = [...new Set([...(notes.warnings ?? []), ...messages])];
  }
  return { result, tables: tabulate(Object.fromEntries(rest), 'figures'), notes, run: tabulate(run, 'run') };
}
