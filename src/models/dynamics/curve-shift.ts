import type { CurveStress } from '../../core/curve-stress.js';
import { type CurveStressor, curveStressor, type RateConverter } from '../../curves/curve-stress.js';
import { LANES } from '../../kernels/lanes.js';
import type { SimulationWorkspace } from '../../kernels/simulation.js';
import type { MarketBlock } from './market-block.js';
import { stressedMaturities } from './market-plan.js';

function kernelConverter({ kernels }: SimulationWorkspace): RateConverter {
  return {
    toAnnual(rates) {
      kernels.exponentiate(rates.byteOffset, rates.length);
      for (let at = 0; at < rates.length; at++) rates[at] -= 1;
    },
    toContinuous(rates) {
      for (let at = 0; at < rates.length; at++) rates[at] += 1;
      kernels.logarithm(rates.byteOffset, rates.length);
    },
  };
}

/**
 * A change to the curve as one to the model's deterministic shift, which leaves the factor and its exponentials alone.
 * Each path has its own, because a stress at a future date meets a different curve on each.
 */
export class CurveShift {
  /** Row u is the stressed price over the plain one, for u years after the stress. */
  readonly ratios: Float64Array;
  /** Row u is the change to the short rate, u years after the stress. */
  readonly shortRates: Float64Array;
  private readonly logRatios: Float64Array;
  private readonly stressing?: { stressor: CurveStressor; converter: RateConverter; rates: Float64Array };

  /** With a stress, `update` sets the shift. Without one, `assign` does. */
  constructor(
    private readonly workspace: SimulationWorkspace,
    private readonly market: MarketBlock,
    /** The date of the change. */
    readonly year: number,
    stress?: CurveStress,
  ) {
    const { span, logPrices, years } = market.plan;
    if (stress) {
      const stressor = curveStressor(stress, stressedMaturities(span, year));
      this.stressing = {
        stressor,
        converter: kernelConverter(workspace),
        rates: workspace.rows(stressor.maturities.length),
      };
    }
    // Row 0, and a spare row for the maturity that the last year prices but does not use.
    const rows = (stress ? span : logPrices.length - 1) - year + 2;
    this.ratios = workspace.rows(rows);
    this.logRatios = workspace.rows(rows);
    this.shortRates = workspace.rows(years - year + 1);
  }

  /** Takes each path's logarithms of the ratios, for each whole year from 0. */
  assign(logRatiosOf: (path: number) => readonly number[] | undefined): void {
    const { logRatios } = this;
    logRatios.fill(0);
    for (let path = 0; path < LANES; path++) {
      const values = logRatiosOf(path) ?? [];
      for (let row = 0; row < values.length; row++) logRatios[row * LANES + path] = values[row];
    }
    this.shiftShortRates();
    this.exponentiate();
  }

  /** Stresses the curve that each path of the market sees now, on top of any shift that it has had since today. */
  update(earlier?: CurveShift): void {
    const { logRatios, shortRates, year } = this;
    const { stressor, converter, rates } = this.stressing as NonNullable<CurveShift['stressing']>;
    const span = this.market.plan.span - year;
    const since = earlier?.logRatios.subarray(year * LANES);
    this.market.writeZeroRates(stressor.maturities, rates);
    for (let row = 0; since && row < stressor.maturities.length; row++) {
      const years = stressor.maturities[row];
      for (let path = 0; path < LANES; path++)
        rates[row * LANES + path] -= (since[years * LANES + path] - since[path]) / years;
    }
    logRatios.set(rates.subarray(0, span * LANES), LANES);
    stressor.apply(rates, LANES, converter);
    for (let years = 1; years <= span; years++) {
      for (let at = years * LANES; at < (years + 1) * LANES; at++)
        logRatios[at] = years * (logRatios[at] - rates[at - LANES]);
    }
    this.shiftShortRates();
    if (earlier && since) {
      for (let at = 0; at < shortRates.length; at++) shortRates[at] += earlier.shortRates[year * LANES + at];
      for (let at = LANES; at < (span + 1) * LANES; at++) logRatios[at] += since[at] - since[at % LANES];
    }
    this.exponentiate();
  }

  private shiftShortRates(): void {
    const { logRatios, shortRates } = this;
    const [a, b, c] = this.market.plan.shortRateRule;
    for (let at = 0; at < LANES; at++) shortRates[at] = -logRatios[LANES + at];
    for (let at = LANES; at < shortRates.length; at++) {
      const lastYear = logRatios[at - LANES] - logRatios[at];
      shortRates[at] = a * shortRates[at - LANES] + b * lastYear + c * (logRatios[at] - logRatios[at + LANES]);
    }
  }

  private exponentiate(): void {
    this.ratios.set(this.logRatios);
    this.workspace.kernels.exponentiate(this.ratios.byteOffset, this.ratios.length);
  }
}
