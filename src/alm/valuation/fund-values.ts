import type { Estimate } from '../../core/estimate.js';
import { totalOf } from '../assets/holdings.js';
import type { AnyFund } from '../fund/specification.js';
import type { ByLine, FundRows, LineValue } from './breakdown.js';

/** One fund's part of a valuation. */
export interface FundValue<Line = LineValue> {
  /** `'fund'` where there is only one. */
  readonly name: string;
  readonly ringFenced: boolean;
  /** At market value, with its units and its shareholders' assets, and without recoverables. */
  readonly assets: number;
  /** The present value of its shareholders' cash flows, with their own assets. */
  readonly ownFunds: Estimate;
  /** Those that it has. */
  readonly lines: ByLine<Line>;
}

export function mapLines<From, To>(
  lines: ByLine<From>,
  change: (value: From, line: keyof ByLine<From>) => To,
): ByLine<To> {
  return Object.fromEntries(Object.entries(lines).map(([line, value]) => [line, change(value, line as 'health')]));
}

/** Reinsurers' expected default is shared between the lines in proportion to their recoverables. */
export function fundValues(fund: AnyFund, rows: readonly FundRows[]): FundValue[] {
  return rows.map(({ assets, ownFunds, recoverables, lines }, index) => {
    const ceded = Object.values(lines).map((line) => line.recoverables.value);
    const [adjustment, size] = [recoverables.value - totalOf(ceded, (value) => value), totalOf(ceded, Math.abs)];
    const { name = 'fund', ringFenced = false } = fund.kind === 'combinedFunds' ? fund.funds[index] : {};
    const adjusted = mapLines(lines, (line) => {
      const { value, standardError } = line.recoverables;
      return {
        ...line,
        recoverables: { value: size > 0 ? value + (adjustment * Math.abs(value)) / size : value, standardError },
      };
    });
    return { name, ringFenced, assets: assets.value, ownFunds, lines: adjusted };
  });
}
