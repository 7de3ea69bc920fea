// A stress worked out against one fund and market, as far as that can be done before any path is drawn.
import { InputError } from '../../core/errors.js';
import type { Stress } from '../../core/stress.js';
import {
  basicCurve,
  type Curve,
  resolveCurveStress,
  volatilityAdjustmentOf,
  withVolatilityAdjustment,
} from '../../curves/curve.js';
import { stressedRates } from '../../curves/curve-stress.js';
import { logPricesOf } from '../../curves/log-prices.js';
import {
  adjustedFlows,
  issuerGroup,
  mergeLines,
  type PricedLine,
  presentValue,
  solveSpread,
} from '../assets/bond-lines.js';
import type { LineFactors } from '../line-table.js';
import { type Liabilities, liabilitiesOf } from '../products/savings/cohorts.js';
import { isLifeStress } from '../products/savings/decrements.js';
import { annuityOf, ladderMaturities } from './fund-plan.js';
import type { ValuationBasis } from './valuation-basis.js';

export interface PreparedStress {
  readonly stress: Stress;
  /** For the fund's bond lines, then the shareholders'. */
  readonly lineFactors: readonly (LineFactors | undefined)[];
  /** Absent when it leaves the run-offs as they were. */
  readonly liabilities?: Liabilities;
}

/** A stress today that comes before all scenarios' own. Each path may have a different one. */
export interface Transition extends PreparedStress {
  /** For each whole year from 0, the logarithm of the stressed price over the plain one. */
  readonly logRatios?: readonly number[];
  /** The part of those that a change in the volatility adjustment makes. */
  readonly adjustmentMoves?: readonly number[];
  /** What keeps the ladder's value through a change in the volatility adjustment. */
  readonly ladderCoupons?: readonly number[];
}

/** Bond lines and today's curve, as a stress finds them. */
export interface BondMarket {
  readonly lines: ValuationBasis['lines'];
  readonly logPrices: readonly number[];
}

function spreadChanges({ spreads }: Stress): number[] {
  return [spreads?.sovereign ?? 0, spreads?.corporate ?? 0];
}

function repriceLine(priced: PricedLine, change: number, logPrices: readonly number[]): PricedLine {
  if (change === 0) return priced;
  const flows = adjustedFlows(priced);
  const added = solveSpread(flows, logPrices, presentValue(flows, logPrices, 0) * (1 + change));
  if (Number.isFinite(added)) return { ...priced, spread: priced.spread + added };
  return { ...priced, promised: repriceFlows(flows, change, logPrices, 0), spread: 0 };
}

/** A change in the volatility adjustment is left out of both, since it leaves every line's value alone. */
export function bondMarketAfter({ lines, logPrices }: ValuationBasis, transition: Transition): BondMarket {
  const { stress, logRatios, adjustmentMoves } = transition;
  const changes = spreadChanges(stress);
  const after = (owner: 0 | 1): PricedLine[] =>
    lines[owner].map((held, index) => {
      const priced = repriceLine(held, stress.bondLines?.[owner * lines[0].length + index] ?? 0, logPrices);
      return { ...priced, spread: priced.spread + changes[issuerGroup(priced.line)] };
    });
  return {
    lines: stress.spreads || stress.bondLines ? [after(0), after(1)] : lines,
    logPrices: logPrices.map((value, year) => value + (logRatios?.[year] ?? 0) - (adjustmentMoves?.[year] ?? 0)),
  };
}

/** A line's flows once its spread has moved its price, at `year` on the forward curve, by a relative change. */
export function repriceFlows(
  flows: Float64Array,
  change: number,
  logPrices: readonly number[],
  year: number,
): Float64Array {
  const value = presentValue(flows, logPrices, 0, year);
  if (change === 0 || value === 0) return flows;
  const spread = solveSpread(flows, logPrices, value * (1 + change), year);
  // No spread can take a bond to nothing, or do much to one that is about to mature.
  const scale = 1 + (value * change) / (value - (year === 0 ? flows[0] : 0));
  return flows.map((amount, date) =>
    date <= year ? amount : amount * (Number.isFinite(spread) ? Math.exp(-spread * (date - year)) : scale),
  );
}

function lineFactorsOf({ lines, logPrices }: BondMarket, stress: Stress, year: number): (LineFactors | undefined)[] {
  const { spreads, bondLines } = stress;
  if (bondLines && bondLines.length !== lines[0].length + lines[1].length) {
    const problem = `has ${bondLines.length} items, expected one for each of ${lines[0].length + lines[1].length} bond lines`;
    throw new InputError('inconsistent', 'stress.bondLines', problem);
  }
  return lines.map((held, owner) => {
    if (held.length === 0 || !(spreads || bondLines)) return undefined;
    const [sovereign, others] = spreadChanges(stress).map((change) =>
      Float64Array.from(logPrices, (_, date) => Math.exp(-change * Math.max(0, date - year))),
    );
    const factors = [sovereign, others] as const;
    if (!bondLines) return factors;
    const before = mergeLines(held).flows;
    const after = before.map((flows) => new Float64Array(flows.length));
    for (const [index, priced] of held.entries()) {
      const flows = repriceFlows(adjustedFlows(priced), bondLines[owner * lines[0].length + index], logPrices, year);
      for (const [date, amount] of flows.entries()) after[issuerGroup(priced.line)][date] += amount;
    }
    for (const [group, flows] of before.entries()) {
      for (const [date, amount] of flows.entries())
        if (amount !== 0) factors[group][date] *= after[group][date] / amount;
    }
    return factors;
  });
}

function checkAgainst({ market, fund }: ValuationBasis, stress: Stress): void {
  const last = stress.modelPoints?.at(-1) ?? 0;
  if (last >= fund.modelPoints.length) {
    throw new InputError(
      'inconsistent',
      'stress.modelPoints',
      `names point ${last}, but the fund has ${fund.modelPoints.length}`,
    );
  }
  if (stress.allocation?.property && !market.property) {
    throw new InputError('missing', 'market.property', 'is missing, but the stress buys property');
  }
}

/** A shock leaves the volatility adjustment alone, so it must know the one that the transition has left. */
function curveToShock({ market }: ValuationBasis, { stress }: Transition): Curve {
  const { curve } = market.rates;
  if (!stress.volatilityAdjustment) return curve;
  return withVolatilityAdjustment(
    basicCurve(curve),
    (volatilityAdjustmentOf(curve) ?? 0) + stress.volatilityAdjustment,
  );
}

/** One scenario's own stress at a date. Its life part is for today only, and the rest of a `Stress` is for transitions. */
export function prepareShock(
  basis: ValuationBasis,
  stress: Stress,
  transition: Transition,
  year: number,
): PreparedStress {
  checkAgainst(basis, stress);
  if (stress.volatilities || stress.volatilityAdjustment || (year > 0 && isLifeStress(stress))) {
    throw new RangeError('This stress changes the paths or the cohorts, so it must be a transition');
  }
  const curve = stress.curve && resolveCurveStress(stress.curve, curveToShock(basis, transition));
  return {
    stress: curve ? { ...stress, curve } : stress,
    lineFactors: lineFactorsOf(bondMarketAfter(basis, transition), stress, year),
    liabilities: isLifeStress(stress) ? liabilitiesOf(basis.fund, [transition.stress, stress]) : undefined,
  };
}

/**
 * The coupons that give each place of the fund's own bond holding the same value on another curve. A change in the
 * nominal would do that too, but it would never be income, so the policyholders would have no share of it.
 */
export function couponsKeepingValue(
  { plan }: ValuationBasis,
  from: readonly number[],
  to: readonly number[],
): number[] {
  return ladderMaturities(plan).map((years, place) => {
    const value = plan.ladder.couponRates[place] * annuityOf(from, years) + Math.exp(from[years]);
    return (value - Math.exp(to[years])) / annuityOf(to, years);
  });
}

export interface TransitionOptions {
  /** The last whole year at which the curve's change is needed. */
  readonly reach: number;
  /** True when paths get different transitions, which must then keep the unstressed cohorts. */
  readonly byPath?: boolean;
  /** The run-offs under a life stress, for a caller that has a quicker way than going through every model point. */
  readonly liabilitiesUnder?: (stress: Stress) => Liabilities;
}

/** Returns a function that prepares transitions. For market risks that takes microseconds, whatever the book's size. */
export function transitionPreparer(basis: ValuationBasis, options: TransitionOptions): (stress: Stress) => Transition {
  const { curve } = basis.market.rates;
  const {
    reach,
    byPath,
    liabilitiesUnder = (stress) => liabilitiesOf(basis.fund, [stress], byPath ? basis.groups : undefined),
  } = options;
  const years = Array.from({ length: reach }, (_, i) => i + 1);
  const logPrices = logPricesOf(curve);
  const known = [0, ...years.map(logPrices)];
  const rateAt = (maturity: number): number => -(known[maturity] ?? logPrices(maturity)) / maturity;
  // The curve is very nearly linear in its adjustment, and building one takes milliseconds.
  let slopes: number[] | undefined;
  const adjustmentSlopes = (): number[] => {
    const raised = logPricesOf(
      withVolatilityAdjustment(basicCurve(curve), (volatilityAdjustmentOf(curve) ?? 0) + 1e-3),
    );
    return known.map((value, year) => (raised(year) - value) / 1e-3);
  };

  return (stress) => {
    checkAgainst(basis, stress);
    let lineFactors = lineFactorsOf(basis, stress, 0);
    let logRatios: number[] | undefined;
    let adjustmentMoves: number[] | undefined;
    let ladderCoupons: number[] | undefined;
    if (stress.curve) {
      const rates = stressedRates(resolveCurveStress(stress.curve, curve, reach), rateAt, years);
      logRatios = known.map((value, year) => (year === 0 ? 0 : -year * rates[year - 1] - value));
    }
    const change = stress.volatilityAdjustment;
    if (change) {
      // The adjustment moves the discount curve but not what the assets are worth, so their spreads make up for it.
      slopes ??= adjustmentSlopes();
      const moves = slopes.map((slope) => slope * change);
      const before = known.map((value, year) => value + (logRatios?.[year] ?? 0));
      const offset = (factors?: Float64Array): Float64Array =>
        Float64Array.from(moves, (move, year) => (factors?.[year] ?? 1) * Math.exp(-move));
      lineFactors = lineFactors.map((factors) => [offset(factors?.[0]), offset(factors?.[1])] as const);
      const after = before.map((value, year) => value + moves[year]);
      ladderCoupons = couponsKeepingValue(basis, before, after);
      adjustmentMoves = moves;
      logRatios = moves.map((move, year) => move + (logRatios?.[year] ?? 0));
    }
    return {
      stress,
      lineFactors,
      logRatios,
      adjustmentMoves,
      ladderCoupons,
      liabilities: isLifeStress(stress) ? liabilitiesUnder(stress) : undefined,
    };
  };
}
