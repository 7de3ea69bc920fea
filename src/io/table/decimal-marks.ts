// A file has one decimal mark, which its numbers prove or an option gives.
import { show } from '../../core/checks.js';
import { type Cell, written } from '../formats/cells.js';
import { type DecimalMark, type Numeral, numeral, provenMark } from '../formats/numerals.js';
import type { FileOptions } from './options.js';

/** What is needed of a table. */
interface Cells {
  readonly options: FileOptions;
  readonly columns: readonly number[];
  readonly length: number;
  cell(row: number, column: number): Cell;
  place(row: number, column: number): string;
  fail(row: number, column: number, problem: string): never;
  expected(row: number, column: number, what: string): never;
}

interface MarkInForce {
  readonly mark: DecimalMark;
  readonly by: string;
}

const MARK_NAMES = { '.': 'a decimal point', ',': 'a decimal comma' } as const;

export class DecimalMarks {
  /** The mark, once known, and what set it. */
  inForce?: MarkInForce;
  /** What the first rows of all columns suggest. */
  private likely?: DecimalMark;

  constructor(
    private readonly table: Cells,
    private readonly isCommaSeparated: boolean,
  ) {
    const mark = table.options.decimalMark;
    if (mark) this.inForce = { mark, by: 'the option decimalMark says' };
  }

  reading(parsed: Numeral, row: number, column: number): string | undefined {
    if (parsed['.'] === parsed[',']) return parsed['.'];
    const proven = provenMark(parsed);
    this.inForce ??= proven
      ? { mark: proven, by: `in ${this.table.place(row, column)}` }
      : this.markOfFile(parsed, row, column);
    const { mark, by } = this.inForce;
    return parsed[mark] ?? this.table.expected(row, column, `a number with ${MARK_NAMES[mark]}, as ${by}`);
  }

  /** The one decimal mark that the numbers of these columns prove, if there is one. */
  private proofIn(columns: readonly number[], limit = Infinity): MarkInForce | undefined {
    const proofs = new Map<DecimalMark, string>();
    // From the header, which may hold numbers too.
    for (let i = -1; i < Math.min(this.table.length, limit); i++) {
      for (const j of columns) {
        const cell = this.table.cell(i, j);
        const mark = typeof cell === 'string' && /[.,]/.test(cell) ? provenMark(numeral(cell)) : undefined;
        if (mark && !proofs.has(mark)) proofs.set(mark, `in ${this.table.place(i, j)}`);
      }
    }
    return proofs.size === 1 ? [...proofs].map(([mark, by]) => ({ mark, by }))[0] : undefined;
  }

  /** The likely decimal mark of a column, for comparing its cells before they are read. */
  markOf(column: number): DecimalMark {
    this.likely ??= this.proofIn(this.table.columns, 100)?.mark ?? '.';
    return (this.inForce ?? this.proofIn([column], 1000))?.mark ?? this.likely;
  }

  /** Settles 1.234 or 1,234 by the other numbers: those of its column first, since another may hold codes. */
  private markOfFile(parsed: Numeral, row: number, column: number): MarkInForce {
    const text = written(this.table.cell(row, column));
    const proof = this.proofIn([column]) ?? this.proofIn(this.table.columns);
    if (proof) return proof;
    if (this.isCommaSeparated && text.includes('.')) return { mark: '.', by: `in ${this.table.place(row, column)}` };
    const readings = `${Number(parsed['.'])} or ${Number(parsed[','])}`;
    const remedy = "Set the option decimalMark to '.' or ','";
    return this.table.fail(row, column, `is ${show(text)}, which could be ${readings}. ${remedy}`);
  }
}
