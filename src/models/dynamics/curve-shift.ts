import type { CurveStress } from '../../core/curve-stress.js';
import { type CurveStressor, curveStressor, type RateConverter } from '../../curves/curve-stress.js';
import type { MarketPaths } from './market-paths.js';
import { type MarketPlan, stressedMaturities } from './market-plan.js';

/**
 * A change to the curve as one to the model's deterministic shift, which leaves its factors and their exponentials
 * alone. Its tables have rows of `width` numbers: one for all paths, or one for each, as a stress at a future date needs.
 */
export class CurveShift {
  /** Row u is the logarithm of the changed price over the plain one, for u years after the change. */
  readonly logRatios: Float64Array;
  /** Row u is the change to the short rate, u years after the change. */
  readonly shortRates: Float64Array;
  private readonly stressing?: { readonly stressor: CurveStressor; readonly rates: Float64Array };

  /** With a stress, `update` sets the shift. Without one, `assign` does. */
  constructor(
    private readonly plan: MarketPlan,
    private readonly width: number,
    /** The date of the change. */
    readonly year: number,
    stress?: CurveStress,
  ) {
    const { span, logPrices, years } = plan;
    if (stress) {
      const stressor = curveStressor(stress, stressedMaturities(span, year));
      this.stressing = { stressor, rates: new Float64Array(stressor.maturities.length * width) };
    }
    // Row 0, and a spare row for the maturity that the last year prices but does not use.
    this.logRatios = new Float64Array(((stress ? span : logPrices.length - 1) - year + 2) * width);
    this.shortRates = new Float64Array((years - year + 1) * width);
  }

  /** Takes each path's logarithms of the ratios, for each whole year from 0. */
  assign(logRatiosOf: (lane: number) => readonly number[] | undefined): void {
    const { logRatios, width } = this;
    logRatios.fill(0);
    for (let lane = 0; lane < width; lane++) {
      const values = logRatiosOf(lane) ?? [];
      for (let row = 0; row < values.length; row++) logRatios[row * width + lane] = values[row];
    }
    this.shiftShortRates();
  }

  /** Stresses the curve that each path sees now, on top of any shift that it has had since today. */
  update(paths: MarketPaths, converter?: RateConverter, earlier?: CurveShift): void {
    const { logRatios, shortRates, year, width } = this;
    const { stressor, rates } = this.stressing as NonNullable<CurveShift['stressing']>;
    const { logPrices } = this.plan;
    const span = this.plan.span - year;
    const since = earlier?.logRatios.subarray(year * width);
    for (const [row, years] of stressor.maturities.entries()) {
      paths.writeZeroRates(
        years - 1,
        years,
        (logPrices[year] - logPrices[year + years]) / years,
        rates,
        row * width,
        width,
      );
      for (let lane = 0; since && lane < width; lane++) {
        rates[row * width + lane] -= (since[years * width + lane] - since[lane]) / years;
      }
    }
    logRatios.set(rates.subarray(0, span * width), width);
    stressor.apply(rates, width, converter);
    for (let years = 1; years <= span; years++) {
      for (let at = years * width; at < (years + 1) * width; at++)
        logRatios[at] = years * (logRatios[at] - rates[at - width]);
    }
    this.shiftShortRates();
    if (earlier && since) {
      for (let at = 0; at < shortRates.length; at++) shortRates[at] += earlier.shortRates[year * width + at];
      for (let at = width; at < (span + 1) * width; at++) logRatios[at] += since[at] - since[at % width];
    }
  }

  private shiftShortRates(): void {
    const { logRatios, shortRates, width } = this;
    const [a, b, c] = this.plan.shortRateRule;
    for (let at = 0; at < width; at++) shortRates[at] = -logRatios[width + at];
    for (let at = width; at < shortRates.length; at++) {
      const lastYear = logRatios[at - width] - logRatios[at];
      shortRates[at] = a * shortRates[at - width] + b * lastYear + c * (logRatios[at] - logRatios[at + width]);
    }
  }
}
