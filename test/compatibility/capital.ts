import * as capital from 'solvency-kit/capital';
import * as estimators from 'solvency-kit/estimators';
import * as monitoring from 'solvency-kit/monitoring';
import * as formula from 'solvency-kit/standard-formula';
import { change, fund, options } from './funds.js';
import { curve, imported, market } from './markets.js';

const rules: formula.RuleSet = formula.deriveRules(formula.rulesInForce('2026-06-30'), { name: 'Own', property: 0.2 });
export const ruleSets = [
  formula.eu2026Rules,
  formula.eu2027Rules,
  formula.benchmarkRules,
  formula.benchmarkLowRateRules,
];
const symmetricAdjustment = formula.symmetricAdjustmentOf({ currentIndex: 110, averageIndex: 100 }, rules);
const loss: formula.Loss = { gross: 10, net: 4 };
const marketRisks: formula.MarketRiskInputs = {
  interest: { up: loss, down: 2 },
  equity: { exposures: { type1: 10 }, symmetricAdjustment },
  spread: { bonds: [{ value: 10, duration: 5, issuer: 'corporate', creditStep: 'unrated' }] },
  currency: [{ currency: 'USD', exposure: 3 }],
};
const life: formula.LifeRiskInputs = { mortality: loss, lapse: { up: 1, down: 2, mass: loss } };
const counterparty: formula.CounterpartyRiskInputs = { type1: [{ name: 'Bank', creditStep: 2, lossGivenDefault: 5 }] };
const volumes = { premiums: { life: 10 }, previousPremiums: { life: 9 }, provisions: { life: 100 } };
const modules = { market: marketRisks, life, counterparty, operational: volumes, discretionaryBenefits: 8 };
const mcr = { linear: 3, absoluteFloor: 1 };
const results: formula.CapitalResult[] = [
  formula.marketRisk(marketRisks, rules),
  formula.lifeRisk(life, rules),
  formula.counterpartyRisk(counterparty, rules),
  formula.basicScr({ market: loss, life: loss, counterparty: 1 }, rules),
  formula.operationalRisk({ ...volumes, basicScr: 10 }, rules),
  formula.totalScr({ ...modules, deferredTax: { rate: 0.25, netLiability: 1 } }, rules),
  formula.minimumCapitalRequirement({ ...mcr, scr: 10 }, rules),
  formula.riskMargin({ curve: formula.shockCurve(curve, 'up', rules), scrs: [3, 2, 1] }, rules),
  formula.solvencyPosition({ ...modules, mcr, ownFunds: { tier1: 20 } }, rules).scr,
];
export const trees: formula.CapitalNode[] = [
  ...results.flatMap(({ tree }) => tree.children),
  formula.eligibleOwnFunds({ tier1: 20, tier2: 2, scr: 10, mcr: 3 }, rules).forScr.tree,
];

const book = { market, fund };
const inputs: capital.MarketScrInputs = { market: imported, fund, rules, symmetricAdjustment, stress: change };
const scrOptions: capital.MarketScrOptions = { ...options, aggregation: 'continuous', acceptOtherExtrapolation: true };
const undertaking: formula.Undertaking = {
  deferredTax: { rate: 0.25 },
  charges: { counterparty },
  tiers: { tier2: 1 },
};
const factors: capital.StressFactor[] = [
  { name: 'equity', margin: { kind: 'lognormal', logMean: 0, logStandardDeviation: 0.2, shift: -1 } },
  {
    name: 'own',
    stress: formula.lifeStresses(rules).massLapse,
    margin: { kind: 'normal', mean: 0, standardDeviation: 1 },
  },
];
export const marketScr: capital.MarketScr = await capital.marketScr(inputs, scrOptions);
const whole = await capital.standardFormulaScr({ ...inputs, undertaking, riskMargin: { runOff: 'reserves' } }, options);
const future: capital.FutureScr = await capital.futureScr({ ...book, rules }, { year: 5, budget: 1e5 });
const profile: capital.FutureScrProfile = await capital.futureScr(
  { ...book, rules },
  { year: [1, 2], method: 'cubes' },
);
const sensitivities = await capital.scrSensitivities({ ...book, rules }, { stresses: [change], tolerance: 0.01 });
export const lsmc: capital.LsmcScr = await capital.lsmcScr(book, {
  factors,
  target: 'bestEstimate',
  fit: { maxTerms: 9 },
});
const oneYear: capital.OneYearCapital[] = [
  lsmc,
  await capital.nestedScr(book, { method: 'sequential', firstYearProfit: false }),
  await capital.replicatedScr(book, { target: 'liabilities', degree: 2 }),
];
export const direction: 'up' | 'down' = marketScr.interestDirection;
export const figures: (number | undefined)[] = [
  marketScr.scr.value,
  marketScr.spread.standardError,
  whole.scrRatio.value,
  whole.balanceSheet.riskMargin.value,
  whole.losses.massLapse?.net.value,
  whole.touchedPoints.lapseUp,
  future.scr.bias,
  profile.profile[0].interestUp.samplingError,
  sensitivities.sensitivities[0].change.scr.value,
  ...oneYear.flatMap(({ valueAtRisk, solvencyRatio }) => [valueAtRisk.value, solvencyRatio?.value]),
];
/** A table with a row for each shock, which a new name in the union would leave incomplete. */
export const lifeLabels: Record<formula.LifeShockName, string> = {
  mortality: 'Mortality',
  longevity: 'Longevity',
  expense: 'Expenses',
  lapseUp: 'More lapses',
  lapseDown: 'Fewer lapses',
  massLapse: 'Mass lapse',
  catastrophe: 'Catastrophe',
};

const put: estimators.NestedProblem<{ spot: number }> = {
  outerDimension: 1,
  innerDimension: 1,
  outer: (normals) => ({ spot: Math.exp(0.2 * normals[0]) }),
  inner: ({ spot }, normals) => Math.max(0, 1 - spot * Math.exp(0.2 * normals[0])),
  measure: (means, { spot }) => [means[0], spot],
  weight: () => 1,
  innerLayout: { steps: 1, importance: [[0]] },
};
class Sum implements estimators.NestedProblem<number> {
  readonly outerDimension = 1;
  readonly innerDimension = 1;
  outer(normals: Float64Array): number {
    return normals[0];
  }
  inner(state: number, normals: Float64Array): number[] {
    return [state + normals[0]];
  }
  block(): estimators.NestedBlock<number> {
    let states: number[] = [];
    return {
      outer(normals) {
        states = Array.from(normals);
        return states;
      },
      *inner(normals) {
        yield;
        return normals.map((normal, lane) => normal + states[lane]);
      },
    };
  }
}
const later: estimators.NestedProblem<capital.FundOuterState> = {
  ...capital.futureScrProblem({ ...book, rules }, { year: 1, riskPremiaBy: 'likelihoodRatio' }),
  measure: (means, { deflator, variables }) => deflator * means[0] + variables.shortRate + variables.bondNominal,
};
const named: estimators.ProblemSource = { custom: 'put', parameters: { strike: 1 } };
export const nested: estimators.NestedEstimate[] = [
  ...(await estimators.nestedExpectation(put, { outerPaths: 1000, innerPaths: 16 })).estimates,
  ...(await estimators.nestedExpectation(named, { budget: 1e5 })).estimates,
  ...(await estimators.multilevelExpectation(new Sum(), { tolerance: 0.01, coupling: 'antithetic' })).estimates,
  ...(await estimators.multilevelExpectation(later, { budget: 1e5 })).estimates,
  (await estimators.nestedQuantile(capital.oneYearLossProblem(book, { ownFunds: 2 }), { budget: 1e5 })).valueAtRisk,
];

const date = '2026-06-30';
const history: monitoring.IndicatorHistory = { shares: { dates: [date], values: [100] } };
const indicators: monitoring.MonitorIndicators = { equity: 'shares' };
const zone: monitoring.MonitorZone = {
  ...monitoring.probableZone({ date, history, indicators }),
  rateLevel: [-0.01, 0.01],
};
const transition: monitoring.MonitorTransition = { equity: -0.1, rateLevel: 0.005 };
const calibrated = await capital.calibrateMonitor({ ...book, rules, date, zone, undertaking }, { method: 'lsmc' });
const monitor: monitoring.SolvencyMonitor = monitoring.loadMonitor(JSON.stringify(calibrated));
const given: capital.MonitorFigures = {
  assets: 110,
  bestEstimate: 95,
  discretionaryBenefits: 8,
  riskMargin: 1,
  losses: {},
};
const base = { ...given, bookNetAssets: 5, profitSharingReserve: 2, premiums: 3 };
const fitted = await capital.fitMonitor({ rules, date, zone, base, results: [{ ...given, transition }] });
export const readings: monitoring.MonitorReading[] = [
  monitoring.monitorReading(fitted, { transition }, { limits: { scrRatio: 1.5 } }),
  ...monitoring.monitorHistory(monitor, history, { from: date }),
  ...monitoring.monitorSensitivity(monitor, { factors: ['equity'], points: 5 }),
  monitoring.monitorWhatIf(monitor, { crash: transition }).crash,
  monitoring.splitRatioChange(monitor, { to: { transition } }).to,
  monitoring.backtestMonitor(monitor, [{ transition, full: { scrRatio: 2 } }]).points[0].reading,
  (await capital.validateMonitor(monitor, book, { randomPoints: 4 })).points[0].reading,
];
export const watched: (number | undefined)[] = [
  readings[0].scrRatio.lower,
  monitoring.smallestBreach(monitor, { ratio: 'mcrRatio' }).joint?.distance,
  capital.monitorStress(monitor, transition).stress.property,
];
