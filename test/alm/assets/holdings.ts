// Small funds that hold one thing large against their reserves of 100, and the markets to value them in.
import * as kit from 'solvency-kit';
import { euroSwaps } from '../../../examples/support/euro-swaps.js';
import { mortgagePool } from '../../../examples/support/mortgage-pool.js';
import { hestonNamed } from '../../support/reference-models.js';

export const curve = kit.smithWilson(euroSwaps);
export const rules = { rules: kit.eu2026Rules, symmetricAdjustment: 0 };

const intensity = (volatility) =>
  kit.squareRootIntensity({
    initialIntensity: 0.01,
    longTermIntensity: 0.03,
    meanReversion: 0.2,
    volatility,
    recovery: 0.4,
  });
const hullWhite = (own) => kit.hullWhite({ curve: own, meanReversion: 0.1, volatility: 0.008 });

export const marketWith = (changes) =>
  kit.marketModel({
    rates: hullWhite(curve),
    equity: { volatility: 0.2 },
    correlation: 0.3,
    property: { volatility: 0.1 },
    propertyCorrelations: { equity: 0.4, rates: 0 },
    indices: { world: { volatility: 0.25 } },
    equityClasses: { type2: 'world' },
    correlations: { world: { equity: 0.5 } },
    credit: { sovereign: intensity(0.05), corporate: intensity(0.15) },
    inflation: kit.gaussianInflation({
      swaps: { maturities: [10], rates: [0.02] },
      meanReversion: 0.3,
      volatility: 0.01,
    }),
    ...changes,
  });
export const market = marketWith();

export const MODELS = {
  hullWhite: {},
  g2: { rates: kit.g2PlusPlus({ curve, meanReversions: [0.7, 0.05], volatilities: [0.02, 0.01], correlation: -0.8 }) },
  periods: {
    rates: kit.vasicekPlusPlus({ curve, meanReversion: 0.1, volatility: { starts: [0, 2.5], values: [0.004, 0.012] } }),
    property: { volatility: { starts: [0, 3], values: [0.05, 0.15] } },
  },
  heston: { equity: hestonNamed('extreme'), correlation: 0 },
  correlatedInflation: { correlations: { inflation: { rates: 0.5 }, world: { equity: 0.5, rates: -0.3 } } },
  adjusted: { rates: hullWhite(kit.withVolatilityAdjustment(curve, 0.005)) },
};

export const fundWith = (assets, changes) =>
  kit.savingsFund({
    horizon: 7,
    modelPoints: [{ reserve: 100, guaranteedRate: 0.005, lapseRate: 0.05 }],
    assets,
    allocation: { equity: 0, cash: assets.cash >= 100 ? 1 : 0 },
    ladderYears: 3,
    participationRate: 0.9,
    profitReserveRelease: 0.5,
    ...changes,
  });

export const bond = (changes) => ({
  nominal: 100,
  marketValue: 100,
  bookValue: 100,
  couponRate: 0.035,
  maturity: 6,
  issuer: 'corporate',
  creditStep: 2,
  ...changes,
});

export const pool = (changes) => ({
  rules: () => mortgagePool({ rate: 0.04, prepayment: 0.05, sensitivity: 8 }),
  state: { balance: 100, years: 6 },
  marketValue: 103,
  bookValue: 100,
  assetClass: 'bonds',
  maturities: 6,
  issuer: 'corporate',
  creditStep: 2,
  duration: 3,
  ...changes,
});

const floating = { couponType: 'floating', couponRate: 0.01 };
const linked = { couponType: 'inflationLinked', couponRate: 0.01, issuer: 'sovereign', creditStep: 0 };
const equity = { marketValue: 40, bookValue: 35, equityClass: 'type1', dividendYield: 0.02 };

/** What is not a derivative, as the arguments of `fundWith`. */
export const HOLDINGS = {
  floating: [{ bonds: [bond(floating)] }],
  runningFloating: [
    { bonds: [bond({ ...floating, maturity: 8.4, paymentsPerYear: 4, gearing: 1.5, currentCouponRate: 0.05 })] },
  ],
  linked: [{ bonds: [bond(linked)] }],
  runningLinked: [{ bonds: [bond({ ...linked, maturity: 9.3, paymentsPerYear: 2, indexRatio: 1.2, nominal: 85 })] }],
  called: [{ bonds: [bond({ couponRate: 0.06, marketValue: 108, callYears: 2.5, callPrice: 1.01 })] }],
  foreign: [
    {
      bonds: [bond({ ...floating, maturity: 3.5, currency: 'USD', hedgedShare: 0.3 })],
      deposits: [{ marketValue: 30, counterparty: 'bank', creditStep: 1, currency: 'USD' }],
    },
  ],
  funds: [
    {
      funds: [
        {
          name: 'mixed',
          marketValue: 80,
          holdings: { bonds: [bond()], equities: [{ ...equity, currency: 'USD' }], cash: 5 },
        },
        { name: 'opaque', marketValue: 20 },
      ],
    },
    { allocation: { equity: 0.4 } },
  ],
  reinvested: [
    { bonds: [bond({ maturity: 1.2 })] },
    {
      reinvestment: [
        { share: 0.7, issuer: 'corporate', creditStep: 3, maturity: 8, spread: 0.015 },
        { share: 0.3, issuer: 'sovereign', creditStep: 0, maturity: 2 },
      ],
    },
  ],
  custom: [{ customAssets: [pool()] }],
};

const line = (kind, terms, rest) => ({ instrument: { kind, notional: 100, ...terms }, ...rest });
const swap = { type: 'payer', fixedRate: 0.025 };
const put = { index: 'equity', type: 'put', strike: 0.95 };

export const DERIVATIVES = {
  cashAccount: line('cashAccount', {}),
  zeroCouponBond: line('zeroCouponBond', { maturity: 3.4 }),
  couponBond: line('couponBond', { maturity: 5.7, couponRate: 0.03, paymentsPerYear: 2 }),
  indexHolding: line('indexHolding', { index: 'equity', name: 'world' }),
  put: line('indexOption', { ...put, expiry: 4 }),
  quotedPut: line('indexOption', { ...put, expiry: 4 }, { marketValue: 9, bookValue: 8 }),
  shortDatedPut: line('indexOption', { ...put, expiry: 0.4 }),
  worldCall: line('indexOption', {
    index: 'equity',
    name: 'world',
    type: 'call',
    expiry: 2.6,
    strike: 2.1,
    spot: 2,
    dividendYield: 0.03,
  }),
  propertyPut: line('indexOption', { ...put, index: 'property', expiry: 5.5 }),
  bondCall: line('bondOption', { type: 'call', expiry: 2, maturity: 12, strike: 0.88, couponRate: 0.03 }),
  bondPut: line('bondOption', { type: 'put', expiry: 3.3, maturity: 7.9, strike: 0.9, paymentsPerYear: 2 }),
  caplet: line('caplet', { start: 2.25, maturity: 2.75, strike: 0.02 }),
  floorlet: line('floorlet', { start: 3, maturity: 4, strike: 0.03 }),
  runningCap: line(
    'interestRateCap',
    { start: 0, maturity: 5.6, strike: 0.02, paymentsPerYear: 4 },
    { currentRate: 0.04 },
  ),
  floor: line('interestRateFloor', { start: 1, maturity: 7, strike: 0.025 }),
  swap: line('interestRateSwap', { ...swap, maturity: 7 }),
  runningSwap: line('interestRateSwap', { ...swap, maturity: 4.3, paymentsPerYear: 2 }, { currentRate: 0.04 }),
  forwardSwap: line('interestRateSwap', { ...swap, type: 'receiver', start: 1.5, maturity: 6.5 }),
  payerSwaption: line('swaption', { type: 'payer', expiry: 7, tenor: 10, strike: 0.03 }),
  receiverSwaption: line('swaption', { type: 'receiver', expiry: 2.4, tenor: 5.5, strike: 0.03, paymentsPerYear: 2 }),
  creditBond: line(
    'creditBond',
    { issuer: 'corporate', maturity: 5.5, couponRate: 0.04, spread: 0.02 },
    { issuerCreditStep: 3 },
  ),
  sovereignBond: line('creditBond', { issuer: 'sovereign', maturity: 6 }),
  inflationSwap: line('inflationSwap', { ...swap, maturity: 6 }),
  runningInflationSwap: line(
    'inflationSwap',
    { ...swap, type: 'receiver', maturity: 3.5 },
    { indexRatio: 1.15, elapsedYears: 2.5 },
  ),
};

export const sold = ({ instrument, marketValue, bookValue, ...rest }) => ({
  ...rest,
  instrument: { ...instrument, notional: -instrument.notional },
  ...(marketValue && { marketValue: -marketValue, bookValue: -bookValue }),
});

/** One of everything. */
export function wholeFund(changes) {
  const all = Object.values(HOLDINGS).map(([assets]) => assets);
  const lists = ['bonds', 'deposits', 'funds', 'customAssets'].map((list) => [
    list,
    all.flatMap((own) => own[list] ?? []),
  ]);
  return fundWith(
    {
      ...Object.fromEntries(lists),
      derivatives: Object.values(DERIVATIVES).map((own, at) => (at % 3 ? own : sold(own))),
    },
    {
      modelPoints: [{ reserve: 850, guaranteedRate: 0.005, lapseRate: 0.05 }],
      allocation: { equity: 0.05, cash: 0.03 },
      reinvestment: 'current',
      ...changes,
    },
  );
}
