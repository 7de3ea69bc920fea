// Trades at today's prices that move nothing between the policyholders and the shareholders.
import {
  bookValueOf,
  type ClassAmounts,
  classValues,
  couponsKeepingValue,
  type Fund,
  openingVintages,
  withCash,
  withLadder,
  withPurchases,
} from '../../alm/door.js';

/**
 * The fund once each class's market and book values have both moved by `amounts`. A ladder's gap between nominal and book
 * value is never income, and so never shared: it buys at par, as in the projection, and not at its own price.
 */
export function afterPurchases(fund: Fund, amounts: ClassAmounts, logPrices: readonly number[]): Fund {
  const [before, assets] = [fund.assets?.ladder, withPurchases(fund, amounts, logPrices)];
  if (!before || !assets.ladder || amounts.bonds <= 0) return { ...fund, assets };
  const paid = assets.ladder.bookValue - before.bookValue;
  if (!(paid > 0)) return { ...fund, assets };
  const zeros = logPrices.map(() => 0);
  const nominal = before.nominal + paid;
  const couponRates = couponsKeepingValue(fund, zeros, zeros, logPrices).map(
    (par, place) => (before.nominal * before.couponRates[place] + paid * par) / nominal,
  );
  return { ...fund, assets: { ...assets, ladder: { ...assets.ladder, nominal, couponRates } } };
}

/**
 * The fund after trades that add up to 0. Each class keeps its unrealised gain, since that on equity is shared and that on
 * bonds may not be. What a class is too small to keep is realised, and shared as the fund's crediting would share it.
 */
export function afterSwitch(fund: Fund, amounts: ClassAmounts, logPrices: readonly number[]): Fund {
  const traded = afterPurchases(fund, amounts, logPrices);
  const book = bookValueOf(fund.assets ?? {});
  const realised = bookValueOf(traded.assets ?? {}) - book;
  if (realised <= 1e-12 * book) return traded;
  const own = fund.crediting === 'target' ? (1 - fund.participationRate) * realised : 0;
  const [newest = 0, ...older] = openingVintages(fund);
  const reserve = newest + realised - own;
  return {
    ...traded,
    assets: withCash(traded.assets ?? {}, -own),
    shareholderAssets: withCash(fund.shareholderAssets ?? {}, own),
    profitSharingReserve: fund.profitReserveYears ? [reserve, ...older] : reserve,
  };
}

/** A ladder that is held keeps its nominal and its market and book values, so its gain stays in its coupons, which are shared. */
export function withLadderYears(fund: Fund, ladderYears: number, logPrices: readonly number[]): Fund {
  const held = fund.assets?.ladder;
  const atPar = withLadder(fund, ladderYears, logPrices)?.ladder;
  if (!held || !atPar || atPar === held) return { ...fund, ladderYears };
  const withSpread = (spread: number): Fund => {
    const ladder = { ...held, couponRates: atPar.couponRates.map((par) => par + spread) };
    return { ...fund, ladderYears, assets: { ...fund.assets, ladder } };
  };
  const [value, flat, raised] = [fund, withSpread(0), withSpread(1)].map((own) => classValues(own, logPrices).bonds);
  return withSpread(raised === flat ? 0 : (value - flat) / (raised - flat));
}
