import { call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { anyValues, type Table } from '../../formula/table.js';
import { extendCurve, startCurve } from './market.formula.generated.js';
import type { Bend, CurvePoint } from './market.formula.js';
import type { MarketPart } from './market-paths.js';
import type { AffineCurve, AffineState } from './process.js';

/** Maturities in one call of a kernel. The longest bond shortens every year, and one kernel must serve them all. */
export const CHUNK = 5;

/** A record for each whole maturity from 0. */
export type PointTable = Table<CurvePoint & { change: number }>;

/** Builds an affine curve of whole maturities, in the first `length` records of a table, from a process's factors. */
export class AffinePrices {
  private readonly loadings: Table<number[]>;
  private readonly drifts: Table<Omit<Bend, 'loadings'>>;
  private readonly start: Step;
  private readonly extend: Step;

  constructor(
    program: Program,
    private readonly points: PointTable,
    private readonly length: number,
    private readonly curve: AffineCurve,
    { state, scale }: MarketPart,
  ) {
    const { factors } = state as AffineState;
    this.loadings = program.table(anyValues([...curve.loadings[0]]), { count: length, shared: true });
    this.drifts = program.table(
      { convexity: 1, forward: 1 },
      { count: curve.convexities.length * length, shared: true },
    );
    const bends = this.drifts.cursor
      .window(CHUNK + 1)
      .map((drift, ahead) => ({ ...drift, loadings: this.loadings.cursor.ahead(ahead) }));
    this.start = program.step(call(startCurve, points.fields, bends[0], factors, scale));
    this.extend = program.step(
      call(extendCurve, points.cursor.window(CHUNK + 1), bends.slice(1), factors, scale, program.single),
    );
  }

  /** Once the program is linked, with the logarithm of today's price for each whole year. Any past the last repeat it. */
  load(logPrices: readonly number[]): void {
    const { length } = this;
    const { loadings, convexities } = this.curve;
    // Maturities past the grid are never used, and only need to stay finite.
    const bendOf = (at: (index: number) => number, maturity: number): number => {
      const valueAt = (years: number): number => (years > 0 ? at(years - 1) : 0);
      return maturity > loadings.length ? 0 : valueAt(maturity) - 2 * valueAt(maturity - 1) + valueAt(maturity - 2);
    };
    const maturities = Array.from({ length }, (_, maturity) => maturity);
    for (const maturity of maturities) {
      this.loadings.write(
        maturity,
        loadings[0].map((_, factor) => bendOf((i) => loadings[i][factor], maturity)),
      );
    }
    const forwards = logPrices.map((value, year) => (year === 0 ? 1 : Math.exp(value - logPrices[year - 1])));
    for (let year = 1; year < convexities.length; year++) {
      this.drifts.writeColumns(year * length, {
        convexity: maturities.map((maturity) => bendOf((i) => convexities[year][i], maturity)),
        forward: maturities.map((maturity) => forwards[year + maturity] ?? 1),
      });
    }
  }

  /** For a year from 1. */
  update(year: number, longest: number): void {
    for (let maturity = 1; maturity === 1 || maturity < longest; maturity += CHUNK) {
      this.points.moveTo(maturity);
      this.loadings.moveTo(maturity);
      this.drifts.moveTo(year * this.length + maturity);
      if (maturity === 1) this.start();
      if (maturity < longest) this.extend();
    }
  }
}
