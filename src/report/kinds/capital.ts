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
import { isEstimate } from '../data.js';
import { METHODS } from '../methods.js';
import { isTree } from '../tabulate.js';
import { inWords, labelOf } from '../wording.js';
import { lineDigest, shockDigest } from './funds.js';
import { has, holding, listOf, named, type Recognised } from './shapes.js';

/** Where the SCR is among the outputs of a future SCR's levels. */
const SCR_OUTPUT = 4;

export function standardFormulaResult(result: unknown): Recognised | undefined {
  const withTree = (value: unknown): boolean => has(value, { tree: isTree });
  if (
    has<StandardFormulaScr>(result, {
      scrRatio: isEstimate,
      trees: (trees) => has(trees, { scr: withTree, riskMargin: withTree }),
    })
  ) {
    return {
      title: 'Solvency position under the standard formula',
      method: [
        METHODS.standardFormula,
        ...(result.funds ? [METHODS.lines] : []),
        ...(result.ringFencing ? [METHODS.ringFencing] : []),
        ...(result.withoutTransitional ? [METHODS.transitional] : []),
      ],
      // The balance sheet is named to keep its place above the lines.
      digest: {
        balanceSheet: result.balanceSheet,
        ...(result.assetsByClass && { assetsByClass: result.assetsByClass }),
        ...lineDigest(result.funds),
        ...shockDigest(result.shocks),
      },
      main: /^(balanceSheet|assetsByClass|provisions|bestEstimateParts|byShock|ringFencing\.funds|losses|trees\.scr\.tree|withoutVolatilityAdjustment)$/,
      charts: () => [...treeWaterfalls(result.trees.scr.tree), ...riskMarginRunOff(result.trees.riskMargin.tree)],
    };
  }
  if (has<SolvencyPosition>(result, { scrRatio: true, scr: withTree, mcr: withTree })) {
    const charts = () => treeWaterfalls(result.scr.tree);
    return { title: 'Solvency position', method: [METHODS.formula], main: /^(scr|scr\.tree|mcr|ownFunds)$/, charts };
  }
  if (has<CapitalResult>(result, { total: true, tree: isTree })) {
    const { tree } = result;
    const charts = () => (tree.name === 'riskMargin' ? riskMarginRunOff(tree) : treeWaterfalls(tree));
    return { title: `Standard formula: ${labelOf([tree.name])}`, method: [METHODS.formula], main: /^tree$/, charts };
  }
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

function slopesResult({ ownFunds, bestEstimate }: FundSensitivities): Recognised {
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

export function fundResult(result: unknown): Recognised | undefined {
  const slopes = holding('zeroRates');
  if (has<FundSensitivities>(result, { kind: named(/^fundSensitivities$/), ownFunds: slopes, bestEstimate: slopes }))
    return slopesResult(result);
  const charges = {
    scr: isEstimate,
    equity: isEstimate,
    interest: isEstimate,
    property: isEstimate,
    spread: isEstimate,
  };
  if (has<MarketScr>(result, { ...charges, interestDirection: true })) {
    return { title: 'Market SCR', method: [METHODS.market], charts: () => [marketWaterfall(result)] };
  }
  if (has<FutureScr>(result, { ...charges, year: true })) {
    const levels = listOf('innerPaths', 'mean', 'variance')(result.levels) ? result.levels : [];
    const estimator = [
      ...(levels.length > 0 ? [METHODS.multilevel] : []),
      ...('regression' in result ? [METHODS.regression] : []),
    ];
    return {
      title: `Expected market SCR at year ${result.year}`,
      method: [METHODS.future, ...estimator],
      main: /^$/,
      charts: () => (levels.length > 0 ? [levelsChart(levels, SCR_OUTPUT, 'the SCR')] : []),
    };
  }
  if (has<FutureScrProfile>(result, { profile: listOf('year', ...Object.keys(charges)), costOfMarketCapital: true })) {
    const charts = () => [scrOverTime(result)];
    return { title: 'Expected market SCR by year', method: [METHODS.future], main: /^profile$/, charts };
  }
  if (has<ScrSensitivities>(result, { base: holding('scr'), sensitivities: listOf('stress', 'stressed', 'change') })) {
    const byStress = result.sensitivities.map(({ stress, stressed, change }) => ({
      stress: stressText(stress),
      scr: stressed.scr,
      change: change.scr,
    }));
    return {
      title: 'Sensitivities of the expected market SCR',
      method: [METHODS.future, METHODS.sensitivities],
      main: /^(base|byStress)$/,
      digest: { byStress },
      charts: () => [sensitivityChart(byStress, result.year)],
    };
  }
  if (
    has<FundValuation>(result, {
      bestEstimate: isEstimate,
      cashFlows: listOf('year', 'benefits', 'guaranteedBenefits'),
    })
  ) {
    const charts = () => [cashFlowChart(result)];
    return {
      title: 'Valuation of the fund',
      method: [METHODS.valuation, ...(result.funds ? [METHODS.lines] : [])],
      digest: lineDigest(result.funds),
      main: /^(provisions|bestEstimateParts|cashFlows)$/,
      charts,
    };
  }
  if (has<OwnFundsDistribution>(result, { mean: isEstimate, paths: true, histogram: listOf('from', 'to', 'count') })) {
    const charts = () => [ownFundsChart(result)];
    return { title: 'Distribution of own funds', method: [METHODS.valuation], main: /^quantiles$/, charts };
  }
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
