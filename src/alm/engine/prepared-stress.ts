// A stress worked out against one fund and market, as far as that can be done before any path is drawn.
import { InputError } from '../../core/errors.js';
import { isLifeStress, type Stress } from '../../core/stress.js';
import { inSlices, type Steps } from '../../core/turns.js';
import {
  basicCurve,
  type Curve,
  resolveCurveStress,
  volatilityAdjustmentOf,
  withVolatilityAdjustment,
} from '../../curves/curve.js';
import { stressedRates } from '../../curves/curve-stress.js';
import { logPricesOf } from '../../curves/log-prices.js';
import { curveOf, hasProperty } from '../../models/market.js';
import type { Portfolio, Shock, StressSetting } from '../assets/asset.js';
import { ASSETS } from '../assets/assets.js';
import { creditGroup, LINES_AT_ONCE, onCurve, repriceLine } from '../assets/bond-lines.js';
import { spreadChanges } from '../assets/held-bonds.js';
import { checkStressOn, stressByFund } from '../fund/fund-stress.js';
import { type AnyFund, singleFunds } from '../fund/specification.js';
import { type Liabilities, liabilitiesOf } from '../products/liabilities.js';
import type { LifeStresses } from '../products/product.js';
import { unitChanges } from './unit-plan.js';
import type { UnitChange } from './units.formula.js';
import type { FundBasis, ValuationBasis } from './valuation-basis.js';

/** What a stress does to one fund. */
export interface FundStress {
  readonly stress: Shock;
  /** For each of the plan's assets, and each of its unit funds. */
  readonly effects: readonly unknown[];
  readonly units: readonly UnitChange[];
  /** Absent when it leaves the cohorts as they were. */
  readonly liabilities?: Liabilities;
}

export interface PreparedStress {
  readonly stress: Shock;
  readonly funds: readonly FundStress[];
}

/** A stress today that comes before all shocks. Each path may have a different one. */
export interface Transition extends PreparedStress {
  /** For each whole year from 0, the logarithm of the stressed price over the plain one. */
  readonly logRatios?: readonly number[];
  /** The part of those that a change in the volatility adjustment makes. */
  readonly adjustmentMoves?: readonly number[];
}

/** The bond lines and today's curve that a shock meets. A change in the volatility adjustment is left out of both. */
export function* portfoliosAfter({ funds }: ValuationBasis, transition: Transition, fund: number): Steps<Portfolio[]> {
  const { logRatios, adjustmentMoves } = transition;
  const [basis, { stress }] = [funds[fund], transition.funds[fund]];
  const changes = spreadChanges(stress);
  const logPrices = basis.logPrices.map(
    (value, year) => value + (logRatios?.[year] ?? 0) - (adjustmentMoves?.[year] ?? 0),
  );
  const portfolios: Portfolio[] = [];
  for (const portfolio of basis.portfolios) {
    const lines = [...portfolio.lines];
    const reprice = (first: number, end: number): void => {
      for (let index = first; index < end; index++) {
        const priced = repriceLine(lines[index], stress.bondLines?.[portfolio.firstLine + index] ?? 0, basis.logPrices);
        lines[index] = onCurve(
          { ...priced, spread: priced.spread + changes[creditGroup(priced.line)] },
          basis.logPrices,
          logPrices,
        );
      }
    };
    if (stress.spreads || stress.bondLines || (stress.curve && lines.some(({ floating }) => floating)))
      yield* inSlices(lines.length, reprice, LINES_AT_ONCE);
    portfolios.push({ ...portfolio, lines, logPrices });
  }
  return portfolios;
}

function* effectsOf(
  { plan }: FundBasis,
  portfolios: readonly Portfolio[],
  setting: StressSetting,
): Steps<Pick<FundStress, 'effects' | 'units'>> {
  const effects: unknown[] = [];
  for (const asset of plan.assets) {
    const steps = ASSETS[asset.kind].effectOf?.(portfolios[asset.owner], asset.plan, setting);
    effects.push(steps && (yield* steps));
  }
  return { effects, units: unitChanges(plan.units, setting.stress, setting.adjustment?.moves) };
}

function checkAgainst({ market, fund }: ValuationBasis, stress: Stress): void {
  checkStressOn(fund, stress, 'stress');
  if (stress.allocation?.property && !hasProperty(market)) {
    throw new InputError('missing', 'market.property', 'is missing, but the stress buys property');
  }
}

/** Each fund's cohorts under stresses of the whole undertaking. */
export function* allLiabilities(fund: AnyFund, { stresses, splitBy }: LifeStresses): Steps<Liabilities[]> {
  const all: Liabilities[] = [];
  for (const [index, single] of singleFunds(fund).entries()) {
    const own = (stress: Stress): Stress => stressByFund(fund, stress)[index];
    all.push(yield* liabilitiesOf(single, { stresses: stresses.map(own), splitBy: splitBy.map(own) }));
  }
  return all;
}

export function withLiabilities<Prepared extends PreparedStress>(
  prepared: Prepared,
  all?: readonly (Liabilities | undefined)[],
): Prepared {
  return all
    ? { ...prepared, funds: prepared.funds.map((own, index) => ({ ...own, liabilities: all[index] })) }
    : prepared;
}

/** A worker needs none of a shock's long lists. */
function withoutLists({
  modelPoints: _,
  points: __,
  bondLines: ___,
  curve: ____,
  spreadRules: _____,
  ...rest
}: Shock): Shock {
  return rest;
}

/** A shock leaves the volatility adjustment alone, so it must know the one that the transition has left. */
function curveToShock({ market }: ValuationBasis, { stress }: Transition): Curve {
  const curve = curveOf(market);
  if (!stress.volatilityAdjustment) return curve;
  return withVolatilityAdjustment(
    basicCurve(curve),
    (volatilityAdjustmentOf(curve) ?? 0) + stress.volatilityAdjustment,
  );
}

/** A stress at a date, after the transition. Its life part is for today only, and `others` are more life stresses. */
export function* prepareShock(
  basis: ValuationBasis,
  stress: Shock,
  transition: Transition,
  year: number,
  others: readonly Stress[] = [],
): Steps<PreparedStress> {
  checkAgainst(basis, stress);
  if (stress.volatilities || stress.volatilityAdjustment || (year > 0 && isLifeStress(stress))) {
    throw new RangeError('This stress changes the paths or the cohorts, so it must be a transition');
  }
  const funds: FundStress[] = [];
  for (const [index, own] of stressByFund(basis.fund, stress).entries()) {
    const portfolios =
      own.bondLines || own.currencies
        ? yield* portfoliosAfter(basis, transition, index)
        : basis.funds[index].portfolios;
    funds.push({
      stress: withoutLists(own),
      ...(yield* effectsOf(basis.funds[index], portfolios, { stress: own, earlier: transition.stress, year })),
    });
  }
  // A shock's loss is a difference from the central run, so its cohorts stay the same unless their dynamic lapses part.
  const life = {
    stresses: [transition.stress, stress, ...others],
    splitBy: stress.lapses?.relative === undefined ? [transition.stress] : [transition.stress, stress],
  };
  const curve = stress.curve && resolveCurveStress(stress.curve, curveToShock(basis, transition));
  const prepared = { stress: { ...withoutLists(stress), ...(curve && { curve }) }, funds };
  return withLiabilities(prepared, isLifeStress(stress) ? yield* allLiabilities(basis.fund, life) : undefined);
}

/**
 * Returns what prepares transitions, whose change to the curve is needed up to year `reach`. For market risks that takes
 * microseconds, whatever the book's size. With `byPath` they leave out today's prices of derivatives, which take longer.
 */
export function transitionPreparer(
  basis: ValuationBasis,
  reach: number,
  byPath = false,
): (stress: Stress) => Steps<Transition> {
  const curve = curveOf(basis.market);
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

  return function* (stress) {
    checkAgainst(basis, stress);
    let logRatios: number[] | undefined;
    let adjustment: StressSetting['adjustment'];
    if (stress.curve) {
      const rates = stressedRates(resolveCurveStress(stress.curve, curve, reach), rateAt, years);
      logRatios = known.map((value, year) => (year === 0 ? 0 : -year * rates[year - 1] - value));
    }
    const change = stress.volatilityAdjustment;
    if (change) {
      slopes ??= adjustmentSlopes();
      const moves = slopes.map((slope) => slope * change);
      adjustment = { before: known.map((value, year) => value + (logRatios?.[year] ?? 0)), moves };
      logRatios = moves.map((move, year) => move + (logRatios?.[year] ?? 0));
    }
    const funds: FundStress[] = [];
    for (const [index, own] of stressByFund(basis.fund, stress).entries()) {
      const fund = basis.funds[index];
      funds.push({
        stress: own,
        ...(yield* effectsOf(fund, fund.portfolios, { stress: own, year: 0, adjustment, byPath })),
      });
    }
    const life = isLifeStress(stress)
      ? yield* allLiabilities(basis.fund, { stresses: [stress], splitBy: [stress] })
      : undefined;
    return withLiabilities({ stress, funds, logRatios, adjustmentMoves: adjustment?.moves }, life);
  };
}
