// The files that a study names: where they are, what their readers left out, and where a fault lies.
import { createHash } from 'node:crypto';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { checkArgument, leaf, list, optional, text } from '../core/checks.js';
import { InputError, renamed } from '../core/errors.js';
import type { HistoryFile, QuoteFile, ReadReport, RecordReport } from '../io/index.js';
import { type Coverage, coverageOf } from '../io/table/coverage.js';
import { nameKey } from '../io/table/grid.js';
import type { AnyCalibration } from '../models/calibration/fit-summary.js';
import type { InputFile, InputRecord } from '../report/index.js';
import { readBytes } from './disk.js';
import { type Data, loadStudy, type Study } from './study.js';
import { say } from './terminal.js';

type Report = Partial<ReadReport & RecordReport & HistoryFile & QuoteFile<unknown>>;

function someOf(items: readonly (string | number)[] = []): string {
  return items.slice(0, 10).join(', ') + (items.length > 10 ? ` and ${items.length - 10} more` : '');
}

function runsOf(rows: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const row of rows.toSorted((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === row - 1) last[1] = row;
    else runs.push([row, row]);
  }
  return runs;
}

export interface SourceFlags {
  /** Whether a column that is neither read nor listed as ignored is an error. */
  readonly strict?: boolean;
}

/** A study, with the sources that will read its files. */
export function openStudy(path: string, { strict }: SourceFlags): { study: Study; sources: Sources } {
  const bytes = readBytes(path);
  const study = loadStudy(path, bytes);
  const sources = new Sources(dirname(path), { strict, valuationDate: study.valuationDate });
  sources.list('study', basename(path), bytes);
  return { study, sources };
}

export class Sources {
  /** Each file that was opened, by the study's field that names it. */
  readonly paths = new Map<string, string>();
  /** The date of each curve that has one, by its field. */
  readonly curveDates = new Map<string, string>();
  /** Of each model that was fitted to a file of quotes, by its part of the market. */
  readonly calibrations = new Map<string, AnyCalibration>();
  /** The files that those other studies name. */
  readonly adopted: string[] = [];
  readonly valuationDate?: string;
  private readonly strict?: boolean;
  private readonly files = new Map<string, InputFile>();
  private readonly ignored = new Map<string, readonly string[]>();
  private readonly warnings: string[] = [];

  constructor(
    private readonly folder: string,
    { strict, valuationDate }: SourceFlags & Pick<Study, 'valuationDate'> = {},
  ) {
    this.strict = strict;
    this.valuationDate = valuationDate;
  }

  /** What every output says of its inputs. */
  record(): InputRecord {
    const { valuationDate, warnings } = this;
    return { ...(valuationDate && { valuationDate }), inputFiles: [...this.files.values()], inputWarnings: warnings };
  }

  /** The sources of another study that this one names. */
  nested(folder: string, { valuationDate }: Study): Sources {
    return new Sources(folder, { strict: this.strict, valuationDate });
  }

  /** Takes over what was read for such a study, under the field that names it. */
  adopt(other: Sources, field: string, study: Study): void {
    for (const [own, file] of other.files) this.files.set(`${field}.${own}`, { ...file, field: `${field}.${own}` });
    this.warnings.push(...other.warnings.map((warning) => `In ${field}: ${warning}`));
    this.adopted.push(...other.namedIn(study));
  }

  /** `path` is as the study gives it, so that an output does not depend on where the command ran. */
  list(field: string, path: string, bytes: Uint8Array): void {
    this.files.set(field, { field, path, sha256: createHash('sha256').update(bytes).digest('hex') });
  }

  warn(message: string): void {
    this.warnings.push(`${message}.`);
    say(`warning: ${message}`);
  }

  /** The options of a reader that counts from a date, which is the study's unless they say the same. */
  dated(options: Data, field: string): Data {
    const { valuationDate } = this;
    if (!valuationDate) return options;
    if ((options.valuationDate ?? valuationDate) === valuationDate) return { ...options, valuationDate };
    const problem = `is ${options.valuationDate}, but the study's is ${valuationDate}`;
    throw new InputError('inconsistent', `${field}.valuationDate`, problem);
  }

  private pathOf(file: string): string {
    return isAbsolute(file) ? file : join(this.folder, file);
  }

  /** Every file that a study names, whether or not this command reads it. */
  namedIn(part: unknown): string[] {
    if (typeof part !== 'object' || part === null) return [];
    return Object.entries(part).flatMap(([key, value]) =>
      key === 'file' && typeof value === 'string' ? this.pathOf(value) : this.namedIn(value),
    );
  }

  open(file: unknown, field: string, ignoredColumns?: unknown): Uint8Array {
    const isPath = (value: unknown): boolean => typeof value === 'string' && value !== '';
    const given = checkArgument(leaf<string>(isPath, { text: 'a path' }), file, `${field}.file`);
    const path = this.pathOf(given);
    this.paths.set(field, path);
    this.ignored.set(field, checkArgument(optional(list(text(), 0)), ignoredColumns, `${field}.ignoredColumns`) ?? []);
    const bytes = readBytes(path, `${field}.file`);
    this.list(field, given, bytes);
    return bytes;
  }

  /**
   * Reads `{ file, ...options }`. A fault is put down to the file's row, or to the option's field in the study.
   * A standard column may go unused without a warning.
   */
  read<T extends object>(
    { file, ignoredColumns, ...options }: Data,
    field: string,
    reader: (bytes: Uint8Array, options: never) => T,
    isStandard?: (column: string) => boolean,
  ): T {
    const bytes = this.open(file, field, ignoredColumns);
    let result: T;
    try {
      result = reader(bytes, options as never);
    } catch (error) {
      throw renamed(error, (name) => (name === 'file' ? this.nameOf(field) : `${field}.${name}`));
    }
    const standard = isStandard ? ((result as Report).unusedColumns ?? []).filter(isStandard) : [];
    this.ignored.set(field, [...(this.ignored.get(field) ?? []), ...standard]);
    this.report(result, field);
    return result;
  }

  private nameOf(field: string): string {
    return `${this.paths.get(field)} (${field})`;
  }

  /** The unused columns that the study does not list as ignored, by name or letter. */
  private strayColumns({ unusedColumns = [] }: Report, coverage: Partial<Coverage>, field: string): string[] {
    const ignored = this.ignored.get(field) ?? [];
    const keys = new Set(ignored.map(nameKey));
    return unusedColumns.filter(
      (name, i) => !keys.has(nameKey(name)) && !ignored.includes(coverage.unusedLetters?.[i] ?? name),
    );
  }

  /** Says what a reader left out, since a misspelt optional column shows nowhere else. */
  report(report: Report, field: string): void {
    const { unusedColumns = [], skippedRows = [], rowsWithoutValue = [], repeatedRows = [] } = report;
    const coverage: Partial<Coverage> = coverageOf(report) ?? {};
    const strayNames = this.strayColumns(report, coverage, field);
    const strays = someOf(strayNames.map((name) => JSON.stringify(name)));
    if (strays && this.strict) {
      const remedy = 'Read them, or list them in ignoredColumns beside the file';
      throw new InputError('unknownKey', this.nameOf(field), `has columns that are not used: ${strays}. ${remedy}`);
    }
    const file = this.files.get(field) as InputFile;
    const rowsLeftOut = runsOf([...skippedRows, ...rowsWithoutValue, ...repeatedRows]);
    this.files.set(field, { ...file, rowsRead: coverage.rowsRead, columnsLeftOut: unusedColumns, rowsLeftOut });
    if (strays) this.warnings.push(`The figures take no account of these columns of ${file.path}: ${strays}.`);
    const omissions = {
      'columns not used': strays,
      'columns read only with "allFields": true, or when named in "columns"': someOf(
        Object.entries(report.unrequestedFields ?? {})
          .filter(([, name]) => strayNames.includes(name))
          .map(([key, name]) => `${JSON.stringify(name)} as ${key}`),
      ),
      'rows skipped': someOf(report.skippedRows),
      'quotes that are blank or outside the ranges': report.quotesLeftOut,
      'rows without a value': someOf(report.rowsWithoutValue),
      'rows that repeat a date': someOf(report.repeatedRows),
      'empty cells left to their default': Object.entries(report.emptyCells ?? {})
        .map(([name, count]) => `${count} of ${name}`)
        .join(', '),
    };
    for (const [what, which] of Object.entries(omissions)) {
      if (which) say(`note: ${this.nameOf(field)}: ${what}: ${which}`);
    }
  }

  /** Adds the file to a fault that the library found later, in something read from one. */
  locate(error: unknown): unknown {
    if (!(error instanceof InputError)) return error;
    for (const [field, path] of this.paths) {
      const rest = error.field.startsWith(field) && /^(?:\[(\d+)\]|\.|$)/.exec(error.field.slice(field.length));
      if (!rest) continue;
      const isRecordList = rest[1] && !field.endsWith('lapseTable');
      return renamed(error, String, ` (${isRecordList ? `record ${Number(rest[1]) + 1} of` : 'from'} ${path})`);
    }
    return error;
  }
}
