// A user's own assets. Set-up needs only their data, so their code runs where the paths do.
import { show } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import type { TaskContext } from '../../../core/executor.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import { spreadLossRate } from '../../../standard-formula/modules/spread.js';
import type { Asset, AssetKind, Shock } from '../asset.js';
import { creditClassOf } from '../bond-lines.js';
import { lineCurrencyChange } from '../currency.js';
import { classChange } from '../index-holdings.js';
import type { AssetRules, AssetYear, CustomAsset } from './custom-asset.js';

interface CustomPlan {
  readonly asset: CustomAsset;
  readonly field: string;
}

export interface CustomState {
  readonly own: Record<string, number>;
  /** What multiplies the rules' amounts. It is 0 until today's value has set it. */
  units: number;
  isOpen: number;
  book: number;
}

/** What a stress multiplies its value by, beside the curve's own effect. */
function factorUnder(asset: CustomAsset, stress: Shock): number {
  const { assetClass, equityClass = 'type1', issuer = 'sovereign', creditStep = 0, duration = 0 } = asset;
  const currency = 1 + lineCurrencyChange(asset, stress);
  if (assetClass !== 'bonds')
    return (
      currency * (1 + (assetClass === 'equity' ? classChange(stress.equity, equityClass) : (stress.property ?? 0)))
    );
  const loss = stress.spreadRules ? spreadLossRate(issuer, creditStep, duration, stress.spreadRules) : 0;
  return currency * (1 - loss) * Math.exp(-duration * (stress.spreads?.[creditClassOf({ issuer })] ?? 0));
}

/** The rules work on copies, so that they can reach nothing else, and their answers are checked. */
function create(
  { asset, field }: CustomPlan,
  context?: TaskContext,
): Asset<CustomState, unknown, number, number, AssetYear> {
  const fail = (problem: string): never => {
    throw new InputError('type', `${field}.rules`, problem);
  };
  let resolved: AssetRules | undefined;
  const rulesOf = (): AssetRules => {
    resolved ??= (
      typeof asset.rules === 'function' ? asset.rules() : context?.resolve(asset.rules, `${field}.rules`)
    ) as AssetRules;
    const isWhole = typeof resolved?.value === 'function' && typeof resolved.step === 'function';
    return isWhole
      ? resolved
      : fail(`returned ${show(resolved)}, expected an object with the functions value and step`);
  };
  const finite = (name: string, value: number): number =>
    Number.isFinite(value) ? value : fail(`gave ${show(value)} for ${name}, expected a finite number`);
  const unitValue = ({ own }: CustomState, prices: readonly number[]): number =>
    finite('its value', rulesOf().value({ ...own }, { prices: [...prices] }));
  const pricesOn = (curve: MarketView['curve']): number[] =>
    Array.from({ length: (asset.maturities ?? 0) + 1 }, (_, years) => curve[years].price);
  return {
    opening: { own: { ...asset.state }, units: 0, isOpen: 0, book: asset.bookValue },
    view: ({ curve, discount, inflation, growth }) => ({
      prices: pricesOn(curve),
      discount,
      inflation,
      equity: growth.equity,
      property: growth.property,
    }),
    changeUnder: ({ effect = 1 }) => effect,
    applyChange(state, factor, _, curveBefore) {
      if (state.isOpen < 0.5) {
        const value = unitValue(state, pricesOn(curveBefore));
        state.units =
          value > 0 ? asset.marketValue / value : fail(`gave a value of ${value} today, expected more than 0`);
        state.isOpen = 1;
      }
      state.units *= factor;
    },
    collect(state, receipts, year) {
      const [own, payments] = [{ ...state.own }, { cash: 0, repayment: 0 }];
      rulesOf().step(own, payments, { ...year, prices: [...year.prices] });
      for (const key in own)
        state.own[key in state.own ? key : fail(`set state.${key}, which is not a known field`)] = finite(
          `state.${key}`,
          own[key],
        );
      const cash = state.units * finite('payments.cash', payments.cash);
      // What is left of the book value when nothing else is, such as after a loss, goes with the last payment.
      const repaid =
        unitValue(state, year.prices) === 0
          ? state.book
          : Math.min(state.book, state.units * finite('payments.repayment', payments.repayment));
      state.book -= repaid;
      receipts.cash += cash;
      receipts.income += cash - repaid;
      receipts.book -= repaid;
    },
    value: (state, { prices }) => state.units * unitValue(state, prices),
    scale(state, factor) {
      state.units *= factor;
      state.book *= factor;
    },
  };
}

export const customAssets: AssetKind<CustomPlan, number> = {
  // The last year prices one maturity fewer.
  needs: ({ holdings }) => ({
    maturities: Math.max(0, ...holdings.customAssets.map(({ maturities = 0 }) => maturities + 1)),
  }),
  *plan({ holdings, field }) {
    yield;
    return holdings.customAssets.map((asset, at) => ({
      placement: asset.assetClass,
      book: asset.bookValue,
      plan: { asset, field: `${field}.customAssets[${at}]` },
    }));
  },
  *effectOf(_, { asset }, { stress, adjustment }) {
    yield;
    // A change in the volatility adjustment leaves a bond's value alone.
    const years = Math.min(asset.duration ?? 0, (adjustment?.moves.length ?? 1) - 1);
    const [below, part] = [Math.floor(years), years % 1];
    const move =
      adjustment && asset.maturities
        ? (1 - part) * adjustment.moves[below] + part * (adjustment.moves[below + 1] ?? 0)
        : 0;
    const factor = factorUnder(asset, stress) * Math.exp(-move);
    return factor === 1 ? undefined : factor;
  },
  create,
};
