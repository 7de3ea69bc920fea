import { LANES, ROW_BYTES } from '../kernels/lanes.js';
import type { SimulationWorkspace } from '../kernels/simulation.js';
import type { MarketView } from '../models/dynamics/market-view.js';
import type { BondSchedule } from './assets/bond-lines.js';

/** What multiplies each year's flows, for sovereign issuers and for the others. */
export type LineFactors = BondSchedule['flows'];

/** A portfolio's merged bond lines on a block of paths, each of which may be under its own spreads. */
export class LineTable {
  /** The value of all the lines on each path, as of the last `revalue`. */
  readonly values: Float64Array;
  /** Row u is the cash flow of year u. The row after the last year is zero, here and in `releases`. */
  readonly flows: Float64Array;
  /** Row u is the book value that year u releases. */
  readonly releases: Float64Array;
  readonly lastYear: number;
  /** Row u is year u's flow less the next one's, so that a value is a sum over annuities. */
  private readonly steps: Float64Array;

  constructor(
    private readonly workspace: SimulationWorkspace,
    private readonly schedule: BondSchedule,
  ) {
    this.lastYear = schedule.releases.length - 1;
    this.values = workspace.rows();
    this.flows = workspace.rows(this.lastYear + 2);
    this.releases = workspace.rows(this.lastYear + 2);
    this.steps = workspace.rows(this.lastYear + 1);
  }

  /**
   * Sets every path's flows, under its own factors from today and then those of all paths from year `since`. A change
   * in a redemption is amortised evenly from the date of its stress, as it would be for a line bought then.
   */
  fill(factorsOf: (path: number) => LineFactors | undefined, common?: LineFactors, since = 0): void {
    const { flows, releases, steps, lastYear, schedule } = this;
    for (let path = 0; path < LANES && lastYear > 0; path++) {
      const own = factorsOf(path);
      let [fromToday, fromSince] = [0, 0];
      for (let year = lastYear; year > 0; year--) {
        const at = year * LANES + path;
        flows[at] = 0;
        releases[at] = schedule.releases[year];
        for (let group = 0; group < 2; group++) {
          const first = own ? own[group][year] : 1;
          const both = common && year > since ? first * common[group][year] : first;
          const redemption = schedule.redemptions[group][year];
          flows[at] += schedule.flows[group][year] * both;
          releases[at] += redemption * (both - 1);
          fromToday += (redemption * (first - 1)) / year;
          if (year > since) fromSince += (redemption * (both - first)) / (year - since);
        }
        releases[at] -= fromToday + (year > since ? fromSince : 0);
        steps[at] = flows[at] - flows[at + LANES];
      }
    }
  }

  /** Values the flows after `year` on a view of that date. */
  revalue({ annuities }: MarketView, year: number): void {
    const steps = this.steps.byteOffset + (year + 1) * ROW_BYTES;
    const count = Math.max(0, this.lastYear - year);
    this.workspace.kernels.dotRows(this.values.byteOffset, steps, annuities.byteOffset + ROW_BYTES, count);
  }

  /** Where a year's row starts in `flows` and `releases`. */
  rowOf(year: number): number {
    return Math.min(year, this.lastYear + 1) * LANES;
  }
}
