import { call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { anyValues, Cursor, type Table } from '../../formula/table.js';
import { extendCurve, setPrices, startCurve } from './market.formula.generated.js';
import type { Bend, CurvePoint } from './market.formula.js';
import type { MarketPaths } from './market-paths.js';
import { type MarketPlan, maturitiesAt } from './market-plan.js';
import type { AffineCurve, AffineState } from './process.js';
import { processOf } from './processes.js';

/** Maturities in one call of a kernel. The longest bond shortens every year, and one kernel must serve them all. */
export const CHUNK = 5;

/** The unshocked prices of whole maturities on a block of paths. Every scenario's curve is made from them. */
export class BondPrices {
  /** Records for maturities from 0, and then the same again for each other curve. */
  readonly points: Table<CurvePoint & { change: number }>;
  /** Records in a curve, which has room for a last chunk that runs past its end. */
  readonly length: number;
  private readonly today: Table<number[]>;
  private readonly priceToday: Step;
  private readonly priceLater: Step;
  private affine?: { readonly loadings: Table<number[]>; readonly drifts: Table<Omit<Bend, 'loadings'>> };

  constructor(
    program: Program,
    private readonly plan: MarketPlan,
    private readonly paths: MarketPaths,
    otherCurves: number,
  ) {
    const longest = maturitiesAt(plan, 0);
    this.length = longest + CHUNK + 1;
    this.points = program.table({ price: 1, annuity: 1, change: 0 }, { count: (1 + otherCurves) * this.length });
    const whole = new Cursor(this.points).window(longest + 1);
    const blank = whole.slice(1).map(() => 1);
    this.today = program.table(blank, { shared: true });
    this.priceToday = program.step(call(setPrices, whole, this.today.fields));

    const { rates, curve } = plan.dynamics;
    const { state, terms } = paths.rates;
    if (curve) {
      this.priceLater = this.affineStep(program, curve);
    } else {
      const prices = program.table(blank).fields;
      const priceBonds = processOf(rates).priceBonds as (state: unknown, terms: unknown, prices: number[]) => void;
      this.priceLater = program.step(call(priceBonds, state, terms, prices), call(setPrices, whole, prices));
    }
  }

  private affineStep(program: Program, curve: AffineCurve): Step {
    const { plan, paths, points, length } = this;
    const loadings = program.table(anyValues([...curve.loadings[0]]), { count: length, shared: true });
    const drifts = program.table({ convexity: 1, forward: 1 }, { count: (plan.years + 1) * length, shared: true });
    this.affine = { loadings, drifts };
    const bends = drifts.cursor
      .window(CHUNK + 1)
      .map((drift, ahead) => ({ ...drift, loadings: loadings.cursor.ahead(ahead) }));
    const [{ factors }, { scale }] = [paths.rates.state as AffineState, paths.rates];
    const start = program.step(call(startCurve, points.fields, bends[0], factors, scale));
    const extend = program.step(
      call(extendCurve, points.cursor.window(CHUNK + 1), bends.slice(1), factors, scale, program.single),
    );
    return () => {
      const longest = maturitiesAt(plan, paths.date);
      for (let maturity = 1; maturity === 1 || maturity < longest; maturity += CHUNK) {
        points.moveTo(maturity);
        loadings.moveTo(maturity);
        drifts.moveTo(paths.date * length + maturity);
        if (maturity === 1) start();
        if (maturity < longest) extend();
      }
    };
  }

  /** Once the program is linked. */
  load(): void {
    const { plan, points, length, affine } = this;
    const { logPrices, dynamics } = plan;
    for (let first = 0; first < points.count; first += length) points.write(first, { price: 1, annuity: 0, change: 0 });
    this.today.write(
      0,
      this.today.template.map((_, i) => Math.exp(logPrices[i + 1])),
    );
    if (!(affine && dynamics.curve)) return;
    const { loadings, convexities } = dynamics.curve;
    // Maturities past the grid are never used, and only need to stay finite.
    const bendOf = (at: (index: number) => number, maturity: number): number => {
      const valueAt = (years: number): number => (years > 0 ? at(years - 1) : 0);
      return maturity > loadings.length ? 0 : valueAt(maturity) - 2 * valueAt(maturity - 1) + valueAt(maturity - 2);
    };
    const maturities = Array.from({ length }, (_, maturity) => maturity);
    for (const maturity of maturities) {
      affine.loadings.write(
        maturity,
        loadings[0].map((_, factor) => bendOf((i) => loadings[i][factor], maturity)),
      );
    }
    const forwards = logPrices.map((value, year) => (year === 0 ? 1 : Math.exp(value - logPrices[year - 1])));
    for (let year = 1; year <= plan.years; year++) {
      affine.drifts.writeColumns(year * length, {
        convexity: maturities.map((maturity) => bendOf((i) => convexities[year][i], maturity)),
        forward: maturities.map((maturity) => forwards[year + maturity] ?? 1),
      });
    }
  }

  /** Brings the prices into line with the paths. */
  update(): void {
    if (this.paths.date === 0) this.priceToday();
    else this.priceLater();
  }
}
