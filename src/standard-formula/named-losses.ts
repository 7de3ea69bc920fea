// The shocks that a savings fund is valued under, by name, and where each one's loss enters the standard formula.
import { LIFE_SHOCKS, type LifeRiskInputs, type LifeShockName } from './modules/life.js';
import type { MarketLosses, MarketRiskInputs } from './modules/market.js';
import type { Loss } from './tree.js';

export const EQUITY_SHOCKS = {
  equityType1: 'type1',
  equityType2: 'type2',
  equityInfrastructure: 'infrastructure',
  equityInfrastructureCorporate: 'infrastructureCorporate',
} as const;

/**
 * The market shocks that a fund is valued under. `currencyUSD` is a fall of the dollar, and `currencyUSDUp` its rise.
 */
export type MarketShockName =
  keyof typeof EQUITY_SHOCKS | 'interestUp' | 'interestDown' | 'property' | 'spread' | `currency${string}`;
export { LIFE_SHOCKS, type LifeShockName };
/** Any shock that a fund is valued under. */
export type ShockName = MarketShockName | LifeShockName;
/** The fall in own funds under each shock that a fund is exposed to. */
export type NamedLosses = Readonly<Partial<Record<ShockName, Loss>>>;

/** What asset lines give to the market module beside the shocks' losses. */
export interface AssetLineMarketCharges {
  /** The amount of the concentration charge. Absent unless every line at risk names its issuer. */
  readonly concentration?: number;
  /** Whether every fund says which of its lines are foreign. Absent when none does. */
  readonly areCurrenciesKnown?: boolean;
}

export function bothBases(loss: Loss = 0): { readonly gross: number; readonly net: number } {
  return typeof loss === 'number' ? { gross: loss, net: loss } : loss;
}

export function scaledLoss(loss: Loss | undefined, growth: number): Loss {
  const { gross, net } = bothBases(loss);
  return { gross: gross * growth, net: net * growth };
}

/** The foreign currencies that some shocks move. */
export function shockedCurrencies(losses: NamedLosses): string[] {
  const currencies: string[] = [];
  for (const name in losses)
    if (name.startsWith('currency') && !name.endsWith('Up')) currencies.push(name.slice('currency'.length));
  return currencies;
}

function currencyLosses(losses: NamedLosses, areKnown?: boolean): MarketRiskInputs['currency'] {
  const each = shockedCurrencies(losses).map((currency) => ({
    currency,
    up: losses[`currency${currency}Up`] ?? 0,
    down: losses[`currency${currency}`] ?? 0,
  }));
  return each.length > 0 || areKnown ? each : undefined;
}

/** A market shock with no loss is one that the fund is not exposed to. */
export function marketLosses(
  losses: NamedLosses,
  { concentration, currency }: MarketRiskInputs = {},
  lines?: AssetLineMarketCharges,
): MarketLosses {
  const { equityType1, equityType2, equityInfrastructure, equityInfrastructureCorporate } = losses;
  const buckets = {
    type1: equityType1,
    type2: equityType2,
    infrastructure: equityInfrastructure,
    infrastructureCorporate: equityInfrastructureCorporate,
  };
  return {
    interest: { up: losses.interestUp ?? 0, down: losses.interestDown ?? 0 },
    equity: { losses: buckets },
    property: losses.property ?? 0,
    spread: losses.spread ?? 0,
    concentration: concentration ?? lines?.concentration,
    currency: currency ?? currencyLosses(losses, lines?.areCurrenciesKnown),
    lacksCurrencies: currency === undefined && lines?.areCurrenciesKnown === false,
  };
}

/** A life shock with no loss is one that the fund does not model, so it is left as not covered. */
export function lifeLosses(losses: NamedLosses, disability?: Loss, revision?: Loss): LifeRiskInputs {
  const { mortality, longevity, expense, catastrophe, lapseUp = 0, lapseDown = 0, massLapse = 0 } = losses;
  const lapse = { up: lapseUp, down: lapseDown, mass: massLapse };
  return { mortality, longevity, disability, expense, revision, lapse, catastrophe };
}
