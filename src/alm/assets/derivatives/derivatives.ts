// Derivatives are held apart from the target weights, to their end. What they pay is income, less the book value released.
import type { EquityClass } from '../../../core/asset-classes.js';
import { InputError } from '../../../core/errors.js';
import type { Stress } from '../../../core/stress.js';
import type { Columns } from '../../../formula/table.js';
import type { CreditClass } from '../../../models/credit-model.js';
import type { MarketView } from '../../../models/dynamics/market-views.js';
import { classOfIndex } from '../../../models/market-parts.js';
import type { AnyInstrument } from '../../../models/pricing/instruments.js';
import type { Asset, AssetKind, Portfolio, Shock } from '../asset.js';
import { totalOf } from '../holdings.js';
import { classChange } from '../index-holdings.js';
import { derivativeReleases } from './book-values.js';
import { type DerivativeLine, derivativeBook } from './derivative-line.js';
import { basisUnder, derivativePrices, partsOf, priceOfAll, quoteWarning, termOf } from './derivative-prices.js';
import { collectDerivatives, derivativesValue, stressDerivatives } from './derivatives.formula.generated.js';
import type { DerivativeChange, DerivativeMarket, Derivatives, DerivativeYear } from './derivatives.formula.js';
import { type PaymentSchedule, scheduleOf } from './payment-schedule.js';
import { onWholeYears } from './whole-years.js';

type Prices = Pick<Derivatives, 'price' | 'gap'>;

interface DerivativePlan extends PaymentSchedule, Prices {
  /** For each underlying that is an equity index, the class whose shock moves it. */
  readonly classes: readonly (EquityClass | undefined)[];
}

function simulatedOf(lines: readonly DerivativeLine[]): AnyInstrument[] {
  return lines.flatMap(partsOf).flatMap(onWholeYears);
}

function pricesUnder(portfolio: Portfolio, transition?: Stress, shock?: Shock): Prices {
  const { market, holdings, field } = portfolio;
  const price = totalOf(derivativePrices(portfolio, transition, shock), (own) => own);
  // The paths' defaults are those of today's spreads, so a change in spreads is all in the gap.
  const basis = {
    ...basisUnder(market, [transition ?? { kind: 'stress' }, ...(shock ? [shock] : [])], true, field),
    spreads: undefined,
  };
  return { price, gap: price - priceOfAll(simulatedOf(holdings.derivatives), basis, `${field}.derivatives`) };
}

function moveOf(
  underlying: string,
  { discount, inflation, credit, growth }: MarketView,
): DerivativeMarket['moves'][number] {
  const name = underlying.slice(underlying.indexOf('.') + 1);
  if (underlying === 'deposit') return { times: 1, over: discount };
  if (underlying === 'inflation') return { times: inflation, over: 1 };
  return { times: underlying.startsWith('credit.') ? credit[name as CreditClass].survival : growth[name], over: 1 };
}

export const derivatives: AssetKind<DerivativePlan, Prices> = {
  needs({ holdings, fund: { horizon }, field }) {
    for (const [at, { instrument }] of holdings.derivatives.entries()) {
      const term = termOf(instrument);
      if (term > horizon + 1e-9 && term < Infinity)
        throw new InputError(
          'inconsistent',
          `${field}.derivatives[${at}].instrument`,
          `lasts ${term} years, so the fund's horizon of ${horizon} would cut it off`,
        );
    }
    const longBonds: Record<number, number> = {};
    for (const instrument of simulatedOf(holdings.derivatives)) {
      if (instrument.kind !== 'swaption' && instrument.kind !== 'bondOption') continue;
      const { expiry } = instrument;
      longBonds[expiry] = Math.max(
        longBonds[expiry] ?? 0,
        'tenor' in instrument ? instrument.tenor : instrument.maturity - expiry,
      );
    }
    return { longBonds };
  },
  *plan(portfolio) {
    const { holdings, market, models, field, fund } = portfolio;
    const lines = holdings.derivatives;
    if (lines.length === 0) return [];
    const prices = pricesUnder(portfolio);
    yield;
    const basis = basisUnder(market, [], true, field);
    const { underlyings, columns } = scheduleOf(simulatedOf(lines), basis, fund.horizon);
    const release = derivativeReleases(lines, basis, fund.horizon);
    const classes = underlyings.map((name) =>
      name.startsWith('index.') && name !== 'index.property'
        ? classOfIndex(models, name.slice('index.'.length))
        : undefined,
    );
    const plan = { underlyings, columns: { ...columns, release }, classes, ...prices };
    return [{ placement: 'apart', book: totalOf(lines, derivativeBook), plan, warning: quoteWarning(portfolio) }];
  },
  *effectOf(portfolio, { underlyings, price, gap }, { stress, earlier, year, byPath }) {
    const onCredit = (stress.spreads || stress.spreadRules) && underlyings.some((name) => name.startsWith('credit.'));
    const onOthers =
      stress.curve || stress.equity || stress.property || stress.volatilities || stress.volatilityAdjustment;
    if (year > 0) return undefined;
    // A transition sets the prices even where it leaves them alone, since slopes reach them only through its change.
    if (!(onCredit || (onOthers && !byPath))) return earlier ? undefined : { price, gap };
    yield;
    return earlier ? pricesUnder(portfolio, earlier, stress) : pricesUnder(portfolio, stress);
  },
  create: ({
    underlyings,
    columns,
    classes,
    price,
    gap,
  }): Asset<Derivatives, DerivativeYear, DerivativeChange, Prices, DerivativeMarket> => ({
    opening: { levels: underlyings.map(() => 1), price, gap, paid: 0 },
    view: (market) => ({
      curve: market.curve,
      discount: market.discount,
      moves: underlyings.slice(1).map((name) => moveOf(name, market)),
    }),
    schedule: { ahead: 0, isFixed: true, termsUnder: () => columns as unknown as Columns<DerivativeYear> },
    changeUnder({ stress, effect }) {
      const factors = underlyings.map((name, at) => {
        const equityClass = classes[at];
        return (
          1 +
          (equityClass
            ? classChange(stress.equity, equityClass)
            : name === 'index.property'
              ? (stress.property ?? 0)
              : 0)
        );
      });
      return {
        factors: factors.slice(1),
        isPriced: Number(Boolean(effect)),
        price: effect?.price ?? 0,
        gap: effect?.gap ?? 0,
      };
    },
    applyChange: stressDerivatives,
    collect: collectDerivatives,
    value: derivativesValue,
  }),
};
