// Every expected value is worked out here from the articles' formulas.
import { counterpartyRisk, deriveRules, eu2026Rules as rules } from 'solvency-kit';
import { describe, expect, test } from 'vitest';
import { parse } from '../../src/core/checks.js';
import {
  economicPosition,
  referenceBreakdown,
  referenceScr,
  undertakingSchema,
} from '../../src/standard-formula/economic-position.js';
import { uncoveredRisks } from '../../src/standard-formula/tree.js';

const near = (value, expected) => expect(value).toBeCloseTo(expected, 10);
/** Two charges with a correlation of a quarter. */
const joined = (a, b) => Math.sqrt(a * a + b * b + 0.5 * a * b);
const moduleOf = (scr, name) => scr.root.children[0].children[0].children.find((part) => part.name === name);
const positionOf = (fund, undertaking = {}) =>
  economicPosition(fund, 10, parse(undertakingSchema, undertaking, 'undertaking'), rules);

const savings = {
  assets: 1000,
  bestEstimate: 900,
  discretionaryBenefits: 50,
  losses: { property: 40 },
  bookNetAssets: 60,
  profitSharingReserve: 20,
  premiums: 100,
};
const treaty = (recoverables, riskMitigation, name = 'Re') => ({
  name,
  creditStep: 2,
  reinsurance: { recoverables, riskMitigation },
});
const business = {
  bestEstimates: { unitLinked: 200, otherLife: 100, health: 30, nonLife: 20 },
  recoverables: { withProfit: 1, unitLinked: 2, otherLife: 16, health: 4, nonLife: 7 },
  unitLinkedPremiums: 60,
  nonLifePremiums: 10,
  unitLinkedExpenses: 8,
  capitalAtRisk: 5000,
  charges: {},
  reinsurers: [],
};
const mixed = (changes = {}) => ({ ...savings, business: { ...business, ...changes } });
/** One name's variance is p (1 - p) times its loss squared, and at step 2 the charge is three deviations. */
const defaultCharge = (loss) => 3 * loss * Math.sqrt(0.0005 * 0.9995);

describe('business beyond savings', () => {
  test('recoverables are an asset, and are taxed', () => {
    const { balanceSheet } = positionOf(mixed(), { deferredTax: { rate: 0.25 } });
    // Tax is a quarter of 1030 - 900 - 10 - 60.
    expect(balanceSheet).toMatchObject({ assets: 1030, recoverables: 30, deferredTax: 15, ownFunds: 105 });
    expect(balanceSheet.guaranteedBenefits).toBe(850);
  });

  test('a savings fund has none of the new fields', () => {
    const position = positionOf({ ...savings, ringFenced: [] });
    expect(Object.keys(position.balanceSheet)).toHaveLength(9);
    expect(position).not.toHaveProperty('ringFencing');
  });

  test('the MCR is net of reinsurance, and leaves out non-life provisions', () => {
    const fund = { ...mixed(), losses: { property: 80 } };
    near(positionOf(fund).mcr, 0.037 * 499 - 0.052 * 50 + 0.007 * 198 + 0.021 * 110 + 0.0007 * 5000);
    const given = positionOf(fund, { capitalAtRisk: 0, nonLifeMinimumCapital: 6 });
    near(given.mcr, 0.037 * 499 - 0.052 * 50 + 0.007 * 198 + 0.021 * 110 + 6);
  });

  test('operational risk is gross, with a quarter of the unit-linked expenses', () => {
    near(positionOf(mixed()).scr.operational, 0.0045 * 680 + 0.03 * 20 + 2);
    near(positionOf({ ...mixed(), premiums: 270 }).scr.operational, 0.04 * 200 + 0.03 * 10 + 2);
    const premiums = { life: 300, unitLinked: 50 };
    const operational = { premiums, previousPremiums: premiums };
    near(positionOf(mixed(), { charges: { operational } }).scr.operational, 10 + 2);
    const charges = { operational: { ...operational, unitLinkedExpenses: 20 } };
    near(positionOf(mixed(), { charges }).scr.operational, 10 + 5);
  });

  test("its charges stand where the undertaking's are absent", () => {
    const fund = mixed({ charges: { health: 30, revision: 7 } });
    const { scr } = positionOf(fund, { charges: { health: 0 } });
    near(scr.basicScr, joined(40, 7));
    expect(moduleOf(positionOf(fund).scr, 'health').gross).toBe(30);
    expect(uncoveredRisks(scr.root)).not.toContain('life.revision');
  });

  test('reinsurers join the listed exposures, give way to an amount, and do not hide cash', () => {
    const fund = mixed({ reinsurers: [treaty(30, 20)] });
    const under = (counterparty) => positionOf(fund, { charges: { counterparty } }).scr;
    const charge = (counterparty) => moduleOf(under(counterparty), 'counterparty').gross;
    near(charge(undefined), defaultCharge(20));
    const listed = { type1: [{ name: 'Re', creditStep: 2, lossGivenDefault: 5 }] };
    near(charge(listed), defaultCharge(25));
    expect([charge(3), charge({ type1: 4 })]).toEqual([3, 4]);
    const uncovered = (counterparty) =>
      uncoveredRisks(under(counterparty).root).filter((name) => /^counter/.test(name));
    expect(uncovered(undefined)).toEqual(['counterparty.type1.cashAtBanks', 'counterparty.type2']);
    expect(uncovered({ type2: 0 })).toEqual(['counterparty.type1.cashAtBanks']);
    expect(uncovered(listed)).toEqual(['counterparty.type2']);
  });

  test('the reference undertaking takes reinsurers and charges, unless it is given its own', () => {
    const fund = mixed({ reinsurers: [treaty(30, 20)], charges: { health: 30, nonLife: 9 } });
    const none = { counterparty: undefined, health: undefined, nonLife: undefined, operational: 0 };
    near(referenceScr(fund, {}, rules, none), joined(30, defaultCharge(20)) + 9);
    near(referenceScr(fund, {}, rules, { counterparty: 0, health: 5, nonLife: 1, operational: 0 }), 6);
  });
});

describe('a reinsurer whose assets are mostly pledged', () => {
  const reinsurance = { recoverables: 30, riskMitigation: 20, collateral: 6, mostlyPledged: true };
  const under = (ruleSet) => counterpartyRisk({ type1: [{ name: 'Re', creditStep: 2, reinsurance }] }, ruleSet);

  test('loses 90%, or the share in the rule set', () => {
    near(under(rules).total, defaultCharge(0.9 * 40 - 6));
    near(under(deriveRules(rules, { counterparty: { pledgedReinsuranceLoss: 1 } })).total, defaultCharge(34));
  });

  test('loses 90% under a copy of the law that lacks the factor, which is still the law', () => {
    const { pledgedReinsuranceLoss: _, ...counterparty } = rules.counterparty;
    const result = under({ ...rules, counterparty });
    near(result.total, defaultCharge(30));
    expect(result.rules).toEqual({ name: 'eu2026', isLaw: true });
  });
});

describe('dividends and the transitional', () => {
  test('foreseeable dividends leave tier 1 alone', () => {
    const { balanceSheet, tiers, eligibleForScr } = positionOf(savings, { foreseeableDividends: 12 });
    expect([balanceSheet.ownFunds, tiers.tier1, eligibleForScr]).toEqual([90, 78, 78]);
  });

  test.each([
    [{ deduction: 12 }, 12],
    [{ initial: 32, year: 2016 }, 32],
    [{ initial: 32, year: 2026 }, 12],
    [{ initial: 32, year: 2040 }, 0],
  ])('%o raises own funds net of tax, and moves no volume', (transitional, deduction) => {
    for (const [netLiability, before] of [
      [undefined, 7.5],
      [4, 4],
    ]) {
      const position = positionOf(savings, { transitional, deferredTax: { rate: 0.25, netLiability } });
      expect(position.balanceSheet).toMatchObject({
        transitional: deduction,
        bestEstimate: 900,
        deferredTax: before + 0.25 * deduction,
        ownFunds: 90 - before + 0.75 * deduction,
      });
      near(position.scr.basicScr + position.scr.operational, 40 + 0.0045 * 900);
      expect(position.mcrBasis.linear.guaranteed).toBe(850);
    }
  });

  test.each([
    [{ transitional: { initial: 32 } }, /transitional.year is missing/],
    [{ transitional: { initial: 32, year: 10 } }, /transitional.year is 10/],
    [{ transitional: { deduction: 1, year: 2026 } }, /transitional.year is not a known field/],
    [{ transitional: { deduction: -1 } }, /transitional.deduction is -1/],
    [{ foreseeableDividends: -1 }, /foreseeableDividends is -1/],
  ])('%o is refused', (undertaking, message) => {
    expect(() => positionOf(savings, undertaking)).toThrow(message);
  });
});

describe('ring-fencing', () => {
  const pension = {
    name: 'Pensions',
    assets: 400,
    bestEstimate: 330,
    discretionaryBenefits: 0,
    losses: { property: 30 },
    bookNetAssets: 26,
    profitSharingReserve: 0,
    premiums: 0,
    riskMarginShare: 0.4,
    futureTransfers: 5,
  };
  const fenced = (losses, own = {}, whole = {}) => ({
    ...savings,
    losses,
    ...whole,
    ringFenced: [{ ...pension, ...own }],
  });
  const basic = fenced({ property: 30, longevity: 40 });
  const charges = { operational: 0 };
  const notionals = ({ ringFencing }) => [ringFencing.funds[0].notionalScr, ringFencing.remainingScr];

  test('parts do not diversify, and own funds above the notional SCR leave tier 1', () => {
    const { scr, ringFencing, tiers, balanceSheet } = positionOf(basic, { charges });
    near(scr.basicScr, joined(30, 40));
    near(scr.total, 70);
    near(scr.root.children.find(({ name }) => name === 'ringFencing').gross, 70 - joined(30, 40));
    near(ringFencing.adjustment, 70 - joined(30, 40));
    // 400 - 330 - 4 - 5.
    expect(ringFencing.funds).toEqual([{ name: 'Pensions', notionalScr: 30, ownFunds: 61, restriction: 31 }]);
    expect([ringFencing.remainingScr, balanceSheet.ownFunds, tiers.tier1]).toEqual([40, 90, 59]);
  });

  test('a fund short of its notional SCR restricts nothing', () => {
    const { ringFencing, tiers } = positionOf(fenced(basic.losses, { futureTransfers: 50 }), { charges });
    expect([ringFencing.restriction, tiers.tier1]).toEqual([0, 90]);
  });

  test("each part takes the whole's worst shock, though another is worse for it", () => {
    const interest = fenced({ interestUp: 20, interestDown: 15 }, { losses: { interestUp: -10, interestDown: 25 } });
    expect(notionals(positionOf(interest, { charges }))).toEqual([0, 30]);
    const lapse = fenced({ massLapse: 9, lapseDown: 12 }, { losses: { massLapse: 20, lapseDown: 2 } });
    expect(notionals(positionOf(lapse, { charges }))).toEqual([2, 10]);
    const gains = fenced({ interestUp: -1, interestDown: -8 }, { losses: { interestUp: 6, interestDown: -20 } });
    expect(notionals(positionOf(gains, { charges }))).toEqual([6, 0]);
  });

  test('a part absorbs losses, and has surplus funds, only up to its own discretionary benefits', () => {
    const losses = { property: { gross: 30, net: 5 } };
    const fund = fenced(losses, { losses, discretionaryBenefits: 10, profitSharingReserve: 20 });
    near(positionOf(fund, { charges }).scr.total, 20);
    const { balanceSheet, ringFencing } = positionOf(fund, { charges, surplusFundsShare: 1 });
    expect(balanceSheet.surplusFunds).toBe(10);
    expect(ringFencing.funds[0]).toMatchObject({ notionalScr: 30, ownFunds: 71 });
  });

  test.each([
    // The whole gains 30 over its books: the fund 40, and the rest -10.
    [{ rate: 0.25 }, 7.5, 10],
    [{ rate: 0.25, netLiability: 17.5 }, 17.5, 10 + 0.4 * 10],
  ])('tax relief under %o is worked out once and shared', (deferredTax, relief, share) => {
    const position = positionOf(basic, { charges, deferredTax });
    near(position.scr.total, 70 - relief);
    near(notionals(position)[0], 30 - (3 / 7) * relief);
    near(notionals(position)[1], 40 - (4 / 7) * relief);
    near(position.ringFencing.funds[0].ownFunds, 61 - share);
    near(position.ringFencing.adjustment, 70 - joined(30, 40));
  });

  test('a tax asset that is not recognised is in no own funds', () => {
    // The fund has an asset of 10 and the rest a liability of 2.5, which is all that it can be set against.
    const fund = fenced(basic.losses, { bookNetAssets: 106 }, { bookNetAssets: 120 });
    near(positionOf(fund, { charges, deferredTax: { rate: 0.25 } }).ringFencing.funds[0].ownFunds, 61 + 2.5);
  });

  test("given charges are the remaining part's, and operational risk is otherwise each part's own", () => {
    const given = positionOf(basic, { charges: { operational: 3, health: 9 } });
    near(notionals(given)[0], 30);
    near(notionals(given)[1], joined(40, 9) + 3);
    near(notionals(positionOf(basic))[0], 30 + 0.0045 * 330);
    near(notionals(positionOf(basic))[1], 40 + 0.04 * 100);
  });

  test("a fund's treaties and recoverables are its own, even with a reinsurer that the rest shares", () => {
    const own = { ...business, recoverables: { otherLife: 10 }, reinsurers: [treaty(10, 4)] };
    const whole = { ...business, reinsurers: [treaty(20, 20), treaty(10, 4)] };
    const position = positionOf(fenced({}, { losses: {}, business: own }, { business: whole }), { charges });
    near(notionals(position)[0], defaultCharge(6));
    near(notionals(position)[1], defaultCharge(15));
    near(position.ringFencing.funds[0].ownFunds, 71);
    expect(() => positionOf(fenced({}, { business: own }, { business }))).toThrow(/reinsurers lacks Re/);
  });

  test('two funds each stand alone', () => {
    const second = { ...pension, name: 'Second', losses: { longevity: 15 } };
    const { ringFencing } = positionOf({ ...basic, ringFenced: [pension, second] }, { charges });
    expect(ringFencing).toMatchObject({ remainingScr: 25, restriction: 31 + 46 });
  });

  test('the reference undertaking ignores it', () => {
    const fund = fenced({ expense: 30, longevity: 40 }, { losses: { expense: 30 } });
    near(referenceBreakdown(fund, {}, rules, charges).total, joined(30, 40));
  });
});
