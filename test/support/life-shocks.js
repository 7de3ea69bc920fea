// Life charges by brute force: every point is revalued alone, and then those that lose are shocked together.
import { eu2026Rules, lifeStresses, standardFormulaScr, valueFund, zeroCurve } from 'solvency-kit';
import { bookMarket, exampleBook } from '../../examples/support/book.js';

export const LIFE_SHOCKS = ['mortality', 'longevity', 'expense', 'lapseUp', 'lapseDown', 'massLapse', 'catastrophe'];

/** Four books that differ in which points lose. */
export function lifeBooks(points, horizon = 50) {
  const fund = exampleBook({ points, bonds: 20, horizon });
  const withPoints = (change) => ({
    ...fund,
    modelPoints: fund.modelPoints.map((point, i) => ({ ...point, ...change(point, i) })),
  });
  const lower = (absolute) => ({ curve: { compounding: 'annual', absolute } });
  const lowMarket = bookMarket(zeroCurve({ maturities: [200], rates: [0.012], compounding: 'annual' }));
  return {
    'the example': { market: bookMarket(), fund },
    'rates 100 bp lower': { market: bookMarket(), fund, stress: lower(-0.01) },
    'low rates and high guarantees': {
      market: lowMarket,
      fund: {
        ...withPoints((_, i) => i % 3 === 0 && { guaranteedRate: 0.03 }),
        assets: undefined,
        shareholderAssets: undefined,
      },
    },
    'premiums and terms': {
      market: bookMarket(),
      fund: withPoints(({ reserve }, i) => ({
        premium: 0.1 * (i % 4) * reserve,
        premiumLoading: 0.03,
        term: 4 + (i % 20),
      })),
    },
  };
}

/** For each shock: the library's net loss and the points that it touched, beside the brute force's. */
export async function compareLifeCharges(inputs, paths, names = LIFE_SHOCKS) {
  const result = await standardFormulaScr({ ...inputs, rules: eu2026Rules, symmetricAdjustment: 0 }, { paths });
  const ownFunds = async (shock) =>
    (await valueFund({ ...inputs, stress: { ...inputs.stress, ...shock } }, { paths })).ownFunds.value;
  // Naming points gives them cohorts of their own, so the central run names them too.
  const central = new Map();
  const lossOn = async (shock, modelPoints) => {
    const key = String(modelPoints);
    if (!central.has(key)) central.set(key, await ownFunds({ lapses: {}, modelPoints }));
    return central.get(key) - (await ownFunds({ ...shock, modelPoints }));
  };
  const rows = [];
  for (const name of names) {
    const shock = lifeStresses(eu2026Rules)[name];
    const losing = [];
    for (const point of inputs.fund.modelPoints.keys()) if ((await lossOn(shock, [point])) > 0) losing.push(point);
    const expected = losing.length > 0 ? await lossOn(shock, losing) : 0;
    rows.push({
      name,
      loss: result.losses[name].net,
      touched: result.touchedPoints[name],
      expected,
      losing: losing.length,
    });
  }
  return rows;
}
