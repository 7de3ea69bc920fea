import type { Stress } from '../../core/stress.js';
import { LANES, ROW_BYTES } from '../../kernels/lanes.js';
import {
  EQUITY_VOLATILITY,
  FACTOR,
  FACTOR_VARIANCE,
  MARKET_ROWS,
  PROPERTY_VOLATILITY,
  RATE_VOLATILITY,
} from '../../kernels/market-layout.js';
import type { SimulationWorkspace } from '../../kernels/simulation.js';
import { rowsOf } from '../../kernels/workspace.js';
import type { MarketPlan } from './market-plan.js';

/** The unshocked market on a block of paths. Every scenario's view of it shares its draws and exponentials. */
export class MarketBlock {
  year = 0;
  /** Each path's state and the outcome of its last year, in the rows of kernels/market-layout.ts. */
  readonly table: Float64Array;
  /** Row i is the price, now, of 1 paid in i + 1 years. */
  readonly prices: Float64Array;
  private readonly steps: readonly Float64Array[];
  /** Today's price of each year's end, over that of its start. */
  private readonly forwards: Float64Array;
  private readonly loadings: Float64Array;

  constructor(
    private readonly workspace: SimulationWorkspace,
    readonly plan: MarketPlan,
  ) {
    const { logPrices } = plan;
    const loadings = plan.loadings.slice(0, this.maturitiesAt(0));
    this.table = workspace.rows(MARKET_ROWS);
    this.prices = rowsOf(workspace.rows(loadings.length + 1).fill(1), 1, loadings.length);
    this.steps = plan.steps.map((step) => workspace.copyOf(step));
    this.loadings = workspace.copyOf(loadings);
    // The last year has no use for its longest maturity, which gets a forward price of 1 rather than outrun the curve.
    this.forwards = workspace.copyOf([
      ...logPrices.slice(1).map((value, year) => Math.exp(value - logPrices[year])),
      1,
    ]);
  }

  /** How many rows of `prices` are kept up at a date. */
  maturitiesAt(year: number): number {
    return Math.max(this.plan.maturities, this.plan.lastFlow - year);
  }

  /** Puts every path at today. */
  reset(): void {
    this.year = 0;
    this.table.fill(0);
    rowsOf(this.table, RATE_VOLATILITY).fill(this.plan.rateVolatility);
    rowsOf(this.table, EQUITY_VOLATILITY).fill(this.plan.equityVolatility);
    rowsOf(this.table, PROPERTY_VOLATILITY).fill(this.plan.propertyVolatility);
  }

  stressVolatilities({ volatilities }: Stress, path: number): void {
    if (!volatilities) return;
    this.table[RATE_VOLATILITY * LANES + path] *= 1 + (volatilities.rates ?? 0);
    this.table[EQUITY_VOLATILITY * LANES + path] *= 1 + (volatilities.equity ?? 0);
    this.table[PROPERTY_VOLATILITY * LANES + path] *= 1 + (volatilities.property ?? 0);
  }

  /** Moves on a year, with the normals that start at row `row` of a table. */
  step(normals: Float64Array, row: number): void {
    const first = normals.byteOffset + row * ROW_BYTES;
    const step = this.steps[this.year++].byteOffset;
    this.workspace.kernels.stepMarket(this.table.byteOffset, first, first + ROW_BYTES, first + 2 * ROW_BYTES, step);
    if (this.plan.normalsPerYear > 3) {
      this.workspace.kernels.stepProperty(this.table.byteOffset, first, first + ROW_BYTES, first + 3 * ROW_BYTES, step);
    }
    this.price();
  }

  /** Row i of `rates` becomes each path's continuous zero rate, now, of the whole maturity `maturities[i]`. */
  writeZeroRates(maturities: readonly number[], rates: Float64Array): void {
    const { table, year } = this;
    const { logPrices, loadings } = this.plan;
    for (let i = 0; i < maturities.length; i++) {
      const years = maturities[i];
      const forward = (logPrices[year] - logPrices[year + years]) / years;
      const onFactor = loadings[years - 1] / years;
      const onVariance = (onFactor * loadings[years - 1]) / 2;
      for (let path = 0; path < LANES; path++) {
        rates[i * LANES + path] =
          forward + onFactor * table[FACTOR * LANES + path] + onVariance * table[FACTOR_VARIANCE * LANES + path];
      }
    }
  }

  /** Brings `prices` into line with the state. */
  price(): void {
    const { table, loadings } = this;
    const forwards = this.forwards.byteOffset + 8 * this.year;
    const fromRowOfOnes = this.prices.byteOffset - ROW_BYTES;
    this.workspace.kernels.priceBonds(
      fromRowOfOnes,
      table.byteOffset,
      forwards,
      loadings.byteOffset,
      this.maturitiesAt(this.year),
    );
  }
}
