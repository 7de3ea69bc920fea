// Today's assets by class of the balance sheet. The engine merges lines that move alike, so they are priced here one by one.
import type { Steps } from '../../core/turns.js';
import type { Placement, Portfolio } from '../assets/asset.js';
import { adjustedFlows, creditGroup, LINES_AT_ONCE, presentValue } from '../assets/bond-lines.js';
import { lineCurrencyChange, type Priced } from '../assets/currency.js';
import { derivativePrices } from '../assets/derivatives/derivative-prices.js';
import { totalOf } from '../assets/holdings.js';
import { classChange } from '../assets/index-holdings.js';
import type { AssetLine, BondLine } from '../assets/lines.js';
import { type FundStress, portfoliosAfter, type Transition } from '../engine/prepared-stress.js';
import type { FundBasis, ValuationBasis } from '../engine/valuation-basis.js';

/** Amounts at market value, in the classes of template S.02.01. They add up to the balance sheet's assets. */
export interface AssetsByClass {
  /** Bonds of states, with any ladder. */
  readonly governmentBonds: number;
  /** Corporate and covered bonds. */
  readonly corporateBonds: number;
  /** Shares that are held directly. */
  readonly equities: number;
  /** Land and buildings that are held directly. */
  readonly property: number;
  /** Whatever is held through an investment fund, its cash and derivatives included. */
  readonly investmentFunds: number;
  /** The derivatives that are worth more than 0. */
  readonly derivatives: number;
  /** The others, at or below 0. The template has them as liabilities, but the balance sheet's assets are net of them. */
  readonly derivativeLiabilities: number;
  /** Cash and bank deposits, less any overdraft. */
  readonly cashAndDeposits: number;
  /** The units that policyholders hold. */
  readonly unitLinkedAssets: number;
  /** What reinsurers owe, after their expected default. */
  readonly recoverables: number;
  /** The undertaking's `otherAssets` and `intangibleAssets`. */
  readonly other: number;
}

interface Item {
  readonly name: keyof AssetsByClass;
  /** Where the fund's weights count it. The shareholders' lines and the units are apart. */
  readonly placement: Placement;
  value: number;
  /** True where only the engine has its exact value under this stress. */
  readonly isRough?: boolean;
}

const bondClassOf = (line: Pick<BondLine, 'issuer'>) =>
  creditGroup(line) === 0 ? 'governmentBonds' : 'corporateBonds';

/** Discounted at a further continuous `spread`. */
export function ladderValueOf(
  { fund, holdings: { ladder }, logPrices }: Pick<Portfolio, 'fund' | 'holdings' | 'logPrices'>,
  spread = 0,
): number {
  if (!ladder) return 0;
  let value = 0;
  for (const [place, coupon] of ladder.couponRates.entries()) {
    const maturity = fund.singleBond?.years ?? place + 1;
    for (let year = 1; year <= maturity; year++)
      value += (coupon + Number(year === maturity)) * Math.exp(logPrices[year] - spread * year);
  }
  return (value * ladder.nominal) / ladder.couponRates.length;
}

/** For a portfolio whose bond lines and curve are those after the stress. */
function* itemsOf(portfolio: Portfolio, { plan }: FundBasis, { stress, effects }: FundStress): Steps<Item[]> {
  const { fund, owner, holdings, lines, logPrices } = portfolio;
  const items: Item[] = [];
  const add = (
    name: Item['name'],
    placement: Placement,
    value: number,
    { heldThrough }: Partial<AssetLine>,
    isRough = false,
  ) =>
    items.push({
      name: heldThrough === undefined ? name : 'investmentFunds',
      placement: owner === 0 ? placement : 'apart',
      value,
      isRough,
    });
  // The engine moves merged lines by their mean exposure to a currency.
  const addPriced = (name: Item['name'], placement: Placement, value: number, line: Priced, cash = 0): void => {
    const change = lineCurrencyChange(line, stress);
    add(name, placement, value * (1 + change) - cash, line, change !== 0);
    if (cash !== 0) add(name, 'cash', cash, line);
  };

  for (const [at, priced] of lines.entries()) {
    const { line, promised } = priced;
    addPriced(bondClassOf(line), 'bonds', presentValue(adjustedFlows(priced), logPrices), line, promised[0]);
    if (at % LINES_AT_ONCE === 0) yield;
  }
  add('governmentBonds', 'bonds', ladderValueOf(portfolio), {}, fund.singleBond?.matchLadderShock);
  for (const line of holdings.equities)
    addPriced('equities', 'equity', line.marketValue * (1 + classChange(stress.equity, line.equityClass)), line);
  for (const line of holdings.properties)
    addPriced('property', 'property', line.marketValue * (1 + (stress.property ?? 0)), line);
  for (const line of holdings.deposits) addPriced('cashAndDeposits', 'cash', line.marketValue, line);
  const listed = owner === 0 ? fund.assets : fund.shareholderAssets;
  const cash = listed ? (listed.cash ?? 0) : holdings.cash;
  add('cashAndDeposits', 'cash', cash, {});
  add('investmentFunds', 'cash', holdings.cash - cash, {});
  for (const [at, price] of derivativePrices(portfolio, stress).entries())
    add(price < 0 ? 'derivativeLiabilities' : 'derivatives', 'apart', price, holdings.derivatives[at]);
  const factors = effects.filter((_, at) => plan.assets[at].kind === 'customAssets' && plan.assets[at].owner === owner);
  for (const [at, line] of holdings.customAssets.entries()) {
    const { assetClass, marketValue, issuer = 'sovereign', maturities } = line;
    const name = assetClass === 'bonds' ? bondClassOf({ issuer }) : assetClass === 'equity' ? 'equities' : 'property';
    add(name, assetClass, marketValue * ((factors[at] as number | undefined) ?? 1), line, Boolean(maturities));
  }
  return items;
}

function unitsValue({ plan }: FundBasis, { units }: FundStress, { logRatios }: Transition): number {
  return totalOf([...plan.units.entries()], ([at, { number, rules, bondYears }]) => {
    const { equity, property, bonds, whole } = units[at];
    const onBonds = bonds * Math.exp(logRatios?.[bondYears] ?? 0);
    return number * whole * (rules.equity * equity + rules.property * property + rules.bonds * onBonds + rules.cash);
  });
}

const valueOfAll = (items: readonly Item[]): number => totalOf(items, ({ value }) => value);

/** Adds an amount to some items, in proportion. Returns false where they are worth nothing. */
function spreadOver(items: readonly Item[], amount: number): boolean {
  const size = totalOf(items, ({ value }) => Math.abs(value));
  if (size > 0) for (const item of items) item.value += (amount * Math.abs(item.value)) / size;
  return size > 0;
}

/** A stress of the weights trades bonds for equity, and then for property, at the stressed prices. */
function switchWeights(items: Item[], { stress }: FundStress, { fund }: FundBasis): void {
  const total = valueOfAll(items.filter(({ placement }) => placement !== 'apart'));
  const trade = (placement: Placement, amount: number, bought: readonly [Item['name'], number][]): void => {
    const held = items.filter((item) => item.placement === placement);
    if (!spreadOver(held, amount))
      for (const [name, share] of bought) items.push({ name, placement, value: share * amount });
  };
  const mix = Array.isArray(fund.reinvestment) ? fund.reinvestment : [{ issuer: 'sovereign', share: 1 }];
  for (const [placement, name] of [
    ['equity', 'equities'],
    ['property', 'property'],
  ] as const) {
    const amount = total * (stress.allocation?.[placement] ?? 0);
    trade(placement, amount, [[name, 1]]);
    trade(
      'bonds',
      -amount,
      mix.map((purchase) => [bondClassOf(purchase), purchase.share]),
    );
  }
}

/** What the funds and their shareholders hold just after a transition. `totals` are the engine's, for each fund. */
export function* assetsByClass(
  basis: ValuationBasis,
  transition: Transition,
  totals: readonly number[],
): Steps<AssetsByClass> {
  const classes = {
    governmentBonds: 0,
    corporateBonds: 0,
    equities: 0,
    property: 0,
    investmentFunds: 0,
    derivatives: 0,
    derivativeLiabilities: 0,
    cashAndDeposits: 0,
    unitLinkedAssets: 0,
    recoverables: 0,
    other: 0,
  };
  for (const [index, fund] of basis.funds.entries()) {
    const stress = transition.funds[index];
    let items: Item[] = [{ name: 'unitLinkedAssets', placement: 'apart', value: unitsValue(fund, stress, transition) }];
    for (const portfolio of yield* portfoliosAfter(basis, transition, index))
      items = items.concat(yield* itemsOf(portfolio, fund, stress));
    const [rest, rough] = [totals[index] - valueOfAll(items), items.filter(({ isRough }) => isRough)];
    if (Math.abs(rest) > 1e-14 * Math.abs(totals[index]) && !spreadOver(rough, rest)) spreadOver(items, rest);
    if (stress.stress.allocation) switchWeights(items, stress, fund);
    for (const { name, value } of items) classes[name] += value;
  }
  return classes;
}
