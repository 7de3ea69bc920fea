// The other calls, on funds that hold the further kinds of asset.
import { fileURLToPath } from 'node:url';
import * as kit from 'solvency-kit';
import { threadPool } from 'solvency-kit/threads';
import { expect, test } from 'vitest';
import { expectEstimate, expectInputError, expectNear } from '../../support/assertions.js';
import { gapsFromBumps } from '../../support/bumps.js';
import { coxIngersollRoss } from '../../support/own-processes.js';
import { bond, curve, DERIVATIVES, fundWith, HOLDINGS, market, marketWith, pool, wholeFund } from './holdings.js';

const { valueFund } = kit;
const few = { paths: 64 };

test('slopes agree with bumps', async () => {
  const options = { paths: 256 };
  const shareholderAssets = { derivatives: [DERIVATIVES.put, DERIVATIVES.creditBond] };
  const bonds = [HOLDINGS.floating, HOLDINGS.linked].flatMap(([assets]) => assets.bonds);
  const modelPoints = [{ reserve: 200, guaranteedRate: 0.005, lapseRate: 0.05 }];
  const fund = process.env.SWEEP_CASES
    ? wholeFund({ shareholderAssets })
    : fundWith(
        { bonds, derivatives: [DERIVATIVES.put, DERIVATIVES.floor] },
        { modelPoints, shareholderAssets, reinvestment: 'current' },
      );
  const result = await kit.fundSensitivities({ market, fund }, options);
  const gaps = await gapsFromBumps({ market, fund }, result, [3], options);
  expect(gaps.filter(({ share }) => !(share <= 1))).toEqual([]);
});

test('the mortgage pool loses what its instalments do on the curve, and runs on threads', async () => {
  const rise = { curve: { compounding: 'continuous', absolute: 0.01 } };
  const instalments = (shift) => {
    let sum = 0;
    for (let year = 1, owed = 100; year <= 6; year++, owed -= 100 / 6)
      sum += (100 / 6 + 0.04 * owed) * kit.discountFactor(curve, year) * Math.exp(-shift * year);
    return sum;
  };
  const inline = { market, fund: fundWith({ customAssets: [pool()] }), stress: rise };
  const result = await valueFund(inline, { paths: 256 });
  expectNear(result.assets, (103 * instalments(0.01)) / instalments(0), 1e-10);
  expectEstimate(result.leakage, 0);
  const module = fileURLToPath(new URL('../../../examples/support/mortgage-pool.js', import.meta.url));
  const executor = threadPool({ threads: 1, modules: [module] });
  const named = pool({
    rules: { custom: 'mortgagePool', parameters: { rate: 0.04, prepayment: 0.05, sensitivity: 8 } },
  });
  try {
    expect(await valueFund({ ...inline, fund: fundWith({ customAssets: [named] }) }, { paths: 256, executor })).toEqual(
      result,
    );
  } finally {
    await executor.close();
  }
});

const derivative = (line, changes) => ({ cash: 100, derivatives: [{ ...DERIVATIVES[line], ...changes }] });
const withRules = (changes) => ({ customAssets: [pool({ rules: () => ({ value: () => 1, step() {}, ...changes }) })] });
const bare = kit.marketModel({ rates: market.rates, equity: { volatility: 0.2 }, correlation: 0 });
const cir = { initialRate: 0.02, longTermRate: 0.02, meanReversion: 0.2, volatility: 0.07 };
const ownRates = marketWith({ rates: kit.customRates({ curve, process: () => coxIngersollRoss(cir) }) });

test.each([
  ['bonds[0].gearing', { bonds: [bond({ gearing: 2 })] }],
  ['bonds[0].couponType', { bonds: [bond({ couponType: 'float' })] }],
  ['bonds[0].callYears', { bonds: [bond({ callYears: 9 })] }],
  ['bonds[0].callPrice', { bonds: [bond({ callYears: 2, callPrice: 101 })] }],
  ['bonds[0].hedgedShare', { bonds: [bond({ hedgedShare: 0.5 })] }],
  ['bonds[0].currency', { bonds: [bond({ currency: 'usd' })] }],
  ['deposits[0].counterparty', { deposits: [{ marketValue: 100, creditStep: 1 }] }],
  ['funds[0].holdings', { funds: [{ name: 'empty', marketValue: 100, holdings: {} }] }],
  [
    'funds[0].holdings.derivatives[0].marketValue',
    { funds: [{ name: 'a', marketValue: 100, holdings: derivative('put') }] },
  ],
  ['derivatives[0].currentRate', derivative('put', { currentRate: 0.02 })],
  ['derivatives[0].instrument.kind', derivative('put', { instrument: { kind: 'future' } })],
  ['derivatives[0].instrument', derivative('put', { instrument: { ...DERIVATIVES.put.instrument, expiry: 8 } })],
  ['derivatives[0].issuerCreditStep', derivative('creditBond', { issuerCreditStep: undefined })],
  ['derivatives[0].instrument', derivative('inflationSwap'), bare],
  ['derivatives[0].instrument.issuer', derivative('creditBond'), bare],
  ['derivatives[0].instrument.name', derivative('worldCall'), bare],
  ['derivatives', derivative('swap'), ownRates],
  ['customAssets[0].duration', { customAssets: [pool({ duration: undefined })] }],
  ['customAssets[0].rules', withRules({ value: () => Number.NaN })],
  ['customAssets[0].rules', withRules({ step: undefined })],
  ['customAssets[0].rules', withRules({ step: (state) => Object.assign(state, { balanse: 1 }) })],
])('bad input names assets.%s', (field, assets, own = market) =>
  expectInputError(() => valueFund({ market: own, fund: fundWith(assets) }, few), `fund.assets.${field}`),
);
