// The example insurer with a real one's assets: credit by issuer, foreign lines, investment funds, deposits and hedges.
import {
  combinedFunds,
  indexOption,
  inflationSwap,
  interestRateCap,
  interestRateSwap,
  lifeFund,
  randomStream,
  smithWilson,
  swaption,
  withVolatilityAdjustment,
} from 'solvency-kit';
import { bondLine } from './book.js';
import { calibratedMarket } from './calibrated-market.js';
import { euroSwaps } from './euro-swaps.js';
import { generalFund, pensionFund } from './insurer.js';

const BANKS = [
  { counterparty: 'First Bank', creditStep: 1 },
  { counterparty: 'Second Bank', creditStep: 2 },
  { counterparty: 'Third Bank', creditStep: 2 },
];

const sum = (lines, field) => lines.reduce((total, line) => total + line[field], 0);
const times = (count, make) => Array.from({ length: Math.max(1, Math.round(count)) }, (_, index) => make(index));

/** Low numbers come up most, so that a few issuers are large. */
const issuerNumber = (random, count) => Math.floor(count * random.uniform() ** 2.5);

function bond(random, curve, nominal) {
  const line = bondLine(random, curve, nominal);
  const { issuer, creditStep } = line;
  const group = `${issuer} ${creditStep}.${issuerNumber(random, issuer === 'corporate' ? 60 : 6)}`;
  const draw = random.uniform();
  const nearPar = { marketValue: nominal * (0.98 + 0.04 * random.uniform()), bookValue: nominal };
  const own = { ...line, issuerGroup: group };
  if (issuer === 'sovereign')
    return draw < 0.1 ? { ...own, ...nearPar, couponType: 'inflationLinked', couponRate: 0.012 } : own;
  if (draw < 0.12) {
    const floating = { couponType: 'floating', couponRate: 0.004 + 0.003 * creditStep, paymentsPerYear: 4 };
    return { ...own, ...floating, marketValue: nominal, bookValue: nominal };
  }
  if (draw < 0.2 && line.maturity > 3) return { ...own, callYears: line.maturity - 2 };
  return draw > 0.92 ? { ...own, currency: 'USD', hedgedShare: 0.9, paymentsPerYear: 2 } : own;
}

function share(random, bookValue) {
  const creditStep = 1 + Math.floor(3 * random.uniform());
  return {
    bookValue,
    marketValue: bookValue * (0.9 + 0.7 * random.uniform()),
    equityClass: 'type1',
    dividendYield: 0.03,
    issuerGroup: `corporate ${creditStep}.${issuerNumber(random, 60)}`,
    creditStep,
    ...(random.uniform() < 0.2 && { currency: random.uniform() < 0.7 ? 'USD' : 'GBP' }),
  };
}

/** Of about `lines` lines, with the book value `book`. */
function portfolio(random, lines, book, { equity, property }) {
  const curve = smithWilson(euroSwaps);
  const lineCount = (part) => Math.max(1, Math.round(part * lines));
  const spread = (part, weight, make) =>
    times(lineCount(part), (index) => make((weight * book) / lineCount(part), index));
  const bonds = spread(0.8, 0.94 - equity - property, (nominal) => bond(random, curve, nominal));
  const equities = spread(0.1, 0.6 * equity, (bookValue) => share(random, bookValue));
  const properties = spread(0.02, property, (bookValue, index) => ({
    bookValue,
    marketValue: bookValue * (1 + 0.4 * random.uniform()),
    rentYield: 0.035,
    issuerGroup: `building ${Math.round(book)}.${index}`,
  }));
  const listed = spread(0.08, 0.2 * equity, (bookValue) => share(random, bookValue));
  const unlisted = times(4, (index) => ({
    name: `private equity ${index + 1}`,
    bookValue: 0.05 * equity * book,
    marketValue: 0.0575 * equity * book,
  }));
  const funds = [{ name: 'listed shares', marketValue: sum(listed, 'marketValue'), holdings: { equities: listed } }];
  const cash = book - sum([...bonds, ...equities, ...properties, ...listed, ...unlisted], 'bookValue');
  const deposits = BANKS.map((bank) => ({ ...bank, marketValue: cash / BANKS.length }));
  return { bonds, equities, properties, funds: [...funds, ...unlisted], deposits };
}

/** Against a fall in shares, a rise in rates that would make savers leave, and inflation. */
function hedges(book) {
  const put = (expiry) => indexOption({ index: 'equity', type: 'put', expiry, strike: 0.85, notional: 0.01 * book });
  const instruments = [
    put(1),
    put(2),
    interestRateCap({ start: 1, maturity: 8, strike: 0.045, notional: 0.06 * book }),
    swaption({ type: 'payer', expiry: 3, tenor: 10, strike: 0.045, notional: 0.03 * book }),
    interestRateSwap({ type: 'receiver', start: 5, maturity: 25, fixedRate: 0.034, notional: 0.01 * book }),
    inflationSwap({ type: 'payer', maturity: 15, fixedRate: 0.0205, notional: 0.005 * book }),
  ];
  return instruments.map((instrument, index) => ({ instrument, ...BANKS[index % BANKS.length] }));
}

function invested(fund, lines, seed, isHedged) {
  const bookOf = ({ bonds, equities, properties = [], cash }) =>
    cash + sum([...bonds, ...equities, ...properties], 'bookValue');
  const [book, own] = [fund.assets, fund.shareholderAssets].map(bookOf);
  const assets = portfolio(randomStream(seed, 1), 0.95 * lines, book, { equity: 0.075, property: 0.05 });
  return lifeFund({
    ...fund,
    currency: 'EUR',
    reinvestment: 'current',
    expensesFollowInflation: true,
    expenseInflation: 0,
    assets: { ...assets, ...(isHedged && { derivatives: hedges(book) }) },
    shareholderAssets: portfolio(randomStream(seed, 2), 0.05 * lines, own, { equity: 0.08, property: 0.05 }),
  });
}

/** The inputs of `standardFormulaScr`, but for its rules. */
export function wholeInsurer({ points = 10_000, lines = 2000, ...changes } = {}) {
  const general = generalFund({ points, bonds: 20, ...changes });
  const pensions = pensionFund({ points: Math.ceil(points / 10), bonds: 20, ...changes });
  return {
    market: calibratedMarket(withVolatilityAdjustment(smithWilson(euroSwaps), 0.0014)),
    fund: combinedFunds({
      funds: [
        { name: 'general', fund: invested(general, 0.85 * lines, 'general assets', true) },
        { name: 'pensions', fund: invested(pensions, 0.15 * lines, 'pension assets', false), ringFenced: true },
      ],
    }),
    undertaking: {
      // Its receivables are its other assets. It writes no disability, revisable annuities, health or non-life.
      charges: {
        counterparty: { type2: { overdueReceivables: 0, other: 4e7 } },
        disability: 0,
        revision: 0,
        health: 0,
        nonLife: 0,
      },
      otherAssets: 4e7,
      intangibleAssets: 0,
      otherLiabilities: 1.5e8,
      tiers: { tier2: 1e8 },
      surplusFundsShare: 0.7,
      foreseeableDividends: 3e7,
      deferredTax: { rate: 0.2583 },
      absoluteFloor: 4e6,
      nonLifeMinimumCapital: 0,
    },
  };
}
