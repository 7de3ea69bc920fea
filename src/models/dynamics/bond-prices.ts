import { call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { Cursor, type Table } from '../../formula/table.js';
import { AffinePrices, CHUNK, type PointTable } from './affine-prices.js';
import { setPrices } from './market.formula.generated.js';
import type { MarketPaths } from './market-paths.js';
import { longestMaturity, type MarketPlan, maturitiesAt } from './market-plan.js';

/** The unshocked prices of whole maturities on a block of paths. Every scenario's curve is made from them. */
export class BondPrices {
  /** Records for maturities from 0, and then the same again for each other curve. */
  readonly points: PointTable;
  /** Records in a curve, which has room for a last chunk that runs past its end. */
  readonly length: number;
  private readonly today: Table<number[]>;
  private readonly priceToday: Step;
  private readonly priceLater: Step;
  private readonly affine?: AffinePrices;

  constructor(
    program: Program,
    private readonly plan: MarketPlan,
    private readonly paths: MarketPaths,
    otherCurves: number,
  ) {
    const longest = longestMaturity(plan);
    this.length = longest + CHUNK + 1;
    this.points = program.table({ price: 1, annuity: 1, change: 0 }, { count: (1 + otherCurves) * this.length });
    const whole = new Cursor(this.points).window(longest + 1);
    const blank = whole.slice(1).map(() => 1);
    this.today = program.table(blank, { shared: true });
    this.priceToday = program.step(call(setPrices, whole, this.today.fields));

    const { curve } = plan.dynamics;
    const { process, state, terms, scale } = paths.parts.rates;
    if (curve) {
      const affine = new AffinePrices(program, this.points, this.length, curve, paths.parts.rates);
      this.affine = affine;
      this.priceLater = () => affine.update(paths.date, maturitiesAt(plan, paths.date));
    } else {
      const prices = program.table(blank).fields;
      const priceBonds = process.priceBonds as NonNullable<typeof process.priceBonds>;
      this.priceLater = program.step(call(priceBonds, state, terms, prices, scale), call(setPrices, whole, prices));
    }
  }

  /** Once the program is linked. */
  load(): void {
    const { plan, points, length, affine } = this;
    const { logPrices } = plan;
    for (let first = 0; first < points.count; first += length) points.write(first, { price: 1, annuity: 0, change: 0 });
    this.today.write(
      0,
      this.today.template.map((_, i) => Math.exp(logPrices[i + 1])),
    );
    affine?.load(logPrices);
  }

  /** Brings the prices into line with the paths. */
  update(): void {
    if (this.paths.date === 0) this.priceToday();
    else this.priceLater();
  }
}
