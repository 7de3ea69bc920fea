import type { CurveStress } from '../core/curve-stress.js';
import { type CurveStressor, curveStressor, type RateConverter } from '../curves/curve-stress.js';
import { LANES } from '../kernels/lanes.js';
import type { SimulationWorkspace } from '../kernels/simulation.js';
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
 * A curve stress as a change to the model's deterministic shift, which leaves the factor and its exponentials alone.
 * Each path has its own, because a stress at a future date meets a different curve on each.
 */
export class CurveShift {
  /** Row u is the stressed price over the plain one, for u years after the stress. */
  readonly ratios: Float64Array;
  /** Row u is the change to the short rate, u years after the stress. */
  readonly shortRates: Float64Array;
  private readonly stressor: CurveStressor;
  private readonly converter: RateConverter;
  private readonly rates: Float64Array;
  private readonly span: number;

  constructor(
    private readonly workspace: SimulationWorkspace,
    private readonly market: MarketBlock,
    stress: CurveStress,
    /** The date of the stress. */
    readonly year: number,
  ) {
    const maturities = stressedMaturities(market.plan.span, year);
    this.span = maturities.length;
    this.stressor = curveStressor(stress, maturities);
    this.converter = kernelConverter(workspace);
    this.rates = workspace.rows(this.stressor.maturities.length);
    // Row 0, and a spare row for the maturity that the last year prices but does not use.
    this.ratios = workspace.rows(this.span + 2);
    this.shortRates = workspace.rows(market.plan.years - year + 1);
  }

  /** Stresses the curve that each path of the market sees now. */
  update(): void {
    const { rates, ratios, span } = this;
    this.market.writeZeroRates(this.stressor.maturities, rates);
    ratios.set(rates.subarray(0, span * LANES), LANES);
    this.stressor.apply(rates, LANES, this.converter);
    for (let years = 1; years <= span; years++) {
      for (let at = years * LANES; at < (years + 1) * LANES; at++)
        ratios[at] = years * (ratios[at] - rates[at - LANES]);
    }
    ratios.fill(0, 0, LANES).fill(0, (span + 1) * LANES);
    this.shiftShortRates();
    this.workspace.kernels.exponentiate(ratios.byteOffset, ratios.length);
  }

  /** While `ratios` still holds logarithms. */
  private shiftShortRates(): void {
    const { ratios, shortRates } = this;
    const [a, b, c] = this.market.plan.shortRateRule;
    for (let at = 0; at < LANES; at++) shortRates[at] = -ratios[LANES + at];
    for (let at = LANES; at < shortRates.length; at++) {
      const lastYear = ratios[at - LANES] - ratios[at];
      shortRates[at] = a * shortRates[at - LANES] + b * lastYear + c * (ratios[at] - ratios[at + LANES]);
    }
  }
}
