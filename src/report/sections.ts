import { checkResult, type Fields, hasFields, isScalar } from './data.js';
import { type InputRecord, inputTables } from './input-files.js';
import { presentationOf } from './kinds/presentations.js';
import type { Presentation } from './kinds/shapes.js';
import { type Table, tabulate } from './tabulate.js';
import { nameOf } from './wording.js';

/** The lists of sentences that a reader must see before trusting a figure. */
export const NOTES = { warnings: 'Warnings', notCovered: 'Not covered', assumptions: 'Assumptions' } as const;
export type NoteKind = keyof typeof NOTES;
const RUN_FIELDS = ['rules', 'sampling', 'precision', 'paths', 'seed', 'version'];

/** A result, sorted into the parts that every output has. */
export interface Sections {
  readonly result: Fields;
  readonly kind: Presentation;
  readonly main: readonly Table[];
  readonly details: readonly Table[];
  /** An empty list says that there is nothing to note, and an absent one that the result does not say. */
  readonly notes: Readonly<Partial<Record<NoteKind, readonly string[]>>>;
  /** How to repeat it. */
  readonly run: readonly Table[];
  readonly files: readonly Table[];
}

const isSentences = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === 'string');

export function sectionsOf(given: unknown, record: InputRecord = {}): Sections {
  const result = checkResult(given);
  const kind = presentationOf(result) ?? { title: 'Result', showsKind: true };
  const notes: Partial<Record<NoteKind, string[]>> = {};
  const run: Record<string, unknown> = {};
  const rest = Object.entries({ ...kind.digest, ...kind.inherited, ...result, ...kind.annotated }).filter(
    ([key, value]) => {
      if (key === 'kind' && !kind.showsKind) return false;
      if (kind.tables?.some(({ path }) => nameOf(path) === key)) return false;
      if (Object.hasOwn(NOTES, key) && isSentences(value)) notes[key as NoteKind] = value;
      else if (!RUN_FIELDS.includes(key) || !(isScalar(value) || hasFields(value, 'isLaw'))) return true;
      else run[key] = hasFields(value, 'kind') ? { name: value.name, isLaw: value.isLaw } : value;
      // A whole rule set is more than its name, so it keeps its own tables too.
      return key === 'rules' && hasFields(value, 'kind');
    },
  );
  const warnings = [...(record.inputWarnings ?? []), ...(notes.warnings ?? []), ...(kind.warnings ?? [])];
  if (hasFields(run.rules) && run.rules.isLaw === false)
    warnings.push('These rules, or the way they were applied, are not the law.');
  if (warnings.length > 0) notes.warnings = [...new Set(warnings)];

  const { valuationDate } = record;
  const tables = [...(kind.tables ?? []), ...tabulate(Object.fromEntries(rest), 'figures')];
  // A result's kind is no figure, so alone it must not make the main table.
  const hasFigures = ({ rows }: Table): boolean => rows.length > 1 || rows[0][1] !== result.kind;
  const isMain = (table: Table): boolean =>
    (nameOf(table.path) === 'figures' && hasFigures(table)) || (kind.main?.test(nameOf(table.path)) ?? true);
  const [main, details] = [tables.filter(isMain), tables.filter((table) => !isMain(table))];
  return {
    result,
    kind,
    main,
    details,
    notes,
    run: tabulate(valuationDate ? { valuationDate, ...run } : run, 'run'),
    files: inputTables(record),
  };
}
