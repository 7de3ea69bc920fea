import {
  type AnyFund,
  type AnyFundInputs,
  checkFundInputs,
  checkValuationInputs,
  couponsKeepingValue,
  joinRecords,
  type PrecisionOptions,
  type PrecisionRecord,
  planPaths,
  precisionFields,
  type SavingsFund,
  type Fund as SingleFund,
  singleFunds,
  type ValuationInputs,
  valuationInputFields,
} from '../../alm/door.js';
import { fields, optional, parse } from '../../core/checks.js';
import type { RunOptions } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns } from '../../core/turns.js';
import { basicCurve, type Curve, volatilityAdjustmentOf } from '../../curves/curve.js';
import { logPricesOf } from '../../curves/log-prices.js';
import {
  type SamplingOptions,
  type SamplingRecord,
  samplingOptionFields,
  samplingRecord,
} from '../../math/sampling.js';
import { curveOf } from '../../models/market.js';
import type { AnyMarketModel, MarketModel } from '../../models/market-model.js';
import { type Undertaking, undertakingSchema } from '../../standard-formula/economic-position.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import {
  checkExtrapolation,
  type ExtrapolationOptions,
  extrapolationOptionFields,
} from '../../standard-formula/rules/shocks.js';
import {
  checkRiskMarginBasis,
  type FundRiskMargin,
  fundRiskMargin,
  grossWarnings,
  type RiskMarginBasis,
  riskMarginBasisSchema,
} from './fund-risk-margin.js';
import { lineAssumptions } from './line-assumptions.js';
import { checkRuleInputs, type RuleInputs, ruleInputFields } from './market-shocks.js';
import { type ShockedInputs, type ShockedValuation, valueUnderShocks } from './shocked-valuation.js';

import { figuresOf, type SolvencyFigures } from './solvency-figures.js';

/** A market, a fund and the rules, with what the rest of the undertaking adds. */
export interface StandardFormulaScrInputs<
  Model extends AnyMarketModel = MarketModel,
  Fund extends AnyFund = SavingsFund,
> extends ValuationInputs<Model, Fund>,
    RuleInputs {
  /** What lies outside the fund: other charges, assets and liabilities, tax and the tiers of own funds. */
  readonly undertaking?: Undertaking;
  /** How the SCR behind the risk margin runs off, where the default does not suit. */
  readonly riskMargin?: RiskMarginBasis;
}

/** How `standardFormulaScr` simulates. */
export interface StandardFormulaScrOptions extends SamplingOptions, ExtrapolationOptions, PrecisionOptions {
  /** How many paths to value each shock on. 4,096 by default. */
  readonly paths?: number;
}

/** A whole standard-formula calculation, with what it was computed under. */
export interface StandardFormulaScr extends SolvencyFigures, SamplingRecord, Partial<PrecisionRecord> {
  /** Absent from a result that release 1.0.0 saved. */
  readonly kind?: 'standardFormulaScr';
  /** The same figures on the basic curve and the same paths, when the curve has a volatility adjustment. */
  readonly withoutVolatilityAdjustment?: SolvencyFigures;
  /** The rule set, and whether the figures are those of the law. */
  readonly rules: RulesRecord;
  /** What was added to the equity shocks, as a decimal. */
  readonly symmetricAdjustment: number;
  /** The risks that the SCR leaves out. */
  readonly notCovered: readonly string[];
  /** The defaults that stood in for inputs that were left out. */
  readonly assumptions: readonly string[];
}

export function standardFormulaInputFields() {
  const rest = { undertaking: optional(undertakingSchema()), riskMargin: optional(riskMarginBasisSchema()) };
  return { ...valuationInputFields(), ...ruleInputFields(), ...rest };
}

function inputsSchema() {
  return fields(standardFormulaInputFields());
}

export function standardFormulaOptionFields() {
  return { ...extrapolationOptionFields(), ...samplingOptionFields(undefined, 4096), ...precisionFields() };
}

function optionsSchema() {
  return fields(standardFormulaOptionFields());
}

export function assumptionsOf(
  { charges, deferredTax, absoluteFloor, capitalAtRisk, nonLifeMinimumCapital }: Undertaking,
  fund: AnyFund,
): string[] {
  const funds = singleFunds(fund);
  const given = funds.flatMap(({ givenLiabilities = [] }) => givenLiabilities);
  const hasNonLife = Boolean(charges?.nonLife) || given.some(({ lineOfBusiness }) => lineOfBusiness === 'nonLife');
  const named = fund.kind === 'combinedFunds' ? fund.funds : [];
  return [
    charges?.operational === undefined && "The last two years' premiums are those of the model points",
    !deferredTax && 'There is no deferred tax',
    absoluteFloor === undefined && 'The MCR has no absolute floor',
    hasNonLife &&
      nonLifeMinimumCapital === undefined &&
      'The MCR leaves out non-life, since its component is not given',
    capitalAtRisk === undefined &&
      (fund.kind === 'savingsFund'
        ? 'There is no capital at risk'
        : 'Capital at risk is measured from the statutory reserves'),
    given.some(({ cashFlows, losses = {} }) => !(cashFlows || 'interestUp' in losses || 'interestDown' in losses)) &&
      'A given best estimate with no interest losses does not move with rates',
    named.some(({ ringFenced, futureTransfers }) => ringFenced && futureTransfers === undefined) &&
      "All of a ring-fenced fund's own funds are restricted, since no futureTransfers are given",
  ].filter((assumption) => assumption !== false);
}

/** The same assets at the same market values, on another curve. */
export function onCurve({ market, fund }: AnyFundInputs, curve: Curve): AnyFundInputs {
  const keepingValue = <Own extends SingleFund>(own: Own): Own => {
    const { assets, ladderYears, singleBond } = own;
    if (!assets?.ladder) return own;
    const years = Array.from({ length: Math.max(ladderYears, singleBond?.years ?? 0) + 1 }, (_, year) => year);
    const [before, after] = [market.rates.curve, curve].map((one) => years.map(logPricesOf(one)));
    const couponRates = couponsKeepingValue(own, assets.ladder.couponRates, before, after);
    return { ...own, assets: { ...assets, ladder: { ...assets.ladder, couponRates } } };
  };
  return checkFundInputs({
    market: { ...market, rates: { ...market.rates, curve } },
    fund:
      fund.kind === 'combinedFunds'
        ? { ...fund, funds: fund.funds.map((named) => ({ ...named, fund: keepingValue(named.fund) })) }
        : keepingValue(fund),
  });
}

/** The same assets at the same market values, on the basic curve. Undefined when that is the curve already. */
export function withoutAdjustment(inputs: ShockedInputs): ShockedInputs | undefined {
  const { market, fund, stress } = inputs;
  const spread = volatilityAdjustmentOf(curveOf(market)) ?? 0;
  if (spread === 0 && !stress.volatilityAdjustment) return undefined;
  // Another generator's scenarios cannot be drawn again, so they are shifted.
  if (market.kind === 'importedMarket') return { ...inputs, stress: { ...stress, volatilityAdjustment: -spread } };
  const basic = onCurve({ market, fund }, basicCurve(market.rates.curve));
  return { ...inputs, ...basic, stress: { ...stress, volatilityAdjustment: 0 } };
}

/** {@link standardFormulaScr}, with the valuation behind its result. */
export async function fullCalculation(
  inputs: StandardFormulaScrInputs<AnyMarketModel, AnyFund>,
  options: StandardFormulaScrOptions = {},
) {
  const given = parse(inputsSchema, inputs, '');
  const { undertaking = {}, riskMargin = {} } = given;
  const valued = { ...checkValuationInputs(given), ...checkRuleInputs(given) };
  const checked = parse(optionsSchema, options, '');
  const shocked = { ...valued, precision: checked.precision };
  checkRiskMarginBasis(riskMargin);
  const suited = checkExtrapolation(curveOf(shocked.market), shocked.rules, checked, 'market.rates.curve');
  const rules = suited ? shocked.rules : { ...shocked.rules, isLaw: false };
  const sampling = planPaths(shocked.market, checked);
  const basicInputs = withoutAdjustment(shocked);

  const total = (basicInputs ? 2 : 1) * sampling.paths;
  const from = (start: number): RunOptions => ({
    ...checked,
    onProgress: (done) => checked.onProgress?.(start + done, total),
  });
  const valuation = await valueUnderShocks(shocked, sampling, from(0));
  const basic = basicInputs ? await valueUnderShocks(basicInputs, sampling, from(sampling.paths)) : valuation;
  const marginWith = (own: Undertaking): FundRiskMargin =>
    fundRiskMargin(basicInputs ?? shocked, basic, own, riskMargin);
  const margin = marginWith(undertaking);
  const marginOf = (own: Undertaking): FundRiskMargin => (own === undertaking ? margin : marginWith(own));
  const read = (one: ShockedValuation) =>
    inTurns(figuresOf(one, basic, marginOf, undertaking, rules, sampling.paths), checked.signal);
  const figures = await read(valuation);
  const { lineCharges } = valuation.figuresAt([...valuation.moments.means]);
  const result = deepFreeze({
    kind: 'standardFormulaScr' as const,
    ...figures,
    ...(basicInputs && { withoutVolatilityAdjustment: await read(basic) }),
    rules: figures.trees.scr.rules,
    symmetricAdjustment: shocked.symmetricAdjustment,
    notCovered: figures.trees.scr.notCovered,
    assumptions: [
      ...assumptionsOf(undertaking, shocked.fund),
      ...lineAssumptions(shocked.fund, shocked.stress, lineCharges, undertaking.charges),
      ...margin.assumptions,
    ],
    ...samplingRecord(sampling),
    ...valuation.record,
    warnings: [
      ...joinRecords(valuation.record.precision, [valuation.record, basic.record]).warnings,
      ...grossWarnings('The SCR', figures.trees.scr),
      ...margin.warnings,
    ],
  });
  return { result, valuation, margin, lineCharges };
}

/**
 * From a market, a fund and a rule set to the balance sheet, the SCR, the MCR and both ratios.
 * @example
 * ```js
 * const inputs = { market, fund, rules, symmetricAdjustment: 0, undertaking: { otherAssets: 30 } };
 * const { scr, scrRatio, balanceSheet } = await standardFormulaScr(inputs, { paths: 512 });
 * ```
 */
export async function standardFormulaScr(
  inputs: StandardFormulaScrInputs<AnyMarketModel, AnyFund>,
  options: StandardFormulaScrOptions = {},
): Promise<
  StandardFormulaScr & Required<Pick<SolvencyFigures, 'funds' | 'assetsByClass' | 'shocks'>> & PrecisionRecord
> {
  return (await fullCalculation(inputs, options)).result;
}
