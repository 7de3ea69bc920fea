import * as kit from 'solvency-kit';
import * as alm from 'solvency-kit/alm';
import { bullmqExecutor, startBullmqWorker } from 'solvency-kit/bullmq';
import { type ThreadPoolOptions, threadPool } from 'solvency-kit/threads';
import { imported, market, unreachable } from './markets.js';

const point: alm.ModelPoint = {
  name: 'Savings',
  reserve: 100,
  count: 10,
  guaranteedRate: 0.01,
  guaranteeYears: 5,
  laterGuaranteedRate: 0,
  guaranteeBasis: 'gross',
  age: 50,
  sex: 'female',
  mortalityFactor: 1,
  seniority: 3,
  lapseRate: 0.03,
  lapseFactor: 1,
  dynamicLapseRate: 0,
  term: 20,
  premium: 1,
  premiumLoading: 0.02,
  reserveLoading: 0.005,
  expensePerPolicy: 0.01,
};
const values = { marketValue: 30, bookValue: 28 };
const bond: alm.BondLine = { ...values, nominal: 30, couponRate: 0.02, maturity: 7, issuer: 'covered', creditStep: 1 };
const equity: alm.EquityLine = { ...values, equityClass: 'type1', dividendYield: 0.02 };
const property: alm.PropertyLine = { ...values, rentYield: 0.03 };
const holdings: alm.Holdings = { bonds: [bond], equities: [equity], properties: [property], cash: 2 };
const mortality: alm.Mortality = {
  female: alm.periodTable({ firstAge: 50, deathRates: [0.01, 1] }),
  male: alm.generationalTable({ firstAge: 50, firstBirthYear: 1975, deathRates: [[null, 1]] }),
};

const targetRate: alm.ManagementRule = (state) => Math.max(state.longRate, state.competitorRate, state.shortRate);
function equityWeight({ equityValue, equityBook, equityReturn, year }: alm.ManagementState): number {
  return equityValue > equityBook && equityReturn > 0 && year < 10 ? 0.2 : 0.1;
}
const reference: kit.CustomReference = { custom: 'lapses', parameters: { slope: 2 } };
const management: alm.Management = { targetRate, equityWeight, dynamicLapse: reference };
/** A user's own test of a rule builds its state by hand. */
export const testedWeight: number = equityWeight({
  year: 1,
  shortRate: 0.01,
  longRate: 0.02,
  competitorRate: 0.01,
  equityReturn: 0.05,
  creditedRate: 0.02,
  mathematicalReserve: 100,
  profitSharingReserve: 2,
  capitalisationReserve: 1,
  equityValue: 10,
  equityBook: 9,
});

const input: alm.SavingsFundInput = {
  horizon: 30,
  modelPoints: [point, { reserve: 1, guaranteedRate: 0 }],
  mortality,
  valuationYear: 2025,
  lapseTable: [0.02, 0.04],
  dynamicLapse: { trigger: -0.01, saturation: -0.05, maximum: 0.3 },
  competitorRate: { lastCreditedShare: 0.9 },
  lastCreditedRate: 0.02,
  expenseInflation: 0.02,
  assets: { ...holdings, ladder: { nominal: 10, bookValue: 10, couponRates: [0.02] } },
  shareholderAssets: holdings,
  allocation: { equity: [0.1, 0.2], property: 0.1, cash: 0.02 },
  ladderYears: 10,
  singleBond: { years: 5, matchLadderShock: false },
  participationRate: 0.9,
  profitReserveRelease: 0.5,
  profitSharingReserve: [1, 1],
  profitReserveYears: 8,
  legalMinimum: { financial: 0.85, technical: 0.9 },
  capitalisationReserve: 1,
  marginPaidAt: 'book',
  management,
};
export const fund = alm.savingsFund(input);
export const byHand: alm.SavingsFund = { ...input, kind: 'savingsFund', marginPaidAt: 'market' };
export const doubled: alm.SavingsFund = alm.savingsFund({
  ...fund,
  modelPoints: fund.modelPoints.map((held) => ({ ...held, reserve: 2 * held.reserve })),
});

export function termsOf({ fund: given, market: model }: alm.FundInputs): number[] {
  const { assets, modelPoints, participationRate, ladderYears } = given;
  const lines = assets?.bonds?.map((line) => line.nominal * line.couponRate) ?? [];
  const terms = [modelPoints[0].reserve, modelPoints[0].guaranteedRate, participationRate, ladderYears];
  return [...terms, ...lines, model.rates.meanReversion];
}
export const firstReserves: number[] = [fund.modelPoints[0].reserve, input.modelPoints[0].reserve];

export function sizeOf(inputs: alm.ValuationInputs): number {
  switch (inputs.market.kind) {
    case 'marketModel':
      return inputs.market.rates.volatility * inputs.fund.modelPoints[0].reserve;
    case 'importedMarket':
      return inputs.market.scenarios.scenarios;
    default:
      return unreachable(inputs.market);
  }
}

export function firstRate(table: alm.MortalityTable): number | null {
  switch (table.kind) {
    case 'periodTable':
      return table.deathRates[0];
    case 'generationalTable':
      return table.deathRates[0][0];
    default:
      return unreachable(table);
  }
}

const curve: kit.CurveStress = { compounding: 'annual', relative: 0.5, minimumRise: 0.01, negativeRates: 'mirrored' };
export const change: kit.StressInput = {
  curve: { ...curve, floor: -0.01, reextrapolation: { ufrShift: 0.0015 } },
  volatilityAdjustment: 0.001,
  equity: { type1: -0.39 },
  property: -0.25,
  spreads: { sovereign: 0.01, corporate: 0.02 },
  bondLines: [-0.1, 0],
  volatilities: { rates: 0.1, equity: 0.1, property: 0.1 },
  allocation: { equity: 0.01, property: -0.01 },
  lapses: { relative: -0.5, maximumFall: 0.2, mass: 0.4 },
  mortality: { relative: 0.15, firstYear: 0.0015, trend: 0.01 },
  expenses: { relative: 0.1, inflation: 0.01 },
  modelPoints: [0],
};
const stress: kit.Stress = kit.stress(change);

const pool: ThreadPoolOptions = { threads: 2, modules: ['./rules.js', new URL('file:///rules.js')] };
const queue = { connection: 'redis://localhost', queue: 'capital', timeoutSeconds: 60 };
const executors: kit.Executor[] = [
  kit.inlineExecutor({ modules: [{ lapses: () => () => 0 }] }),
  threadPool(pool),
  bullmqExecutor({ ...queue, checkpoint: 'run' }),
];
const worker = await startBullmqWorker({ ...queue, threads: 2, onError: (error) => console.log(error.message) });
export const options: kit.SamplingOptions = {
  paths: 1024,
  sampling: 'antithetic',
  seed: 'year-end',
  executor: executors[0],
  signal: new AbortController().signal,
  onProgress: (done, total) => console.log(done / total),
};

const valuation: alm.FundValuation = await alm.valueFund({ market: imported, fund, stress }, options);
const trace: alm.FundTrace = await alm.traceFund({ market, fund }, { normals: [[0, 0, 0, 0]] });
const projected: alm.ProjectedFund = await alm.projectFund({ market, fund }, { stresses: [{}, change] });
const durations = await alm.fundDurations(projected, { ...options, shift: 'shortRate' });
const distribution = await alm.ownFundsDistribution({ ...projected, stress }, { bins: 20, probabilities: [0.005] });
export const estimates: kit.Estimate[] = [
  valuation.ownFunds,
  valuation.bestEstimate,
  valuation.leakage,
  valuation.discretionaryBenefits,
  valuation.cashFlows[0].guaranteedBenefits,
  valuation.years[0].cases.D,
  valuation.years[0].meanCoupon,
  durations.bestEstimate,
  distribution.quantiles[0],
  { value: valuation.assets, standardError: 0 },
];
const byCase: Record<alm.YearAccounts['case'], number> = { A: 1, B: 2, C: 3, D: 4 };
const bySampling: Record<alm.FundValuation['sampling'], number> = { sobol: 1, antithetic: 2, plain: 3, imported: 4 };
export const figures: number[] = [
  ...trace.years.flatMap((year) => [byCase[year.case], year.mathematicalReserve, year.bondNominal, year.nextExitRate]),
  trace.closing.profit,
  bySampling[valuation.sampling],
  projected.projectedYears[0].massLapseBenefits,
  projected.fund.modelPoints[0].reserve,
  projected.market.rates.meanReversion,
];
export const record: kit.RunRecord = { paths: valuation.paths, seed: valuation.seed, version: kit.version };
await Promise.all([worker, ...executors].map((resource) => resource.close()));

const advice: Record<kit.InputErrorCode, string> = {
  missing: 'Add',
  unknownKey: 'Remove',
  type: 'Retype',
  range: 'Rescale',
  inconsistent: 'Compare',
  unsolvable: 'Rethink',
  format: 'Export again',
};
export function explain(error: unknown): string {
  if (error instanceof kit.InputError) return `${advice[error.code]} ${error.field}`;
  throw new kit.InputError('type', 'error', 'is unknown');
}
