// The files that a study names: where they are, what their readers left out, and where a fault lies.
import { isAbsolute, join } from 'node:path';
import { checkArgument, leaf } from '../core/checks.js';
import { InputError, renamed } from '../core/errors.js';
import type { HistoryFile, ReadReport, RecordReport } from '../io/index.js';
import { readBytes } from './disk.js';
import type { Data } from './study.js';
import { say } from './terminal.js';

type Report = Partial<ReadReport & RecordReport & HistoryFile>;

function someOf(items: readonly (string | number)[] = []): string {
  return items.slice(0, 10).join(', ') + (items.length > 10 ? ` and ${items.length - 10} more` : '');
}

export class Sources {
  /** Each file that was opened, by the study's field that names it. */
  readonly paths = new Map<string, string>();

  constructor(private readonly folder: string) {}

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

  open(file: unknown, field: string): Uint8Array {
    const isPath = (value: unknown): boolean => typeof value === 'string' && value !== '';
    const given = checkArgument(leaf<string>(isPath, { text: 'a path' }), file, `${field}.file`);
    const path = this.pathOf(given);
    this.paths.set(field, path);
    return readBytes(path, `${field}.file`);
  }

  /** Reads `{ file, ...options }`. A fault is put down to the file's row, or to the option's field in the study. */
  read<T extends object>(
    { file, ...options }: Data,
    field: string,
    reader: (bytes: Uint8Array, options: never) => T,
  ): T {
    const bytes = this.open(file, field);
    try {
      const result = reader(bytes, options as never);
      this.report(result, field);
      return result;
    } catch (error) {
      throw renamed(error, (name) => (name === 'file' ? `${this.paths.get(field)} (${field})` : `${field}.${name}`));
    }
  }

  /** Says what a reader left out, since a misspelt optional column shows nowhere else. */
  report(report: Report, field: string): void {
    const omissions = {
      'columns not used': someOf(report.unusedColumns?.map((name) => JSON.stringify(name))),
      'rows skipped': someOf(report.skippedRows),
      'rows without a value': someOf(report.rowsWithoutValue),
      'rows that repeat a date': someOf(report.repeatedRows),
      'empty cells left to their default': Object.entries(report.emptyCells ?? {})
        .map(([name, count]) => `${count} of ${name}`)
        .join(', '),
    };
    for (const [what, which] of Object.entries(omissions)) {
      if (which) say(`note: ${this.paths.get(field)} (${field}): ${what}: ${which}`);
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
