// Runs checks on filled templates. They read the cells alone, as the supervisor's do.
import type { Cell, Sheet, TemplateCode } from './cells.js';

/** Reads a cell such as `'S.02.01 R0500 C0010'`. Any code that is left out is that of the cell being checked. */
export type Reader = (address: string) => number;

export interface Check {
  readonly cell: string;
  /** EIOPA's number for it, or for its family, where that is known. */
  readonly rule?: string;
  /** What the cell must be, such as `'= R0500 - R0900'`. */
  readonly text: string;
  /** `undefined` where the check asks nothing of these figures. */
  expected(read: Reader): number | undefined;
  /** By default the cell must equal what is expected. */
  readonly relation?: 'above' | 'atLeast';
}

/** One of the supervisor's arithmetic checks. */
export interface TemplateCheck {
  /** Such as `'S.02.01 R1000 C0010 = R0500 - R0900'`. */
  readonly check: string;
  /** EIOPA's number for it or for its family, such as `'BV250'`, where that is known. */
  readonly rule?: string;
}

/** How the templates fare under the supervisor's checks. */
export interface TemplateChecks {
  /** How many hold. */
  readonly passed: number;
  /** Those that do not hold. */
  readonly failures: readonly (TemplateCheck & {
    /** The cell's amount. */
    readonly reported: number;
    /** What the other cells make it, or the bound that it must pass. */
    readonly expected: number;
  })[];
  /** Those that read a cell whose amount is unknown. */
  readonly notRun: readonly (TemplateCheck & {
    /** The addresses of the empty cells that it reads. */
    readonly needs: string;
  })[];
}

function fullAddress(address: string, home: readonly string[]): string[] {
  const parts = address.split(' ');
  return home.map((code) => parts.find((part) => part[0] === code[0]) ?? code);
}

/** Two sides agree within `absolute`, plus `relative` times the largest cell that the check reads. */
export function runChecks(
  checks: readonly Check[],
  sheets: Readonly<Record<TemplateCode, Sheet>>,
  { absolute, relative }: { absolute: number; relative: number },
): TemplateChecks {
  let passed = 0;
  const failures: TemplateChecks['failures'][number][] = [];
  const notRun: TemplateChecks['notRun'][number][] = [];
  for (const { cell, rule, text, expected: expectedOf, relation } of checks) {
    const needs = new Set<string>();
    let largest = 0;
    const read: Reader = (address) => {
      const [template, row, column] = fullAddress(address, cell.split(' '));
      const value: Cell | undefined = sheets[template as TemplateCode][row]?.[column];
      if (value === undefined) throw new RangeError(`A check reads ${template} ${row} ${column}, which is no cell`);
      if (typeof value !== 'number' && value.isUnknown) needs.add(`${template} ${row} ${column}`);
      const amount = typeof value === 'number' ? value : 0;
      largest = Math.max(largest, Math.abs(amount));
      return amount;
    };
    const [reported, expected] = [read(cell), expectedOf(read)];
    const named = { check: `${cell} ${text}`, ...(rule && { rule }) };
    const [excess, tolerance] = [reported - (expected ?? reported), absolute + relative * largest];
    const holds = relation === 'above' ? excess > 0 : excess >= -tolerance && (relation || excess <= tolerance);
    if (needs.size > 0) notRun.push({ ...named, needs: [...needs].join(', ') });
    else if (expected === undefined || holds) passed++;
    else failures.push({ ...named, reported, expected });
  }
  return { passed, failures, notRun };
}
