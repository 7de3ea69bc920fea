import { readFileSync } from 'node:fs';
import { eu2026Rules, loadMonitor, monitorReading } from 'solvency-kit';
import { expect, test } from 'vitest';
import { plainFigures, withErrors } from '../../src/capital/monitor/monitor-figures.js';
import { economicPosition } from '../../src/standard-formula/economic-position.js';
import { accounts, insurerAt, insurerMonitor, knownMonitor, resultsOf } from './support.js';

const monitor = await insurerMonitor();
const read = (transition, from = monitor) => monitorReading(from, { transition });
const near = (value, expected) => expect(value).toBeCloseTo(expected, 7);

function expectExact(from, transition, figures = insurerAt(transition)) {
  const exact = economicPosition({ ...figures, ...accounts }, figures.riskMargin, from.undertaking, eu2026Rules);
  const reading = read(transition, from);
  near(reading.scr.value, exact.scr.total);
  near(reading.mcr.value, exact.mcr);
  near(reading.eligibleOwnFunds.value, exact.eligibleForScr);
  near(reading.ringFencing.funds[0].notionalScr, exact.ringFencing.funds[0].notionalScr);
}

const transitions = [{}, { equity: -0.25, rateLevel: -0.008 }, { equity: 0.15, rateLevel: 0.009 }];

test.each(transitions)('a reading at %o is the position of the exact figures', (transition) => {
  expectExact(monitor, transition);
});

test('a monitor saved in format 2 opens whole and reads the same', () => {
  const text = readFileSync('test/saved/format-2/monitor.json', 'utf8');
  expect(loadMonitor(text)).toEqual(JSON.parse(text));
  expectExact(loadMonitor(text), transitions[1]);
});

test("recoverables and a ring-fenced fund's own funds move as their formulas do", () => {
  const { balanceSheet, ringFencing } = read({ rateLevel: -0.01 });
  near(balanceSheet.recoverables, 23);
  // Assets of 325 and 23, a best estimate of 300, and 32% of a margin of 11.
  const net = 325 + 23 - 300 - 0.32 * 11;
  near(ringFencing.funds[0].ownFunds, net - 0.25 * (net - 15) - 4);
});

test('a given tax liability follows the recoverables too', async () => {
  const given = await insurerMonitor({ undertaking: { deferredTax: { rate: 0.25, netLiability: 7 } } });
  near(read({ rateLevel: -0.01 }, given).balanceSheet.deferredTax, 7 + 0.25 * (70 + 3 - 82 - 1));
});

test('a shock that is not monitored is frozen in a ring-fenced fund too', async () => {
  const frozen = await insurerMonitor({ unmonitored: { interestDown: 'frozen' } });
  const [figures, base] = [insurerAt({ rateLevel: -0.01 }), insurerAt({})];
  figures.losses.interestDown = base.losses.interestDown;
  figures.ringFenced[0].losses.interestDown = base.ringFenced[0].losses.interestDown;
  expectExact(frozen, { rateLevel: -0.01 }, figures);
});

test('the error of the recoverables reaches own funds, net of tax', async () => {
  const base = { ...insurerAt({}), ...accounts };
  base.business.recoverables.otherLife = { value: 20, standardError: 2 };
  expect(read({}, await insurerMonitor({ base })).ownFunds.standardError).toBeCloseTo(1.5, 6);
});

test("a fund's figures take errors on their amounts alone, and give them back", () => {
  const figures = { ...insurerAt({}), ...accounts };
  const uncertain = withErrors(figures, (of) => ({ value: of(figures), standardError: 1 }));
  expect(uncertain.ringFenced[0].business.reinsurers[0]).toMatchObject({
    creditStep: 3,
    reinsurance: { recoverables: { value: 20, standardError: 1 }, mostlyPledged: true },
  });
  expect(plainFigures(uncertain, accounts)).toMatchObject(figures);
});

const premiums = { life: 10, unitLinked: 5 };
const pledged = insurerAt({}).business.reinsurers;

test.each([
  [1, {}],
  [2, { foreseeableDividends: 1 }],
  [2, { transitional: { initial: 16, year: 2025 } }],
  [2, { nonLifeMinimumCapital: 1 }],
  [2, { charges: { counterparty: { type1: pledged } } }],
  [2, { charges: { operational: { premiums, previousPremiums: premiums, unitLinkedExpenses: 1 } } }],
])('a savings monitor is of format %i with the undertaking %j', async (format, undertaking) => {
  const { formatVersion, rules } = await knownMonitor({ undertaking });
  expect([formatVersion, 'pledgedReinsuranceLoss' in rules.counterparty]).toEqual([format, format === 2]);
});

test('other business alone needs format 2', async () => {
  expect((await insurerMonitor({ undertaking: {} })).formatVersion).toBe(2);
});

test.each([
  ['results[3].business.recoverables.otherLife', (_, result) => delete result.business.recoverables.otherLife],
  ['base.business.bestEstimates.health', (_, result) => Object.assign(result.business.bestEstimates, { health: 1 })],
  ['results[3].ringFenced[0].losses.interestUp', (_, result) => delete result.ringFenced[0].losses.interestUp],
  ['results[3]', (_, result) => Object.assign(result.ringFenced[0], { name: 'Other' })],
  ['results[3]', (_, result) => result.business.reinsurers.pop()],
  ['base.ringFenced', (base) => Object.assign(base.ringFenced[0], { assets: 1001 })],
  ['base.ringFenced[1].name', (base) => base.ringFenced.push(base.ringFenced[0])],
  ['base.ringFenced[0].riskMarginShare', (base) => Object.assign(base.ringFenced[0], { riskMarginShare: 30 })],
  ['base.losses.spread.gross', (base) => Object.assign(base.ringFenced[0].losses, { spread: { gross: 1, net: 1 } })],
  ['base.premiums', (base) => Object.assign(base.business, { unitLinkedPremiums: 5 })],
])('figures that do not agree are refused at %s', async (field, spoil) => {
  const base = { ...insurerAt({}), ...accounts };
  const results = resultsOf().map(({ transition }) => ({ transition, ...insurerAt(transition) }));
  spoil(base, results[3]);
  await expect(insurerMonitor({ base, results })).rejects.toMatchObject({ name: 'InputError', field });
});
