// One line's loss under a life shock: as simulated today, and carried to later years.
import { sectionsOf, totalOf } from '../../alm/door.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import { fallIn, type ValuedFund } from './business-figures.js';

export interface GrossAndNet {
  readonly gross: number;
  readonly net: number;
}

export function plus({ gross, net }: GrossAndNet, amount: number): GrossAndNet {
  return { gross: gross + amount, net: net + amount };
}

/** The business that shares profit has whatever the other lines leave of the fund's loss. */
export function lossToday({ rows }: ValuedFund, line: LineOfBusiness, run: readonly number[]): GrossAndNet {
  const lossIn = (own: LineOfBusiness): number => -fallIn(rows, run, ({ netEstimates }) => netEstimates[own]);
  if (line !== 'withProfit') return { gross: lossIn(line), net: lossIn(line) };
  const others = (Object.keys(rows.lines) as LineOfBusiness[]).filter((other) => other !== line);
  const net = fallIn(rows, run, ({ ownFunds }) => ownFunds) - totalOf(others, lossIn);
  return { net, gross: net + fallIn(rows, run, ({ discretionary }) => discretionary) };
}

/** What a line's mass-lapse covers take off a loss in each year. None is renewed. */
export function coverOf(
  { fund, rows }: ValuedFund,
  line: LineOfBusiness,
  run: readonly number[],
): (year: number) => number {
  const isOwn = sectionsOf(fund).some(({ list, plan }) => list === 'reinsurance' && plan.line === line);
  return (year) =>
    totalOf([...((isOwn && fund.reinsurance) || []).entries()], ([at, treaty]) =>
      treaty.kind === 'massLapseCover' && year < (treaty.years ?? 1)
        ? -fallIn(rows, run, ({ treaties }) => treaties[at])
        : 0,
    );
}

/** A loss that starts near 0 says little about the sample's scale, so this share of its peak is added on both sides. */
const STEADYING = 0.05;

/**
 * The fixed flows' losses are scaled to today's simulated one, or only ever down where other policies may explain the
 * gap. What is left of today's runs off by `restShare`.
 */
export function lossesOver(
  today: GrossAndNet,
  fixed: readonly number[],
  isAlone: boolean,
  restShare: (year: number) => number,
): (year: number) => GrossAndNet {
  const [first, steady] = [fixed[0] ?? 0, STEADYING * Math.max(0, ...fixed)];
  const ratio = steady > 0 ? (Math.max(0, today.gross) + steady) / (first + steady) : 0;
  const scale = isAlone ? ratio : Math.min(1, ratio);
  const kept = today.gross > 0 ? Math.min(1, Math.max(0, today.net / today.gross)) : 1;
  return (year) => {
    const [own, share] = [scale * (fixed[year] ?? 0), restShare(year)];
    return {
      gross: own + (today.gross - scale * first) * share,
      net: kept * own + (today.net - kept * scale * first) * share,
    };
  };
}
