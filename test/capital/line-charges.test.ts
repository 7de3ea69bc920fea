// Concentration, counterparty default and currency from the asset lines, against the modules called by hand.
import * as kit from 'solvency-kit';
import { expect, test } from 'vitest';
import { bookMarket } from '../../examples/support/book.js';
import { expectNear } from '../support/assertions.js';

const market = bookMarket();
const rules = kit.eu2026Rules;
const law = { market, rules, symmetricAdjustment: 0 };
const few = { paths: 32 };
const terms = {
  horizon: 4,
  allocation: { equity: 0.15, property: 0.1 },
  ladderYears: 4,
  participationRate: 0.9,
  profitReserveRelease: 0.3,
};
const modelPoints = [{ reserve: 900, guaranteedRate: 0.01, lapseRate: 0.05, reserveLoading: 0.006 }];

const worth = (value) => ({ marketValue: value, bookValue: value });
const bond = (value, issuer, creditStep, rest) => ({
  ...worth(value),
  nominal: value,
  couponRate: 0.03,
  maturity: 5,
  issuer,
  creditStep,
  ...rest,
});
const share = (value, rest) => ({ ...worth(value), equityClass: 'type1', ...rest });
const assets = {
  bonds: [
    bond(300, 'sovereign', 1),
    bond(80, 'corporate', 2, { issuerGroup: 'Acme', callYears: 2 }),
    bond(180, 'covered', 0, { issuerGroup: 'Acme' }),
    bond(60, 'otherSovereign', 3, { issuerGroup: 'Far State', currency: 'USD', hedgedShare: 0.5 }),
  ],
  equities: [share(100, { isDiversified: true, currency: 'GBP' })],
  properties: [{ ...worth(130), issuerGroup: 'Tower' }],
  deposits: [{ marketValue: 30, counterparty: 'Bank', creditStep: 2 }],
  funds: [
    { name: 'Pool', marketValue: 40, holdings: { equities: [share(400, { issuerGroup: 'Acme', creditStep: 3 })] } },
  ],
};
const shareholderAssets = { deposits: [{ marketValue: 120, counterparty: 'Other Bank', creditStep: 1 }] };
const exposures = (equity = 40) => [
  { name: 'Acme', value: 80, issuer: 'corporate', creditStep: 2 },
  { name: 'Acme', value: equity, issuer: 'corporate', creditStep: 3 },
  { name: 'Acme', value: 180, issuer: 'covered', creditStep: 0 },
  { name: 'Far State', value: 60, issuer: 'otherSovereign', creditStep: 3 },
  { name: 'Tower', value: 130, issuer: 'property' },
];
const banks = [
  { name: 'Bank', creditStep: 2, lossGivenDefault: 30 },
  { name: 'Other Bank', creditStep: 1, lossGivenDefault: 120 },
];

const savings = (changes) => kit.savingsFund({ ...terms, modelPoints, assets, shareholderAssets, ...changes });
const life = (changes) => kit.lifeFund({ ...terms, modelPoints, assets, shareholderAssets, ...changes });
const capital = (fund, rest) => kit.standardFormulaScr({ ...law, fund, ...rest }, few);
const find = (node, name) =>
  node.name === name ? node : node.children.map((child) => find(child, name)).find(Boolean);
const node = (result, name) => find(result.trees.scr.tree, name);
const concentration = (base, list) => kit.marketRisk({ concentration: { assets: base, exposures: list } }, rules).total;
const type1 = (list) => kit.counterpartyRisk({ type1: list }, rules).total;
const gaps = ({ notCovered }) => notCovered.filter((risk) => /concentration|currency|counterparty/.test(risk));
const plain = await capital(savings());

test('concentration and counterparty default are those of the modules on the same exposures', async () => {
  expectNear(node(plain, 'concentration').charge, concentration(890, exposures()), 1e-10);
  expectNear(node(plain, 'counterparty').charge, type1(banks), 1e-10);
  expect(gaps(plain)).toEqual(['counterparty.type2']);
  expect(plain.assumptions.join()).toMatch(/callable bond/);
  const fallen = await capital(savings(), { stress: { equity: -0.5 } });
  expectNear(node(fallen, 'concentration').charge, concentration(820, exposures(20)), 1e-10);
});

test('the base has the ladder and the stressed bonds at the values that the balance sheet gives them', async () => {
  const ladder = { nominal: 200, bookValue: 200, couponRates: [0.01, 0.02, 0.05, 0.04] };
  const held = {
    ladder,
    bonds: [bond(600, 'corporate', 2, { isDiversified: true })],
    equities: [share(100, { issuerGroup: 'Acme' })],
  };
  const stress = { curve: rules.interest.up, spreads: { corporate: 0.01 } };
  const result = await capital(savings({ assets: held, shareholderAssets: undefined }), { stress });
  expectNear(node(result, 'concentration').charge, 0.73 * (100 - 0.015 * result.balanceSheet.assets.value), 1e-9);
});

test('the currency charge adds up the worse direction of each currency', async () => {
  const ownFunds = async (fund, currencies) =>
    (await kit.valueFund({ market, fund, stress: { currencies } }, few)).ownFunds.value;
  const worst = async (fund, currency) => {
    const [down, central, up] = await Promise.all([-0.25, 0, 0.25].map((move) => ownFunds(fund, { [currency]: move })));
    return central - Math.min(down, up);
  };
  expectNear(
    node(plain, 'currency').netCharge,
    (await worst(savings(), 'USD')) + (await worst(savings(), 'GBP')),
    1e-8,
  );
  expectNear(
    node(plain, 'currency').charge,
    plain.losses.currencyUSD.gross.value + plain.losses.currencyGBP.gross.value,
    1e-10,
  );
  // Units that cost more than they earn lose when they rise.
  const costly = life({
    unitLinked: [{ account: 500, mix: { world: 1 }, fee: 0, commission: 0.01, lapseRate: 0.05 }],
    unitFunds: [{ name: 'world', equity: 1, currencies: { JPY: 1 } }],
  });
  const result = await capital(costly);
  expect(node(result, 'JPY').inputs.scenario).toBe('up');
  expectNear(node(result, 'JPY').netCharge, await worst(costly, 'JPY'), 1e-8);
  expectNear(node(result, 'concentration').charge, concentration(890, exposures()), 1e-10);
});

test("a derivative's default loses its value and its effect on the market module, less collateral", async () => {
  const instrument = kit.indexOption({ index: 'equity', type: 'put', strike: 1, expiry: 0.5, notional: 50 });
  const put = { instrument, counterparty: 'Bank', creditStep: 2, collateral: 1 };
  const hedged = await capital(savings({ shareholderAssets: { ...shareholderAssets, derivatives: [put] } }));
  const module = ({ losses }, basis) => {
    const of = (name) => losses[name][basis].value;
    const currency = of('currencyUSD') + of('currencyGBP');
    const interest = { up: of('interestUp'), down: of('interestDown') };
    return kit.marketRisk(
      { interest, equity: of('equityType1'), property: of('property'), spread: of('spread'), currency },
      rules,
    ).total;
  };
  const effect = Math.max(...['gross', 'net'].map((basis) => module(plain, basis) - module(hedged, basis)));
  const price = hedged.balanceSheet.assets.value - plain.balanceSheet.assets.value;
  expect(effect).toBeGreaterThan(3);
  const lossGivenDefault = 0.9 * (price + effect - 1);
  expectNear(node(hedged, 'counterparty').charge, type1([...banks, { ...banks[0], lossGivenDefault }]), 1e-8);
  expect(hedged.assumptions.join()).toMatch(/under twelve months.*risk-mitigating effect/);
  const unnamed = await capital(savings({ shareholderAssets: { derivatives: [{ instrument }] } }));
  expect(gaps(unnamed)).toContain('counterparty.type1.derivatives');
});

test('reinsurers join the banks, and alone enter the risk margin', async () => {
  const reinsurance = [
    { kind: 'massLapseCover', reinsurer: 'Re', creditStep: 3, attachment: 0.1, detachment: 0.4, limit: 5 },
  ];
  const bare = { ...assets, deposits: [], cash: 30 };
  const named = await capital(life({ reinsurance }));
  const alone = await capital(life({ reinsurance, assets: bare, shareholderAssets: { cash: 120 } }));
  const { lossGivenDefault } = node(alone, 'Re').inputs;
  expect(lossGivenDefault).toBeGreaterThan(0);
  expectNear(
    node(named, 'counterparty').charge,
    type1([...banks, { name: 'Re', creditStep: 3, lossGivenDefault }]),
    1e-9,
  );
  expectNear(named.balanceSheet.riskMargin.value, alone.balanceSheet.riskMargin.value, 1e-10);
});

test('a charge that is given wins', async () => {
  const given = await capital(savings(), {
    undertaking: { charges: { concentration: 1, currency: 2, counterparty: 3 } },
  });
  expect(['concentration', 'currency', 'counterparty'].map((name) => node(given, name).charge)).toEqual([1, 2, 3]);
  const listed = await capital(savings(), {
    undertaking: { charges: { counterparty: { type1: [banks[0]], type2: 0 } } },
  });
  expectNear(node(listed, 'counterparty').charge, type1([banks[0]]), 1e-12);
  expect(gaps(listed)).toEqual([]);
});

test('what the lines do not state stays in notCovered', async () => {
  const silent = { assets: { bonds: [bond(900, 'sovereign', 0)] }, shareholderAssets: { cash: 50 } };
  expect(gaps(await capital(savings(silent)))).toEqual(['market.concentration', 'market.currency', 'counterparty']);
  expect(gaps(await capital(savings({ ...silent, currency: 'EUR' })))).toEqual([
    'market.concentration',
    'counterparty',
  ]);
  const funds = [
    { name: 'a', fund: savings() },
    { name: 'b', fund: savings({ ...silent, shareholderAssets: { cash: 5, equities: [share(5)] } }) },
  ];
  const partly = await capital(kit.combinedFunds({ funds }));
  expect(partly.assumptions.join()).toMatch(/issuerGroup on 1 of the lines.*worth 5/);
  expect(gaps(partly)).toEqual([
    'market.concentration',
    'market.currency.otherFunds',
    'counterparty.type1.cashAtBanks',
    'counterparty.type2',
  ]);
  const misspelt = savings({ shareholderAssets: { equities: [share(5, { issuerGroup: 'ACME' })] } });
  await expect(capital(misspelt)).rejects.toThrow(/issuerGroup.*capitals or spaces/);
});

const other = savings({ shareholderAssets: { equities: [share(90, { issuerGroup: 'Solo' })] } });
const fenced = kit.combinedFunds({
  funds: [
    { name: 'general', fund: savings() },
    { name: 'pensions', fund: other, ringFenced: true },
  ],
});

test('each ring-fenced part has the charges of its own lines', async () => {
  const { ringFencing } = await capital(fenced);
  expectNear(ringFencing.funds[0].notionalScr.value, (await capital(other)).scr.value, 1e-8);
  expectNear(ringFencing.remainingScr.value, plain.scr.value, 1e-8);
});

test('the market SCR has both charges, and a later one has currency and names concentration', async () => {
  const inputs = { ...law, fund: savings() };
  const today = await kit.marketScr(inputs, few);
  for (const name of ['concentration', 'currency']) expectNear(today[name].value, node(plain, name).netCharge, 1e-8);
  expectNear(today.scr.value, node(plain, 'market').netCharge, 1e-8);
  expect(gaps(today)).toEqual(['counterparty']);
  // Shareholders bear all of a foreign holding's fall, at any date.
  const later = (currency) => {
    const fund = savings({ currency: 'EUR', shareholderAssets: { equities: [share(1e6, { currency })] } });
    return kit.futureScr({ ...law, fund }, { year: 1, budget: 4096 });
  };
  const [abroad, home] = [await later('USD'), await later('EUR')];
  expectNear(abroad.scr.value / home.scr.value, Math.sqrt(0.39 ** 2 + 0.25 ** 2 + 0.5 * 0.39 * 0.25) / 0.39, 1e-3);
  expect(gaps(abroad)).toEqual(['market.concentration', 'counterparty']);
});

test.each([
  ['curveFitting', fenced],
  ['lsmc', savings()],
])('a saved monitor by %s keeps the charges, and fits the currency losses', async (method, fund) => {
  const setup = { ...law, fund, date: '2025-12-31', zone: { equity: [-0.25, 0.15] } };
  const size = {
    ...few,
    method,
    transitions: 8,
    pathsPerTransition: 32,
    ...(method === 'lsmc' && { lsmcPaths: 1024 }),
  };
  const monitor = kit.loadMonitor(JSON.stringify(await kit.calibrateMonitor(setup, size)));
  expect(monitor.formatVersion).toBe(2);
  expect(monitor.calibration.warnings.join()).toMatch(/concentration charge.*counterparty exposures/);
  const [base, full] = [kit.monitorReading(monitor, { transition: {} }), await capital(fund)];
  expectNear(base.scrRatio.value, full.scrRatio.value, 1e-10);
  expect(base.notCovered).toEqual(full.notCovered);
  const { gross } = kit.monitorReading(monitor, { transition: { equity: -0.2 } }).modules['market.currency'];
  const fallen = node(await capital(fund, { stress: { equity: -0.2 } }), 'currency').charge;
  expectNear(gross.value, fallen, 4 * Math.SQRT2 * gross.standardError);
});
