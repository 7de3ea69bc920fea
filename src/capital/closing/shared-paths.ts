// Values one position after another on the same paths, and none of their valuations twice.
import { joinRecords, type PrecisionRecord } from '../../alm/door.js';
import { InputError } from '../../core/errors.js';
import { sameData } from '../../core/guards.js';
import type { RunOptions } from '../../core/run.js';
import { inTurns, type Steps } from '../../core/turns.js';
import { type SamplingPlan, type SamplingRecord, samplingRecord } from '../../math/sampling.js';
import { economicPosition, type Undertaking } from '../../standard-formula/economic-position.js';
import { untaxedGain } from '../../standard-formula/fund-figures.js';
import { toTotalScr } from '../../standard-formula/total-scr.js';
import { fundRiskMargin, grossWarnings, withMarginShares } from '../standard/fund-risk-margin.js';
import { lineAssumptions } from '../standard/line-assumptions.js';
import { type ShockedInputs, type ShockedValuation, valueUnderShocks } from '../standard/shocked-valuation.js';
import { NO_RATIO } from '../standard/solvency-figures.js';
import { assumptionsOf, withoutAdjustment } from '../standard/standard-formula-scr.js';
import type { Closing } from './closing.js';
import type { ClosingFigures, Draws } from './paired-figures.js';

export interface ValuedClosing {
  readonly draws: Draws;
  /** For each draw, how far a given deferred tax liability is above the rate times the untaxed gain. */
  readonly taxGaps: readonly number[];
  readonly notCovered: readonly string[];
  readonly assumptions: readonly string[];
  readonly record: PrecisionRecord;
}

/** What sensitivities and an analysis of change say beside their figures. */
export interface ClosingRecord extends SamplingRecord, PrecisionRecord {
  /** The risks that the SCR leaves out. */
  readonly notCovered: readonly string[];
  /** What was taken for granted, in words. */
  readonly assumptions: readonly string[];
}

/** The means, then those means moved both ways by each error, scaled so that a mean square is a variance. */
function meansToDraw({ moments, errors = [] }: ShockedValuation): number[][] {
  const centre = [...moments.means.subarray(0, moments.correlated)];
  const size = Math.sqrt(errors.length);
  const moved = errors.flatMap((error) => [size, -size].map((by) => centre.map((mean, i) => mean + by * error[i])));
  return [[...moments.means], ...moved];
}

function withNetLiability(undertaking: Undertaking, netLiability: number): Undertaking {
  return undertaking.deferredTax
    ? { ...undertaking, deferredTax: { ...undertaking.deferredTax, netLiability } }
    : undertaking;
}

function* read(
  closing: Closing,
  valuation: ShockedValuation,
  basic: { inputs: ShockedInputs; valuation: ShockedValuation },
  base?: ValuedClosing,
): Steps<ValuedClosing> {
  const { undertaking, rules } = closing;
  const margin = fundRiskMargin(basic.inputs, basic.valuation, undertaking, closing.riskMargin);
  const basicMeans = meansToDraw(basic.valuation);
  const [draws, taxGaps]: [ClosingFigures<number>[], number[]] = [[], []];
  let notes!: Omit<ValuedClosing, 'draws' | 'taxGaps'>;
  for (const [at, means] of meansToDraw(valuation).entries()) {
    const fund = withMarginShares(valuation.figuresAt(means), valuation, margin);
    const riskMargin = margin.amountAt(basic.valuation.figuresAt(basicMeans[at]));
    // A liability that is given belongs to the base. Elsewhere it moves with the gain that it taxes.
    const { rate = 0, netLiability } = undertaking.deferredTax ?? {};
    const owed = rate * untaxedGain(fund, riskMargin);
    taxGaps.push(base ? base.taxGaps[at] : (netLiability ?? owed) - owed);
    const own = base ? withNetLiability(undertaking, owed + taxGaps[at]) : undertaking;
    const { balanceSheet, scr, eligibleForScr } = economicPosition(fund, riskMargin, own, rules);
    if (!(scr.total > 0)) throw new InputError('unsolvable', 'fund', NO_RATIO);
    const [{ ownFunds }, scrRatio] = [balanceSheet, eligibleForScr / scr.total];
    draws.push({ ownFunds, eligibleOwnFunds: eligibleForScr, scr: scr.total, scrRatio, riskMargin });
    if (at === 0) {
      const tree = toTotalScr(scr, rules);
      const warnings = [...grossWarnings('The SCR', tree), ...margin.warnings];
      notes = {
        notCovered: tree.notCovered,
        assumptions: [
          ...assumptionsOf(undertaking, closing.fund),
          ...lineAssumptions(closing.fund, closing.stress, fund.lineCharges, undertaking.charges),
          ...margin.assumptions,
        ],
        record: joinRecords(valuation.record.precision, [valuation.record, basic.valuation.record, { warnings }]),
      };
    }
    yield;
  }
  return { draws, taxGaps, ...notes };
}

/** All that a valuation depends on. */
function keyOf({ market, fund, stress, rules, symmetricAdjustment }: ShockedInputs) {
  const { name: _, isLaw: __, riskMargin: ___, ...shocks } = rules;
  return [stress, symmetricAdjustment, shocks, market, fund];
}

export class SharedPaths {
  private readonly kept: { key: unknown; lifeAlone: boolean; valuation: ShockedValuation }[] = [];
  private valued = 0;
  private readonly warnings: string[] = [];
  private record: PrecisionRecord = { precision: 'double', warnings: [] };

  /** `positions` is how many will be valued, for the report of progress. */
  constructor(
    private readonly sampling: SamplingPlan,
    private readonly options: RunOptions,
    private readonly positions: number,
  ) {}

  private async valuationOf(inputs: ShockedInputs, lifeAlone: boolean): Promise<ShockedValuation> {
    const key = keyOf(inputs);
    const known = this.kept.find((one) => (lifeAlone || !one.lifeAlone) && sameData(one.key, key));
    if (known) return known.valuation;
    // A walk returns only to its last position, and a large fund's valuation takes tens of megabytes.
    this.kept.splice(0, this.kept.length - 2);
    const onProgress = lifeAlone ? undefined : (done: number) => this.report(done);
    const settings = { batched: true, lifeAlone };
    const valuation = await valueUnderShocks(inputs, this.sampling, { ...this.options, onProgress }, settings);
    this.kept.push({ key, lifeAlone, valuation });
    return valuation;
  }

  private report(done: number): void {
    const { paths } = this.sampling;
    this.options.onProgress?.(this.valued * paths + done, this.positions * paths);
  }

  /** `label` goes before any warning that no earlier position gave. `base` is the position that this one is derived from. */
  async value(closing: Closing, label: string, base?: ValuedClosing): Promise<ValuedClosing> {
    const inputs = withoutAdjustment(closing);
    const valuation = await this.valuationOf(closing, false);
    const basic = inputs ? { inputs, valuation: await this.valuationOf(inputs, true) } : { inputs: closing, valuation };
    const valued = await inTurns(read(closing, valuation, basic, base), this.options.signal);
    this.warn(valued.record, label);
    this.valued++;
    this.report(0);
    return valued;
  }

  /** Keeps the warnings that differ from the earlier ones in more than their figures. */
  warn(record: Partial<PrecisionRecord>, label = ''): void {
    const known = this.record.warnings.length;
    this.record = joinRecords(record.precision ?? this.record.precision, [this.record, record]);
    this.warnings.push(...this.record.warnings.slice(known).map((one) => (label ? `${label}: ${one}` : one)));
  }

  /** `ends` are the positions that the user gave. */
  recordOf(
    ends: readonly ValuedClosing[],
    assumptions: readonly string[],
    warnings: readonly string[] = [],
  ): ClosingRecord {
    return {
      notCovered: [...new Set(ends.flatMap(({ notCovered }) => notCovered))],
      assumptions: [...new Set([...assumptions, ...ends.flatMap((end) => end.assumptions)])],
      ...samplingRecord(this.sampling),
      ...this.record,
      warnings: [...warnings, ...this.warnings],
    };
  }
}
