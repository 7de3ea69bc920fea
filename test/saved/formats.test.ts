// Each file under format-1 was written by version 1.0.0, and must open whole in every later one. Never edit them:
// a new format gets a folder of its own, and these get a migration. Their contents are known in closed form.
import { readFileSync } from 'node:fs';
import * as kit from 'solvency-kit';
import { eiopaCurve } from 'solvency-kit/io';
import { expect, test } from 'vitest';
import { byHand, knownMonitor } from '../monitoring/support.js';
import { expectInputError, expectNear } from '../support/assertions.js';

const textOf = (name) => readFileSync(new URL(`format-1/${name}.json`, import.meta.url), 'utf8');
const saved = (name) => JSON.parse(textOf(name));
const inputs = saved('inputs');

function openWhole(name, load) {
  const opened = load(textOf(name));
  expect(opened).toMatchObject(saved(name));
  return opened;
}

const POINTS = [
  [0.5, -0.25],
  [-0.5, 0.5],
  [0.25, 0.75],
];
const surface = ([rate, equity]) => 1 + 2 * rate + equity - 3 * rate * equity;

test('a polynomial proxy has the values of the function that it was fitted to', () => {
  const proxy = openWhole('polynomial-proxy', kit.loadProxy);
  for (const point of POINTS) expectNear(kit.predictProxy(proxy, point).value, surface(point), 1e-12);
});

test('a proxy on cubes has the value of each cube', () => {
  const proxy = openWhole('cube-proxy', kit.loadProxy);
  for (const [i, value] of [12, 21, 22].entries()) expectNear(kit.evaluateProxy(proxy, POINTS[i]), value, 1e-12);
});

test("a network has the mean of its members' layers", () => {
  const proxy = openWhole('network-proxy', kit.loadProxy);
  const { scaling, members } = saved('network-proxy');
  const through = ({ weights, biases }, values) =>
    weights.map((row, unit) => row.reduce((sum, weight, i) => sum + weight * values[i], biases[unit]));
  for (const point of POINTS) {
    const scaled = point.map((x, i) => (x - scaling[i].centre) / scaling[i].scale);
    const [first, second] = members.map(
      ([hidden, last]) =>
        through(
          last,
          through(hidden, scaled).map((x) => x / (1 + Math.exp(-x))),
        )[0],
    );
    expectNear(kit.evaluateProxy(proxy, point), (first + second) / 2, 1e-12);
  }
});

test('a design joins results to its points', () => {
  const design = saved('proxy-design');
  const results = kit.designRows(design).map(({ scenario }) => ({ scenario, value: 10 * scenario }));
  const { inputs: points, outputs } = kit.joinResults(design, results.toReversed());
  expect(points).toEqual(design.scenarios.map(({ point }) => point));
  expect(outputs).toEqual(Array.from({ length: 16 }, (_, index) => 10 * (index + 1)));
});

test('a portfolio of every kind of instrument has its value at a flat 2% with no volatility', () => {
  const portfolio = openWhole('portfolio', kit.loadPortfolio);
  const [one, two, three] = [1, 2, 3].map((years) => 1.02 ** -years);
  const prices = {
    cashAccount: 1,
    zeroCouponBond: three,
    couponBond: 0.05 * one + 1.05 * two,
    indexHolding: 1,
    indexOption: 1 - 0.8 * one,
    bondOption: one - two,
    caplet: 0.01 * two,
    floorlet: 0.02 * two,
    interestRateCap: 0.01 * (two + three),
    interestRateFloor: 0.02 * (two + three),
    interestRateSwap: 0.01 * (one + two),
    swaption: 10 * 0.03 * (two + three),
  };
  const value = Object.values(prices).reduce((sum, price, index) => sum + (index + 1) * price, 0);
  expect(portfolio.positions.map(({ instrument }) => instrument.kind)).toEqual(Object.keys(prices));
  expectNear(kit.portfolioValue(portfolio, inputs.market), value, 1e-11);
});

test('a monitor reads the standard formula on the figures that it was fitted to, with its flags', () => {
  const monitor = openWhole('monitor', kit.loadMonitor);
  const levels = { large: 4000, small: 220, rate: 0.027 };
  const reading = kit.monitorReading(monitor, { date: '2026-02-02', levels });
  const { scr, ownFunds } = byHand({ equity: 0.7 * -0.2 + 0.3 * 0.1, rateLevel: 0.007 });
  expectNear(reading.scrRatio.value, ownFunds / scr.total, 1e-9);
  expectNear(reading.scrRatio.standardError, 0, 1e-9);
  expect(reading).toMatchObject({ trusted: true, interestDirection: 'up', rules: { name: 'eu2026', isLaw: true } });
  const late = kit.monitorReading(monitor, { date: '2026-04-01', transition: { equity: -0.4 } });
  expect(late.flags).toMatchObject({ outsideZone: ['equity'], pastAge: true });
});

// A monitor holds a rule set and an undertaking, and only its checksum is checked, so a change to any is a new format.
test('a monitor made today has the fields of format 1', async () => {
  const fieldsOf = (value, path = '') =>
    typeof value === 'object' && value !== null
      ? Object.entries(value).flatMap(([key, child]) => fieldsOf(child, Array.isArray(value) ? path : `${path}.${key}`))
      : [path];
  // A validation that passed changes no reading, so release 1.0.0 may overlook it.
  const { validation, ...monitor } = await knownMonitor();
  expect([validation.passed, monitor.formatVersion]).toEqual([true, 1]);
  expect(new Set(fieldsOf(monitor))).toEqual(new Set(fieldsOf(saved('monitor'))));
});

test('a workbook gives its invented euro curves', () => {
  const rate = (options) => kit.zeroRate(eiopaCurve(saved('eiopa-workbook'), 'EUR', options), 10, 'annual');
  expectNear(rate({}), 0.02, 1e-15);
  expectNear(rate({ withVolatilityAdjustment: true }), 0.0214, 1e-15);
});

test.each(Object.keys(inputs.curves))('a %s curve has its ten-year rate of 2%%', (name) => {
  expectNear(kit.zeroRate(inputs.curves[name], 10, 'annual'), 0.02, 1e-12);
});

test('rule sets keep their parameters, and those of the law stay the law', () => {
  const chargeUnder = (rules) => kit.marketRisk({ property: { exposure: 100 } }, rules);
  expect(chargeUnder(inputs.rules.eu2026)).toMatchObject({ total: 25, rules: { name: 'eu2026', isLaw: true } });
  expect(chargeUnder(inputs.rules.eu2027)).toMatchObject({ total: 25, rules: { name: 'eu2027', isLaw: true } });
  expect(chargeUnder(inputs.rules.derived)).toMatchObject({ total: 15, rules: { isLaw: false } });
});

test('a market, a fund, a stress and the arrays of a scenario set open whole', async () => {
  const { market, fund, stress, scenarios } = inputs;
  expect([kit.marketModel(market), kit.savingsFund(fund), kit.stress(stress)]).toMatchObject([market, fund, stress]);
  expect(kit.scenarioArrays(kit.scenarioSet(scenarios))).toMatchObject(scenarios);
  const { assets, leakage } = await kit.valueFund({ market, fund, stress }, { paths: 64 });
  expectNear(assets, 80 + 12 * 0.75 + 10 * 0.9 + 3 + 8, 1e-10);
  expectNear(leakage.value, 0, 1e-10);
});

test.each([
  ['polynomial-proxy', 'proxy', kit.loadProxy],
  ['proxy-design', 'design', kit.designRows],
  ['portfolio', 'portfolio', kit.loadPortfolio],
  ['monitor', 'monitor', kit.loadMonitor],
  ['eiopa-workbook', 'workbook', (workbook) => eiopaCurve(workbook, 'EUR')],
])('a %s of a later format, or of none, is refused as such', async (name, field, open) => {
  const later = { ...saved(name), formatVersion: ['monitor', 'proxy'].includes(field) ? 3 : 2, novelty: true };
  await expectInputError(() => open(later), `${field}.formatVersion`, /Install a newer/);
  await expectInputError(() => open({ ...later, formatVersion: undefined }), `${field}.formatVersion`, /missing/);
});
