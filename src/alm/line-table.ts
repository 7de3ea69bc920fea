import { LANES, ROW_BYTES } from '../kernels/lanes.js';
import type { SimulationWorkspace } from '../kernels/simulation.js';
import type { MarketView } from '../models/market-view.js';
import type { BondSchedule } from './bond-lines.js';

/** What multiplies each year's flows, for sovereign issuers and for the others. */
export type LineFactors = BondSchedule['flows'];

/** A portfolio's merged bond lines on a block of paths, each of which may be under its own spreads. */
export class LineTable {
  /** The value of all the lines on each path, as of the last `revalue`. */
  readonly values: Float64Array;
  /** Row u is the cash flow of year u. */
  readonly flows: Float64Array;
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
    this.steps = workspace.rows(this.lastYear + 1);
  }

  /** Sets every path's flows, under its own factors and then those of all paths. */
  fill(factorsOf: (path: number) => LineFactors | undefined, common?: LineFactors): void {
    const { flows, steps, lastYear } = this;
    const [sovereign, others] = this.schedule.flows;
    for (let path = 0; path < LANES && lastYear > 0; path++) {
      const own = factorsOf(path);
      for (let year = lastYear; year > 0; year--) {
        const at = year * LANES + path;
        flows[at] =
          sovereign[year] * (own ? own[0][year] : 1) * (common ? common[0][year] : 1) +
          others[year] * (own ? own[1][year] : 1) * (common ? common[1][year] : 1);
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

  flowIn(year: number, path: number): number {
    return year > this.lastYear ? 0 : this.flows[year * LANES + path];
  }
}
