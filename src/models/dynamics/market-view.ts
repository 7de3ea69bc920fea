import { ROW_BYTES } from '../../kernels/lanes.js';
import { DISCOUNT, EQUITY_GROWTH, PROPERTY_GROWTH, SHORT_RATE, VIEW_ROWS } from '../../kernels/market-layout.js';
import type { SimulationWorkspace } from '../../kernels/simulation.js';
import { rowsOf } from '../../kernels/workspace.js';
import type { CurveShift } from './curve-shift.js';
import type { MarketBlock } from './market-block.js';

/** The market as one scenario sees it at a year's end, with one value for each path. */
export class MarketView {
  /** Over the year just ended. */
  readonly discount: Float64Array;
  /** The total-return indices, over their levels a year ago. */
  readonly equityGrowth: Float64Array;
  readonly propertyGrowth: Float64Array;
  readonly shortRate: Float64Array;
  /** Row i is the price of 1 paid at the end of each of the next i years. */
  readonly annuities: Float64Array;
  readonly oneYearPrice: Float64Array;
  private readonly table: Float64Array;
  private readonly unshifted: Float64Array;

  constructor(
    private readonly workspace: SimulationWorkspace,
    private readonly market: MarketBlock,
    public shift?: CurveShift,
  ) {
    this.table = workspace.rows(VIEW_ROWS);
    this.unshifted = rowsOf(market.table, 0, VIEW_ROWS);
    this.discount = rowsOf(this.table, DISCOUNT);
    this.equityGrowth = rowsOf(this.table, EQUITY_GROWTH);
    this.propertyGrowth = rowsOf(this.table, PROPERTY_GROWTH);
    this.shortRate = rowsOf(this.table, SHORT_RATE);
    this.annuities = workspace.rows(market.maturitiesAt(0) + 1);
    this.oneYearPrice = rowsOf(this.annuities, 1);
  }

  /** Follows the market through the year that it has just stepped. */
  update(): void {
    const { market, shift } = this;
    if (shift) {
      const elapsed = (market.year - shift.year) * ROW_BYTES;
      const ratios = shift.ratios.byteOffset + elapsed - ROW_BYTES;
      const shortRates = shift.shortRates.byteOffset + elapsed;
      this.workspace.kernels.shiftMarket(this.table.byteOffset, market.table.byteOffset, ratios, shortRates);
    } else {
      this.table.set(this.unshifted);
    }
    this.updateCurve();
  }

  updateCurve(): void {
    const { market, shift } = this;
    const { kernels } = this.workspace;
    const count = market.maturitiesAt(market.year);
    if (shift) {
      const ratios = shift.ratios.byteOffset + (market.year - shift.year) * ROW_BYTES;
      kernels.sumShiftedAnnuities(this.annuities.byteOffset, market.prices.byteOffset, ratios, count);
    } else {
      kernels.sumAnnuities(this.annuities.byteOffset, market.prices.byteOffset, count);
    }
  }
}
