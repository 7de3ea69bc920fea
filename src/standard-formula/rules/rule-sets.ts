// The dated parameters. Articles are those of Delegated Regulation (EU) 2015/35.
import { seal } from '../../core/specification.js';
import {
  benchmarkInterest,
  benchmarkLowRateInterest,
  fromPercent,
  interest2026,
  interest2027,
} from './interest-shocks.js';
import { PLEDGED_REINSURANCE_LOSS, type RuleSet, type SpreadBands } from './rule-set.js';

function bands(base: number[], slope: number[], from = [0, 5, 10, 15, 20]): SpreadBands {
  return { from, base: base.map(fromPercent), slope: slope.map(fromPercent) };
}

/** Articles 176 and 180, in percent. */
function spreadTables(): RuleSet['spread'] {
  const step2 = bands([0, 7, 10.5, 13, 15.5], [1.4, 0.7, 0.5, 0.5, 0.5]);
  const step3 = bands([0, 12.5, 20, 25, 30], [2.5, 1.5, 1, 1, 0.5]);
  const steps5And6 = bands([0, 37.5, 58.5, 61, 63.5], [7.5, 4.2, 0.5, 0.5, 0.5]);
  const exempt = bands([0], [0], [0]);
  // Regulation 2016/467 raised 8.4, 10.9, 13.4 and 46.5 for corporate bonds, and left them for sovereign ones.
  const sovereignStep2 = bands([0, 5.5, 8.4, 10.9, 13.4], [1.1, 0.6, 0.5, 0.5, 0.5]);
  const sovereignSteps5And6 = bands([0, 22.5, 35, 44, 46.5], [4.5, 2.5, 1.8, 0.5, 0.5]);
  return {
    minimumDuration: 1,
    corporate: [
      bands([0, 4.5, 7, 9.5, 12], [0.9, 0.5, 0.5, 0.5, 0.5]),
      bands([0, 5.5, 8.5, 11, 13.5], [1.1, 0.6, 0.5, 0.5, 0.5]),
      step2,
      step3,
      bands([0, 22.5, 35, 44, 46.6], [4.5, 2.5, 1.8, 0.5, 0.5]),
      steps5And6,
      steps5And6,
    ],
    unrated: bands([0, 15, 23.5, 35.5], [3, 1.7, 1.2, 0.5], [0, 5, 10, 20]),
    covered: [bands([0, 3.5], [0.7, 0.5], [0, 5]), bands([0, 4.5], [0.9, 0.5], [0, 5])],
    otherSovereign: [exempt, exempt, sovereignStep2, step2, step3, sovereignSteps5And6, sovereignSteps5And6],
  };
}

/** Article 164(3), with its parameters for interest against equity and property (a) and against spread (b). */
function marketCorrelations(a: number, b: number): number[][] {
  return [
    [1, a, a, b, 0, 0.25],
    [a, 1, 0.75, 0.75, 0, 0.25],
    [a, 0.75, 1, 0.5, 0, 0.25],
    [b, 0.75, 0.5, 1, 0, 0.25],
    [0, 0, 0, 0, 1, 0],
    [0.25, 0.25, 0.25, 0.25, 0, 1],
  ];
}

function eu2026(): RuleSet {
  return seal({
    kind: 'ruleSet',
    name: 'eu2026',
    isLaw: true,
    extrapolation: 'smithWilson',
    interest: interest2026(),
    equity: {
      type1: 0.39,
      type2: 0.49,
      infrastructure: 0.3,
      infrastructureCorporate: 0.36,
      strategic: 0.22,
      symmetricAdjustmentLimit: 0.1,
      symmetricAdjustmentFormula: { slope: 0.5, trend: 0.08 },
      symmetricAdjustmentWeights: { infrastructure: 0.77, infrastructureCorporate: 0.92 },
    },
    property: 0.25,
    currency: 0.25,
    spread: spreadTables(),
    concentration: {
      thresholds: [0.03, 0.03, 0.03, 0.015, 0.015, 0.015, 0.015],
      factors: [0.12, 0.12, 0.21, 0.27, 0.73, 0.73, 0.73],
      otherSovereignFactors: [0, 0, 0.12, 0.21, 0.27, 0.73, 0.73],
      coveredThreshold: 0.15,
      property: { threshold: 0.1, factor: 0.12 },
      unratedStep: 5,
    },
    life: {
      mortality: 0.15,
      longevity: 0.2,
      disability: { firstYear: 0.35, later: 0.25, recovery: 0.2 },
      expense: { level: 0.1, inflation: 0.01 },
      revision: 0.03,
      lapse: { up: 0.5, down: 0.5, maximumFall: 0.2, mass: 0.4, massGroupPensions: 0.7 },
      catastrophe: 0.0015,
    },
    counterparty: {
      defaultProbabilities: [0.00002, 0.0001, 0.0005, 0.0024, 0.012, 0.042, 0.042],
      unratedBank: 0.005,
      unrated: 0.042,
      bands: [
        { upTo: 0.07, multiple: 3 },
        { upTo: 0.2, multiple: 5 },
      ],
      reinsuranceLoss: 0.5,
      pledgedReinsuranceLoss: PLEDGED_REINSURANCE_LOSS,
      overdueReceivables: 0.9,
      otherType2: 0.15,
    },
    intangibles: 0.8,
    operational: {
      cap: 0.3,
      growth: 0.2,
      premiums: { life: 0.04, nonLife: 0.03 },
      provisions: { life: 0.0045, nonLife: 0.03 },
      unitLinkedExpenses: 0.25,
    },
    correlations: {
      market: { up: marketCorrelations(0, 0), down: marketCorrelations(0.5, 0.5) },
      life: [
        [1, -0.25, 0.25, 0.25, 0, 0, 0.25],
        [-0.25, 1, 0, 0.25, 0.25, 0.25, 0],
        [0.25, 0, 1, 0.5, 0, 0, 0.25],
        [0.25, 0.25, 0.5, 1, 0.5, 0.5, 0.25],
        [0, 0.25, 0, 0.5, 1, 0, 0],
        [0, 0.25, 0, 0.5, 0, 1, 0.25],
        [0.25, 0, 0.25, 0.25, 0, 0.25, 1],
      ],
      basic: [
        [1, 0.25, 0.25, 0.25, 0.25],
        [0.25, 1, 0.25, 0.25, 0.5],
        [0.25, 0.25, 1, 0.25, 0],
        [0.25, 0.25, 0.25, 1, 0],
        [0.25, 0.5, 0, 0, 1],
      ],
      equity: 0.75,
      counterparty: 0.75,
    },
    minimumCapital: {
      linear: { guaranteed: 0.037, discretionary: -0.052, unitLinked: 0.007, otherLife: 0.021, capitalAtRisk: 0.0007 },
      floor: 0.25,
      cap: 0.45,
    },
    ownFunds: { restrictedTier1: 0.2, tiers2And3: 0.5, tier3: 0.15, tier2ForMcr: 0.2 },
    riskMargin: { costOfCapital: 0.06, decay: 1, minimumWeight: 1 },
  });
}

/** The law until 29 January 2027. */
export const eu2026Rules: RuleSet = /* @__PURE__ */ eu2026();

function eu2027(): RuleSet {
  const { equity, correlations } = eu2026Rules;
  return seal({
    ...eu2026Rules,
    name: 'eu2027',
    extrapolation: 'eu2027',
    interest: interest2027(),
    equity: { ...equity, symmetricAdjustmentLimit: 0.13 },
    correlations: { ...correlations, market: { ...correlations.market, down: marketCorrelations(0.5, 0.25) } },
    riskMargin: { costOfCapital: 0.0475, decay: 0.96, minimumWeight: 0.5 },
  });
}

/** The law from 30 January 2027, after Delegated Regulation (EU) 2026/269. */
export const eu2027Rules: RuleSet = /* @__PURE__ */ eu2027();

function study(name: string, interest: () => RuleSet['interest']): RuleSet {
  const equity = { ...eu2026Rules.equity, symmetricAdjustmentLimit: 0 };
  return seal({ ...eu2026Rules, name, isLaw: false, extrapolation: 'any', interest: interest(), equity });
}

/** Table 2.6 of Cherchali's thesis: the 2026 factors on continuous yields of either sign, with no minimum rise. */
export const benchmarkRules: RuleSet = /* @__PURE__ */ study('benchmark', benchmarkInterest);

/** Table 2.7 of Cherchali's thesis: EIOPA's 2018 proposal, with additive terms, on continuous yields. */
export const benchmarkLowRateRules: RuleSet = /* @__PURE__ */ study('benchmarkLowRate', benchmarkLowRateInterest);
