import {
  type MassLapseCover,
  massLapseCoverSchema,
  type QuotaShare,
  quotaShareSchema,
  type Treaty,
} from '../../alm/products/reinsurance/treaty.js';
import { parse } from '../../core/checks.js';
import type { FileContents } from '../formats/contents.js';
import type { RecordLayout, RecordOptions, RecordReport } from '../table/record-options.js';
import { gatherRecords } from '../table/records.js';
import { AMOUNT, CREDIT_STEP, choiceOf, PREMIUM, RATIO, required, YEARS, YES_OR_NO } from './field-layouts.js';

/** The columns of a file of treaties. A row leaves those of the other kind empty. */
export interface TreatyRow extends Partial<Omit<QuotaShare, 'kind' | 'covers'> & Omit<MassLapseCover, 'kind'>> {
  readonly kind: Treaty['kind'];
  /** The products that a quota share cedes. */
  readonly covers?: 'annuities' | 'protection' | 'both';
}

function layout(): RecordLayout<TreatyRow> {
  return {
    kind: {
      type: 'choice',
      required: true,
      names: ['type'],
      codes: [['quotaShare'], ['massLapseCover', 'mass lapse']],
    },
    reinsurer: required({ type: 'text' }),
    creditStep: CREDIT_STEP,
    defaultProbability: RATIO,
    collateral: AMOUNT,
    mostlyPledged: YES_OR_NO,
    share: RATIO,
    covers: choiceOf(['annuities', 'protection', 'both']),
    commission: RATIO,
    attachment: RATIO,
    detachment: RATIO,
    limit: AMOUNT,
    premium: PREMIUM,
    years: YEARS,
  };
}

function treatyOf({ covers, ...row }: TreatyRow): Treaty {
  const treaty = { ...row, ...(covers && { covers: covers === 'both' ? ['annuities', 'protection'] : [covers] }) };
  return row.kind === 'quotaShare' ? parse(quotaShareSchema, treaty, '') : parse(massLapseCoverSchema, treaty, '');
}

/**
 * One treaty a row, of either kind, for a life fund's `reinsurance`.
 *
 * @example
 * ```js
 * const { reinsurance } = readTreaties('Kind,Reinsurer,Credit step,Share,Covers\nquota share,North Re,AA,30%,both');
 * ```
 */
export function readTreaties(
  contents: FileContents,
  options: RecordOptions<TreatyRow> = {},
): RecordReport & {
  /** A treaty for each row, in the file's order. */
  readonly reinsurance: readonly Treaty[];
} {
  return gatherRecords(contents, options, 'reinsurance', layout(), (rows: readonly TreatyRow[], inRow) =>
    rows.map((row, at) => inRow(at, () => treatyOf(row))),
  );
}
