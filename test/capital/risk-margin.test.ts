import {
  blackScholes,
  calibrateMonitor,
  counterpartyRisk,
  discountFactor,
  eu2026Rules,
  loadMonitor,
  marketModel,
  monitorReading,
  monitorStress,
  projectFund,
  savingsFund,
  standardFormulaScr,
  vasicekPlusPlus,
} from 'solvency-kit';
import { describe, expect, test } from 'vitest';
import { bookMarket, exampleBook } from '../../examples/support/book.js';
import { expectInputError, expectNear } from '../support/assertions.js';
import { flatCurve, stillMarket } from '../support/markets.js';

const law = { rules: eu2026Rules, symmetricAdjustment: 0 };

function simple(point, { meanReversion = 0.2, ...changes } = {}) {
  const rates = vasicekPlusPlus({ curve: flatCurve(0.02), meanReversion, volatility: 0.01 });
  return {
    market: marketModel({ rates, equity: blackScholes({ volatility: 0.15 }), correlation: 0 }),
    fund: savingsFund({
      modelPoints: [{ reserve: 100, guaranteedRate: 0.015, lapseRate: 0.05, ...point }],
      horizon: 30,
      allocation: { equity: 0.05 },
      ladderYears: 20,
      participationRate: 0.9,
      profitReserveRelease: 0.5,
      dynamicLapse: { trigger: -0.01, saturation: -0.05, maximum: 0.3 },
      ...changes,
    }),
  };
}

const run = (book, rest = {}, paths = 256) => standardFormulaScr({ ...book, ...law, ...rest }, { paths });
const marginOf = async (...given) => (await run(...given)).balanceSheet.riskMargin.value;

/** Article 37 on the SCRs of the fund itself, rolled forward a year at a time. */
async function rolledMargin(book) {
  let [later, total] = [book, 0];
  for (let year = 0; ; year++) {
    const oneYear = await marginOf(later, { riskMargin: { runOff: [1] } }, 128);
    total += oneYear * discountFactor(book.market.rates.curve, year);
    if (later.fund.horizon === 1) return total;
    const { market, fund } = await projectFund(later, { stresses: [{}] });
    later = { market, fund };
  }
}

describe('the run-off', () => {
  const small = exampleBook({ points: 12, bonds: 6, horizon: 15 });
  const paying = small.modelPoints.map((point) => ({ ...point, premium: 0.3 * point.reserve, premiumLoading: 0.02 }));
  const costly = { guaranteedRate: 0, reserveLoading: 0.007, count: 1, expensePerPolicy: 1 };
  const books = {
    'premiums of 200': simple({ premium: 200 }),
    'premiums of 600': simple({ premium: 600 }),
    'premiums of 700': simple({ premium: 700 }),
    'premiums and expenses': simple({ premium: 50, ...costly }, { horizon: 15 }),
    'premiums, terms and mortality': { market: bookMarket(), fund: savingsFund({ ...small, modelPoints: paying }) },
  };
  test.each(Object.keys(books))(
    'with %s, is within a factor of 1.5 of rolling the fund forward',
    { tags: ['slow'] },
    async (name) => {
      const { balanceSheet, trees, assumptions } = await run(books[name]);
      expectNear(Math.log(balanceSheet.riskMargin.value / (await rolledMargin(books[name]))), 0, Math.log(1.5));
      expectNear(trees.riskMargin.total / balanceSheet.riskMargin.value, 1, 1e-12);
      expect(assumptions.join()).toMatch(/so the risk margin runs off by sub-module/);
    },
  );

  test('follows the best estimate while premiums are small, and gives way without a jump', async () => {
    const weights = [];
    for (const premium of [0, 1, 2, 3, 4, 8]) {
      const [usual, whole, parts] = await Promise.all(
        [undefined, 'bestEstimate', 'subModules'].map((runOff) =>
          marginOf(simple({ premium }, { horizon: 12 }), { riskMargin: { runOff } }),
        ),
      );
      weights.push(Math.abs((usual - whole) / (parts - whole)));
    }
    expect([...weights.slice(0, 2), weights[5]]).toEqual([0, 0, 1]);
    expect(weights).toEqual(weights.toSorted((a, b) => a - b));
    expect(weights.filter((weight) => weight > 0 && weight < 1).length).toBeGreaterThanOrEqual(2);
  });

  test('in proportion to a volume that premiums inflate has a warning, or a refusal that names the remedy', async () => {
    for (const runOff of ['bestEstimate', 'reserves'])
      expect((await run(books['premiums of 200'], { riskMargin: { runOff } })).warnings.join()).toMatch(/overstate/);
    const negative = run(simple({ premium: 2000 }), { riskMargin: { runOff: 'bestEstimate' } });
    await expect(negative).rejects.toThrow(/^riskMargin.runOff starts at -.*'subModules'/);
  });
});

test('a margin of 0 beside a net lapse loss says why', async () => {
  const { balanceSheet, warnings } = await run(simple({}, { meanReversion: 0.02 }), {}, 4096);
  expect(balanceSheet.riskMargin.value).toBe(0);
  expect(warnings.join()).toMatch(/gross basic SCR of 0, below the net one/);
  expect((await run(simple({}))).warnings).toEqual([]);
});

describe('the reference undertaking', () => {
  // Nothing is earned, shared or discounted, so there is no life risk, and one year's margin is 6% of the SCR.
  const idle = {
    market: stillMarket(flatCurve(0)),
    fund: simple({ guaranteedRate: 0 }, { horizon: 1 }).fund,
  };
  const reference = async (charges, riskMargin) => {
    const result = await run(idle, { undertaking: { charges: { operational: 0, ...charges } }, riskMargin }, 2);
    const assumed = result.assumptions.filter((line) => line.includes('risk margin')).join();
    return { scr: result.balanceSheet.riskMargin.value / 0.06, assumed };
  };

  test('takes health risk diversified and non-life risk apart, and says so', async () => {
    const { scr, assumed } = await reference({ health: 100, counterparty: 40, nonLife: 30, currency: 50 });
    expectNear(scr, Math.sqrt(100 ** 2 + 40 ** 2 + 2 * 0.25 * 100 * 40) + 30, 1e-9);
    expect(assumed).toMatch(/whole counterparty charge.*health charge.*non-life charge/);
  });

  test('takes reinsurers and receivables, but not cash at a bank', async () => {
    const reinsurer = { name: 'Reinsurer', creditStep: 2, reinsurance: { recoverables: 200, riskMitigation: 40 } };
    const bank = { name: 'Bank', creditStep: 3, lossGivenDefault: 500 };
    const { scr, assumed } = await reference({ counterparty: { type1: [bank, reinsurer], type2: 3 } });
    expectNear(scr, counterpartyRisk({ type1: [reinsurer], type2: 3 }, eu2026Rules).total, 1e-9);
    expect(assumed).toMatch(/given as reinsurance/);
  });

  test("takes the user's own charges in their place", async () => {
    const charges = { counterparty: 7, health: 0, nonLife: 0 };
    const { scr, assumed } = await reference({ health: 100, counterparty: 40, nonLife: 30 }, { charges });
    expectNear(scr, 7, 1e-9);
    expect(assumed).toBe('');
    await expectInputError(() => reference({}, { charges, scrs: [1] }), 'riskMargin.scrs');
  });
});

describe('a monitor', () => {
  const setup = { ...law, date: '2026-06-30', zone: { equity: [-0.25, 0.2], rateLevel: [-0.01, 0.01] } };
  const cases = {
    'whose reference SCR is 0 in part of the zone': [simple({}), {}],
    'whose reference SCR is 0 at the base, fitted by LSMC,': [
      simple({}, { meanReversion: 0.02 }),
      {},
      { method: 'lsmc', lsmcPaths: 2048 },
    ],
    'with premiums and health risk': [simple({ premium: 200 }, { horizon: 12 }), { charges: { health: 20 } }],
  };
  test.each(Object.keys(cases))('%s follows the full risk margin', { tags: ['slow'] }, async (name) => {
    const [book, undertaking, options] = cases[name];
    const calibrated = await calibrateMonitor(
      { ...book, ...setup, undertaking },
      { paths: 1024, transitions: 32, ...options },
    );
    const monitor = loadMonitor(JSON.stringify(calibrated));
    expect(monitor.marginFollowsScr).toBe(true);
    const transition = { equity: -0.1, rateLevel: 0.008 };
    const full = await marginOf(book, { undertaking, ...monitorStress(monitor, transition) }, 1024);
    expectNear(monitorReading(monitor, { transition }).balanceSheet.riskMargin / full, 1, 0.1);
  });
});
