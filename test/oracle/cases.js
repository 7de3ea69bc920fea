// What the oracle asks of a release. It leaves out the life charges and risk margins of `standardFormulaScr`, which
// release 1.0.0 gets wrong. To add a case, list it here and run record.js on a build of that release.
import { calculationsOf, WILD } from './calculations.js';
import { funds, ruleModule } from './funds.js';
import { marketsOf } from './markets.js';
import { stresses } from './stresses.js';

const MARKET_FACTORS = {
  shortRate: [-0.01, 0.015],
  longRate: [-0.01, 0.01],
  equity: [-0.4, 0.3],
  equityWeight: [-0.05, 0.08],
  rateVolatility: [-0.3, 0.5],
  equityVolatility: [-0.3, 0.5],
  volatilityAdjustment: [-0.001, 0.004],
};
const ASSET_FACTORS = {
  property: [-0.3, 0.2],
  propertyWeight: [-0.03, 0.04],
  corporateSpread: [-0.005, 0.02],
  sovereignSpread: [-0.005, 0.01],
  creditDefault: [0, 0.1],
};
const LIFE_FACTORS = {
  lapse: [-0.5, 0.5],
  massLapse: [0, 0.3],
  mortality: [-0.2, 0.2],
  mortalityTrend: [-0.02, 0.02],
  mortalityCatastrophe: [0, 0.003],
  expense: [-0.1, 0.2],
  expenseInflation: [-0.01, 0.02],
};

// Each entry below is a calculation, the names of a fund, a market and any stress, and the calculation's options.

function traces() {
  const wild = { spread: WILD, seed: 2 };
  const everyYear = [1, 2, 3, 4];
  const rare = /^(nobodyLeft|onlyPremiumsLeft|heavyExits|oldVintages)/;
  const curves = { mirrored: 'negativeRates', floored: 'negativeRates', reextrapolated: 'eu2027' };
  const models = ['vasicek', 'vasicekWithLevels', 'yearlyDrift', 'negativeRates', 'noReversion', 'certainRates'];
  return [
    ...Object.keys(funds).map((fund) => [
      'trace',
      `${fund} hullWhite`,
      { years: rare.test(fund) ? everyYear : [1, 4] },
    ]),
    // A wild century takes the equity index too high for an absolute tolerance.
    ...Object.entries(funds)
      .filter(([, { horizon }]) => horizon < 100)
      .map(([fund, { horizon }]) => ['trace', `${fund} vasicekWithLevels`, { ...wild, years: [horizon > 6 ? 7 : 2] }]),
    ...models.map((market) => ['trace', `simple ${market}`, { seed: 3, years: [1, 11] }]),
    ...Object.keys(stresses).map((name) => ['trace', `book ${curves[name] ?? 'eu2026'} ${name}`, { years: [1] }]),
    ...[
      'simple eu2026 adjustment',
      'simple vasicek massLapse',
      'simple vasicek equityByClass',
      'simple hullWhite intoProperty',
      'singleBond eu2026 adjustmentAndRates',
      'matchedBond vasicek ratesUp',
      'heldLadder eu2026 adjustmentAndRates',
      'noEquity vasicek intoEquity',
      'noEquity vasicek equityByClass',
      'noBonds vasicek outOfEquity',
      'ownWeight vasicek intoEquity',
      'ownRules eu2026 everything',
      'pooled vasicek somePoints',
      'centuryBonds vasicek twist',
      'heavyExits vasicek equityLost',
      'heavyExitsOnLines hullWhite ratesSoar',
    ].map((names) => ['trace', names, { seed: 4, years: [1, 2] }]),
    ['path', 'book hullWhite', { path: 77, seed: 'oracle' }],
    ['path', 'book imported', { path: 69 }],
    ['path', 'ownWeight importedBare ratesUp', { path: 2 }],
  ];
}

function rolls() {
  const path = (...names) => ({ stresses: names.map((name) => stresses[name] ?? {}) });
  return [
    ['roll', 'simple vasicek', path('none', 'ratesUp', 'equity', 'massLapse')],
    ['roll', 'simple yearlyDrift', path('intoProperty', 'twist', 'rateVolatility')],
    ['roll', 'book eu2026', path('everything')],
    [
      'roll',
      'book hullWhite',
      // After five years two points of different lapse factors have one guarantee, and release 1.0.0 pools them.
      path('defaults', 'equityByClass', 'somePoints', 'inflation'),
    ],
    ['roll', 'pooled vasicekWithLevels', path('none', 'somePoints', 'mortality', 'none')],
    ['roll', 'matchedBond eu2026', path('adjustmentAndRates', 'none')],
    ['roll', 'noEquity noReversion', path('none', 'intoEquity')],
    ['roll', 'centuryBonds eu2027', path('reextrapolated', 'corporateSpread')],
    ['roll', 'heldLadder eu2026', path('adjustment', 'equityLost')],
    ['roll', 'oldVintages negativeRates', path('floored', 'none')],
    ['roll', 'ownRules hullWhite', path('property', 'ratesUp')],
    ['roll', 'namedRule vasicek', path('equity')],
  ];
}

function valuations() {
  const tables = [1, 5, 11];
  const maturities = [1, 3, 8, 15];
  return [
    // With no table but the closing's, so that every fund meets many paths at little cost in space.
    ...Object.keys(funds).map((fund) => ['value', `${fund} yearlyDrift`, { tables: [] }]),
    ['value', 'simple vasicek', { sampling: 'sobol', paths: 128, tables }],
    ['value', 'simple vasicek', { sampling: 'antithetic', paths: 100 }],
    ['value', 'simple vasicek', { sampling: 'plain', paths: 67 }],
    ['value', 'book eu2026', { sampling: 'sobol', paths: 128, tables }],
    ['value', 'book eu2026 everything', { sampling: 'antithetic' }],
    ['value', 'ownRules negativeRates somePoints', { sampling: 'plain' }],
    ['value', 'singleBond noReversion twist', {}],
    ['value', 'bindingGuarantees vasicek', {}],
    ['value', 'nobodyLeft vasicek', { tables: [2, 3] }],
    ['value', 'heavyExits vasicek equity', { paths: 128 }],
    ['value', 'heavyExitsOnLines hullWhite ratesSoar', {}],
    ['value', 'book imported', { paths: 128 }],
    ['value', 'book imported twist', {}],
    ['value', 'simple importedBare adjustmentAndRates', { paths: 128 }],
    ['value', 'ownTarget importedBare', {}],
    ['generated', 'book yearlyDrift', { maturities, shortRates: true }],
    ['generated', 'simple vasicek', { maturities, stepsPerYear: 2, shortRates: false, sampling: 'antithetic' }],
    ['distribution', 'simple vasicek equity', {}],
    ['durations', 'simple vasicek', { shift: 'parallel' }],
    ['durations', 'book hullWhite market', { shift: 'shortRate' }],
    ['durations', 'matchedBond vasicek', {}],
    ['durations', 'book imported', {}],
  ];
}

function capital() {
  const eu2027 = { rules: 'eu2027Rules' };
  const benchmark = { rules: 'benchmarkRules', symmetricAdjustment: 0 };
  return [
    ['scr', 'simple vasicek', benchmark],
    ['scr', 'marginAtBook negativeRates', { ...benchmark, rules: 'benchmarkLowRateRules', aggregation: 'continuous' }],
    ['scr', 'matchedBond vasicek ratesUp', { sampling: 'antithetic' }],
    ['scr', 'singleBond yearlyDrift', { sampling: 'plain' }],
    ['scr', 'book eu2026', { paths: 128 }],
    ['scr', 'book eu2027', eu2027],
    ['scr', 'book eu2026 everything', {}],
    ['scr', 'book eu2027 market', eu2027],
    ['scr', 'book eu2026 defaults', {}],
    ['scr', 'book eu2026 equityLost', {}],
    ['scr', 'heldLadder eu2026 adjustment', {}],
    ['scr', 'simple eu2026 intoProperty', {}],
    ['scr', 'centuryBonds eu2027', eu2027],
    ['scr', 'ownRules eu2026', {}],
    ['scr', 'heavyExits vasicek', {}],
    ['scr', 'oneYear eu2026', {}],
    ['scr', 'book imported', {}],
    ['scr', 'simple importedBare equity', eu2027],
    ['marketLosses', 'book eu2026', {}],
    ...[0, 1, 7].flatMap((year) => [
      ['futureScr', 'simple vasicek', { year }],
      ['futureScr', 'book eu2026', { year }],
      ['futureScr', 'book eu2027', { year, ...eu2027 }],
      ['futureScr', 'book eu2026 everything', { year }],
      ['futureScr', 'book eu2027 market', { year, ...eu2027 }],
      ['futureScr', 'matchedBond yearlyDrift ratesUp', { year }],
      ['futureScr', 'ownRules negativeRates', { year, riskPremiaBy: 'likelihoodRatio', aggregation: 'continuous' }],
    ]),
    ['futureScr', 'centuryBonds eu2027', { year: 11, ...eu2027 }],
    ['futureScr', 'heldLadder eu2026 adjustment', { year: 1 }],
    ['oneYearLoss', 'simple vasicek', {}],
    ['oneYearLoss', 'book eu2026', {}],
    ['oneYearLoss', 'book eu2027', { firstYearProfit: false, ownFunds: 9 }],
    ['oneYearLoss', 'matchedBond yearlyDrift', { ownFunds: 2 }],
    ['oneYearLoss', 'ownRules hullWhite', {}],
    ['lsmc', 'book eu2026', { factors: { ...MARKET_FACTORS, ...ASSET_FACTORS } }],
    ['lsmc', 'book hullWhite', { factors: { ...LIFE_FACTORS, rates: [-0.01, 0.01] }, target: 'guaranteedBenefits' }],
    ['lsmc', 'matchedBond eu2026', { factors: { ...MARKET_FACTORS, massLapse: [0, 0.3] }, target: 'bestEstimate' }],
    ['lsmc', 'manyPoints vasicek', { factors: { lapse: LIFE_FACTORS.lapse, expense: LIFE_FACTORS.expense } }],
    ['lsmc', 'book hullWhite', {}],
    ['lsmc', 'simple vasicek', { firstYearProfit: false }],
  ];
}

/** Each case has a name, `assets()` for the scale of its amounts, and `run()` for its rows. */
export function casesOf(kit) {
  const markets = marketsOf(kit);
  const executor = kit.inlineExecutor({ modules: [ruleModule] });
  const calculations = calculationsOf(kit, executor);
  const seen = new Map();
  return [...traces(), ...rolls(), ...valuations(), ...capital()].map(([calculation, names, options]) => {
    const [fund, market, stress] = names.split(' ');
    const unstressed = () => ({ market: markets[market], fund: kit.savingsFund(funds[fund]) });
    const title = `${calculation} of ${fund} on ${market}${stress ? ` under ${stress}` : ''}`;
    const dated = options.year === undefined ? title : `${title} in year ${options.year}`;
    seen.set(dated, (seen.get(dated) ?? 0) + 1);
    return {
      name: seen.get(dated) > 1 ? `${dated} (${seen.get(dated)})` : dated,
      assets: async () => (await kit.valueFund(unstressed(), { paths: 4, executor })).assets,
      run: () => calculations[calculation]({ ...unstressed(), ...(stress && { stress: stresses[stress] }) }, options),
    };
  });
}
