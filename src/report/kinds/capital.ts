import type { FundSensitivities, FundSlopes } from '../../alm/slopes/fund-sensitivities.js';
import type { OwnFundsDistribution } from '../../alm/valuation/distribution.js';
import type { FundValuation } from '../../alm/valuation/value-fund.js';
import type { FutureScr, FutureScrProfile } from '../../capital/future/future-scr.js';
import type { ScrSensitivities } from '../../capital/future/scr-sensitivities.js';
import type { MarketScr } from '../../capital/standard/market-scr.js';
import type { StandardFormulaScr } from '../../capital/standard/standard-formula-scr.js';
import type { Estimate } from '../../core/estimate.js';
import { isRecord } from '../../core/guards.js';
import type { PointSelection } from '../../core/stress.js';
import type { SolvencyPosition } from '../../standard-formula/solvency-position.js';
import type { CapitalResult } from '../../standard-formula/tree.js';
import { amountHeadline } from '../brief.js';
import { ownFundsChart } from '../charts/distributions.js';
import {
  cashFlowChart,
  keyRateChart,
  levelsChart,
  riskMarginRunOff,
  scrOverTime,
  sensitivityChart,
} from '../charts/series.js';
import { marketWaterfall, treeWaterfalls } from '../charts/waterfalls.js';
import { METHODS } from '../methods.js';
import { measuresTables, positionBrief } from '../position/brief.js';
import { withOrigins } from '../position/origins.js';
import type { Position } from '../position/position.js';
import { positionOf } from '../position/recognition.js';
import { inWords, stepLabel } from '../wording.js';
import { lineDigest, shockDigest } from './funds.js';
import { listOf, type Presentation } from './shapes.js';

/** Where the SCR is among the outputs of a future SCR's levels. */
const SCR_OUTPUT = 4;
/** Elsewhere these words may name a weight or a move. */
const CHARGES = /\.(equity\w*|interest(Up|Down)?|property|spread|gross|net|change|costOfMarketCapital)$/;

export function standardFormula(result: StandardFormulaScr): Presentation {
  const annotated = withOrigins(result);
  return {
    title: 'Solvency position under the standard formula',
    method: [
      METHODS.standardFormula,
      ...(result.funds ? [METHODS.lines] : []),
      ...(result.ringFencing ? [METHODS.ringFencing] : []),
      ...(result.withoutTransitional ? [METHODS.transitional] : []),
    ],
    annotated,
    size: result.scr.value,
    // The balance sheet is named to keep its place above the lines.
    digest: {
      balanceSheet: result.balanceSheet,
      ...(result.assetsByClass && { assetsByClass: result.assetsByClass }),
      ...lineDigest(result.funds),
      ...shockDigest(result.shocks),
    },
    main: /^(balanceSheet|assetsByClass|provisions|bestEstimateParts|byShock|ringFencing\.funds|losses|trees\.scr\.tree|withoutVolatilityAdjustment)$/,
    brief: (basis) => positionBrief(positionOf(annotated) as Position, basis, measuresTables(result, basis)),
    charts: () => [...treeWaterfalls(result.trees.scr.tree), ...riskMarginRunOff(result.trees.riskMargin.tree)],
  };
}

export function solvencyPosition(result: SolvencyPosition): Presentation {
  const position = positionOf(result);
  return {
    title: 'Solvency position',
    method: [METHODS.formula],
    size: result.scr.total,
    main: /^(scr|scr\.tree|mcr|ownFunds)$/,
    brief: position && ((basis) => positionBrief(position, basis)),
    charts: () => treeWaterfalls(result.scr.tree),
  };
}

export function capitalResult({ tree, total }: CapitalResult): Presentation {
  return {
    title: `Standard formula: ${stepLabel(tree.name)}`,
    method: [METHODS.formula],
    size: total,
    amounts: /\.(total|linear)$/,
    main: /^tree$/,
    brief: (basis) => ({ headlines: [amountHeadline(stepLabel(tree.name), total, basis)] }),
    charts: () => (tree.name === 'riskMargin' ? riskMarginRunOff(tree) : treeWaterfalls(tree)),
  };
}

/** Every slope but the key rates, under one name each. */
function singleSlopes({ zeroRates: _, spreads, volatilities, ...others }: FundSlopes): Record<string, Estimate> {
  return {
    ...others,
    sovereignSpread: spreads.sovereign,
    corporateSpread: spreads.corporate,
    rateVolatility: volatilities.rates,
    equityVolatility: volatilities.equity,
    propertyVolatility: volatilities.property,
  };
}

export function fundSensitivities({ ownFunds, bestEstimate }: FundSensitivities): Presentation {
  const perBasisPoint = ({ value, standardError }: Estimate): Estimate => ({
    value: value / 1e4,
    standardError: standardError / 1e4,
  });
  const keyRates = ownFunds.zeroRates.map((slope, index) => ({
    year: index + 1,
    ownFunds: perBasisPoint(slope),
    bestEstimate: perBasisPoint(bestEstimate.zeroRates[index]),
  }));
  const liabilities = singleSlopes(bestEstimate);
  const slopesPerUnit = Object.fromEntries(
    Object.entries(singleSlopes(ownFunds)).map(([name, slope]) => [
      name,
      { ownFunds: slope, bestEstimate: liabilities[name] },
    ]),
  );
  return {
    title: 'Sensitivities of own funds and the best estimate',
    method: [METHODS.slopes],
    main: /^(slopesPerUnit|keyRatesPerBasisPoint)$/,
    digest: { slopesPerUnit, keyRatesPerBasisPoint: keyRates },
    charts: () => [keyRateChart(keyRates)],
  };
}

export function marketScr(result: MarketScr): Presentation {
  return {
    title: 'Market SCR',
    method: [METHODS.market],
    size: result.scr.value,
    amounts: CHARGES,
    brief: (basis) => ({ headlines: [amountHeadline('Market SCR', result.scr, basis, 'Net of profit sharing')] }),
    charts: () => [marketWaterfall(result)],
  };
}

export function futureScr(result: FutureScr): Presentation {
  const levels = listOf('innerPaths', 'mean', 'variance')(result.levels) ? result.levels : [];
  const title = `Expected market SCR at year ${result.year}`;
  return {
    title,
    method: [
      METHODS.future,
      ...(levels.length > 0 ? [METHODS.multilevel] : []),
      ...('regression' in result ? [METHODS.regression] : []),
    ],
    size: result.scr.value,
    amounts: CHARGES,
    main: /^$/,
    brief: (basis) => ({ headlines: [amountHeadline(title, result.scr, basis)] }),
    charts: () => (levels.length > 0 ? [levelsChart(levels, SCR_OUTPUT, 'the SCR')] : []),
  };
}

export function futureScrProfile(result: FutureScrProfile): Presentation {
  return {
    title: 'Expected market SCR by year',
    method: [METHODS.future],
    size: Math.max(...result.profile.map(({ scr }) => scr.value)),
    amounts: CHARGES,
    main: /^profile$/,
    charts: () => [scrOverTime(result)],
  };
}

export function scrSensitivities(result: ScrSensitivities): Presentation {
  const byStress = result.sensitivities.map(({ stress, stressed, change }) => ({
    stress: stressText(stress),
    scr: stressed.scr,
    change: change.scr,
  }));
  return {
    title: 'Sensitivities of the expected market SCR',
    method: [METHODS.future, METHODS.sensitivities],
    size: result.base.scr.value,
    amounts: CHARGES,
    main: /^(base|byStress)$/,
    digest: { byStress },
    charts: () => [sensitivityChart(byStress, result.year)],
  };
}

export function fundValuation(result: FundValuation): Presentation {
  const { ownFunds, bestEstimate, funds } = result;
  return {
    title: 'Valuation of the fund',
    method: [METHODS.valuation, ...(funds ? [METHODS.lines] : [])],
    // Own funds may happen to be near nothing.
    size: Math.max(Math.abs(ownFunds.value), Math.abs(bestEstimate.value) / 100),
    amounts: /^cashFlows\./,
    digest: lineDigest(funds),
    main: /^(provisions|bestEstimateParts|cashFlows)$/,
    brief: (basis) => ({
      headlines: [amountHeadline('Own funds', ownFunds, basis), amountHeadline('Best estimate', bestEstimate, basis)],
    }),
    charts: () => [cashFlowChart(result)],
  };
}

export function fundDurations(): Presentation {
  return { title: 'Durations of the assets and the best estimate', method: [METHODS.durations] };
}

export function ownFundsDistribution(result: OwnFundsDistribution): Presentation {
  return {
    title: 'Distribution of own funds',
    method: [METHODS.valuation],
    size: Math.max(...result.histogram.flatMap(({ from, to }) => [from, to].map(Math.abs))) / 10,
    amounts: /\.(mean|standardDeviation|minimum|maximum|value)$/,
    main: /^quantiles$/,
    charts: () => [ownFundsChart(result)],
  };
}

/** Such as "equity -0.1". A part with many figures is only named. */
function stressText({ kind: _, ...parts }: object & { readonly kind?: string }): string {
  const texts = Object.entries(parts).map(([key, value]) => {
    if (key === 'points' && listOf('list')(value)) {
      const lists = (value as PointSelection[]).map(({ fund, list }) => inWords(list) + (fund ? ` of ${fund}` : ''));
      return `on ${lists.join(' and ')}`;
    }
    const sizes = isRecord(value) ? Object.entries(value).filter(([, size]) => typeof size === 'number') : [];
    const size = typeof value === 'number' ? [value] : sizes.map(([name, figure]) => `${inWords(name)} ${figure}`);
    return [inWords(key), ...size].join(' ');
  });
  return texts.join(', ') || 'none';
}
