import type { Estimate } from '../../core/estimate.js';
import { totalOf } from '../assets/holdings.js';
import type { AnyFund } from '../fund/specification.js';
import type { ByLineOfBusiness, FundRows, LineValue } from './breakdown.js';

/** One fund's part of a valuation. */
export interface FundValue<Line = LineValue> {
  /** Its name among combined funds, or `'fund'` where there is only one. */
  readonly name: string;
  /** True when its own funds cannot cover losses elsewhere. */
  readonly ringFenced: boolean;
  /** The market value of its assets, with its units and its shareholders' assets, and without recoverables. */
  readonly assets: number;
  /** The present value of its shareholders' cash flows, with their own assets. */
  readonly ownFunds: Estimate;
  /** The present values of each line of business that it has. */
  readonly lines: ByLineOfBusiness<Line>;
}

export function mapLines<From, To>(
  lines: ByLineOfBusiness<From>,
  change: (value: From, line: keyof ByLineOfBusiness<From>) => To,
): ByLineOfBusiness<To> {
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
