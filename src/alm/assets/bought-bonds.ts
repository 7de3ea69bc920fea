// Set-up for bought-bonds.formula.ts: one holding for each class of issuer that has a default intensity, and one for the rest.
import { InputError } from '../../core/errors.js';
import { shareOf } from '../../formula/arithmetic.formula.js';
import { CREDIT_CLASSES, type CreditClass } from '../../models/credit-model.js';
import { spreadLossRate } from '../../standard-formula/modules/spread.js';
import type { Asset, AssetKind, Portfolio } from './asset.js';
import { creditClassOf, type PricedLine } from './bond-lines.js';
import { boughtValue, buyMix, collectBought, impairBought, scaleBought } from './bought-bonds.formula.generated.js';
import type { BoughtBonds, PurchaseMarket } from './bought-bonds.formula.js';
import { totalOf } from './holdings.js';
import type { BondLine } from './lines.js';
import { type BondPurchase, LONGEST_PURCHASE } from './reinvestment.js';

interface PurchasePlan {
  readonly issuers?: CreditClass;
  readonly mix: readonly BondPurchase[];
}

/**
 * The purchases that keep today's lines as they are. Bonds that are always bought at one maturity have half of it left on
 * average, and one over it matures each year. So each kind is bought at twice its mean maturity, in proportion to that flow.
 */
function currentMix(lines: readonly BondLine[], spreadOf: (index: number) => number): BondPurchase[] {
  const kinds = new Map<string, number[]>();
  for (const [index, { issuer, creditStep, marketValue }] of lines.entries()) {
    const key = `${issuer} ${creditStep}`;
    if (marketValue > 0) kinds.get(key)?.push(index) ?? kinds.set(key, [index]);
  }
  const flows = [...kinds.values()].map((own) => {
    const value = totalOf(own, (index) => lines[index].marketValue);
    const mean = (of: (index: number) => number): number =>
      totalOf(own, (index) => lines[index].marketValue * of(index)) / value;
    const maturity = Math.min(LONGEST_PURCHASE, Math.max(1, Math.round(2 * mean((index) => lines[index].maturity))));
    const { issuer, creditStep } = lines[own[0]];
    return { share: value / maturity, issuer, creditStep, maturity, spread: Math.min(0.5, mean(spreadOf)) };
  });
  const total = totalOf(flows, ({ share }) => share);
  return flows.map((purchase) => ({ ...purchase, share: purchase.share / total }));
}

/** Empty for a fund that buys its ladder, and for shareholders. */
export function purchasesOf({
  fund,
  owner,
  holdings,
  field,
  lines,
}: Pick<Portfolio, 'fund' | 'owner' | 'holdings' | 'field'> & {
  lines?: readonly PricedLine[];
}): readonly BondPurchase[] {
  const { reinvestment = [] } = fund;
  if (owner !== 0) return [];
  if (reinvestment !== 'current') return reinvestment;
  const mix = currentMix(holdings.bonds, (index) => lines?.[index].spread ?? 0);
  if (mix.length > 0) return mix;
  throw new InputError('missing', `${field}.bonds`, "is missing, but reinvestment is 'current'");
}

const longestOf = (mix: readonly BondPurchase[]): number => Math.max(0, ...mix.map(({ maturity }) => maturity));

/** The coupon at which such a bond is worth its nominal, and its modified duration then. */
export function atPar(
  { maturity, spread = 0 }: BondPurchase,
  logPrice: (years: number) => number,
): { couponRate: number; duration: number } {
  const prices = Array.from({ length: maturity }, (_, at) => Math.exp(logPrice(at + 1) - spread * (at + 1)));
  const annuity = totalOf(prices, (price) => price);
  const couponRate = (1 - prices[maturity - 1]) / annuity;
  return { couponRate, duration: couponRate === 0 ? maturity : (1 - (1 + couponRate) ** -maturity) / couponRate };
}

export const boughtBonds: AssetKind<PurchasePlan, number[]> = {
  needs(owner) {
    const mix = purchasesOf(owner);
    // The last year prices one maturity fewer, which its bonds have by then.
    return { maturities: longestOf(mix), issuers: mix.map(creditClassOf) };
  },
  *plan(portfolio) {
    const all = purchasesOf(portfolio);
    const issuersOf = (purchase: BondPurchase) =>
      portfolio.models.credit?.[creditClassOf(purchase)] ? creditClassOf(purchase) : undefined;
    yield;
    return [undefined, ...CREDIT_CLASSES].flatMap((issuers) => {
      const mix = all.filter((purchase) => issuersOf(purchase) === issuers);
      return mix.length > 0 ? { placement: 'bonds' as const, book: 0, plan: { issuers, mix } } : [];
    });
  },
  /** Each remaining maturity is taken to hold the kinds that can have reached it by that year, in their shares. */
  *effectOf({ logPrices }, { mix }, { stress: { spreadRules }, year }) {
    if (!spreadRules || year === 0) return undefined;
    yield;
    return Array.from({ length: longestOf(mix) }, (_, at) => {
      const held = mix.filter(({ maturity }) => maturity > at && maturity - at <= year);
      const lossOf = (purchase: BondPurchase): number => {
        const { duration } = atPar(
          { ...purchase, maturity: at + 1 },
          (years) => logPrices[year + years] - logPrices[year],
        );
        return purchase.share * spreadLossRate(purchase.issuer, purchase.creditStep, duration, spreadRules);
      };
      return shareOf(
        totalOf(held, lossOf),
        totalOf(held, ({ share }) => share),
      );
    });
  },
  create({ issuers, mix }): Asset<BoughtBonds, unknown, readonly number[], number[], PurchaseMarket> {
    const shares = Array.from({ length: longestOf(mix) }, (_, at) =>
      totalOf(mix, ({ share, maturity }) => (maturity === at + 1 ? share : 0)),
    );
    const none = shares.map(() => 0);
    return {
      opening: { held: 1, nominals: none, flows: none, shares, impaired: 0, book: 0 },
      view: ({ curve, credit }) => ({ curve, credit: issuers ? [credit[issuers]] : [], isBought: shares.map(Boolean) }),
      isLarge: true,
      changeUnder: ({ effect = none }) => effect,
      applyChange: impairBought,
      collect: collectBought,
      value: boughtValue,
      scale: scaleBought,
      buy: buyMix,
    };
  },
};
