// Ring-fenced funds: notional SCRs by Articles 216 and 217, and the restriction on own funds of Article 81.
import { InputError } from '../core/errors.js';
import { type FundFigures, recoverablesOf, surplusFundsOf, untaxedGain } from './fund-figures.js';
import { type ScrMethod, standardMethod } from './fund-scr.js';
import type { CounterpartyExposure } from './modules/counterparty.js';
import { bothBases, type NamedLosses, type ShockName, shockedCurrencies } from './named-losses.js';
import type { RuleSet } from './rules/rule-set.js';
import type { ScrBreakdown } from './total-scr.js';
import { isLoss, worstOf } from './tree.js';
import type { Undertaking, UndertakingCharges } from './undertaking.js';

/** What ring-fenced funds do to the SCR and to own funds, as amounts. */
export interface RingFencing {
  /** What the SCR gains before tax because its parts neither diversify nor share discretionary benefits. */
  readonly adjustment: number;
  /** What leaves tier 1, for all the funds. */
  readonly restriction: number;
  /** The notional SCR of all that is not ring-fenced. With those of the funds it adds up to the SCR. */
  readonly remainingScr: number;
  /** One for each ring-fenced fund. */
  readonly funds: readonly {
    /** Its name among the combined funds. */
    readonly name: string;
    /** Its SCR as if it stood alone, after its share of the tax relief. */
    readonly notionalScr: number;
    /** Its own funds that are restricted, so without the future transfers to shareholders. */
    readonly ownFunds: number;
    /** Their excess over the notional SCR. */
    readonly restriction: number;
  }[];
}

/** A ring-fenced fund or the remaining part, which comes last. */
export interface NotionalPart {
  readonly figures: FundFigures;
  readonly surplusFunds: number;
  readonly scrBeforeTax: number;
}

export function sumOf<T>(items: readonly T[], of: (item: T, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + of(item, index), 0);
}

/** Each amount less the part's of the same name. Lists are left as they are. */
function less<T>(whole: T, part?: T): T {
  if (!part) return whole;
  if (typeof whole === 'number') return (whole - (part as number)) as T;
  if (typeof whole !== 'object' || Array.isArray(whole)) return whole;
  const entries = Object.entries(whole as object).map(([key, value]) => [key, less(value, part[key as keyof T])]);
  return Object.fromEntries(entries);
}

/** A treaty has no name of its own, and its amounts may be fitted, so it is taken for the nearest with its reinsurer. */
function lessTreaty(treaties: readonly CounterpartyExposure[], own: CounterpartyExposure): CounterpartyExposure[] {
  const amountsOf = ({ lossGivenDefault, reinsurance }: CounterpartyExposure) => ({ lossGivenDefault, reinsurance });
  const rests = treaties.map((treaty) => ({ ...treaty, ...less(amountsOf(treaty), amountsOf(own)) }));
  const gaps = rests.map(({ name, lossGivenDefault = 0, reinsurance = {} }) =>
    name === own.name
      ? Math.hypot(lossGivenDefault, ...Object.values(reinsurance).filter(Number.isFinite).map(Number))
      : Infinity,
  );
  const least = Math.min(...gaps);
  if (least === Infinity)
    throw new InputError('missing', 'business.reinsurers', `lacks ${own.name}, who reinsures a ring-fenced fund`);
  return treaties.map((treaty, index) => (index === gaps.indexOf(least) ? rests[index] : treaty));
}

function remainderOf(whole: FundFigures, fund: FundFigures): FundFigures {
  const rest = less(whole, fund);
  const treaties = (fund.business?.reinsurers ?? []).reduce(lessTreaty, whole.business?.reinsurers ?? []);
  return { ...rest, business: rest.business && { ...rest.business, reinsurers: treaties } };
}

const RIVAL_SHOCKS: readonly (readonly ShockName[])[] = [
  ['interestUp', 'interestDown'],
  ['lapseUp', 'lapseDown', 'massLapse'],
];

/** The interest, lapse and currency shocks that are not the worst for the whole undertaking. A gain counts with its sign. */
function milderShocks(losses: NamedLosses): string[] {
  const currencies = shockedCurrencies(losses)
    .map((currency): ShockName[] => [`currency${currency}Up`, `currency${currency}`])
    .filter(([rise]) => rise in losses);
  return [...RIVAL_SHOCKS, ...currencies].flatMap((names) => {
    const worst = worstOf(names.map((name) => ({ name, ...bothBases(losses[name]) })));
    return names.filter((name) => name !== worst.name);
  });
}

/** What the undertaking gives stands for all its funds and goes to the remaining part, so no fund counts it again. */
function chargesInsideFence(charges: UndertakingCharges = {}): UndertakingCharges {
  const inside: Record<string, unknown> = {};
  for (const [name, charge] of Object.entries(charges)) if (charge !== undefined) inside[name] = 0;
  const { counterparty, operational } = charges;
  if (!isLoss(counterparty)) {
    const { type1 } = counterparty;
    inside.counterparty = type1 === undefined ? {} : isLoss(type1) ? 0 : { type1: [] };
  }
  if (typeof operational === 'object') {
    const [none, { unitLinkedExpenses }] = [{ life: 0 }, operational];
    inside.operational = { premiums: none, previousPremiums: none, unitLinkedExpenses: unitLinkedExpenses && 0 };
  }
  return inside;
}

export function notionalParts(
  whole: FundFigures,
  undertaking: Undertaking,
  rules: RuleSet,
  method: ScrMethod = standardMethod,
): NotionalPart[] {
  const milder = milderShocks(whole.losses);
  const underWorst = (fund: FundFigures): FundFigures => {
    const kept = Object.entries(fund.losses).map(([name, loss]) => [name, bothBases(milder.includes(name) ? 0 : loss)]);
    return { ...fund, losses: Object.fromEntries(kept) };
  };
  const partOf = (figures: FundFigures, rest: Undertaking, index: number): NotionalPart => {
    const surplusFunds = surplusFundsOf(figures, undertaking);
    return { figures, surplusFunds, scrBeforeTax: method(index)(figures, surplusFunds, rest, rules).total };
  };
  const funds = (whole.ringFenced ?? []).map(underWorst);
  const inside = { charges: chargesInsideFence(undertaking.charges) };
  return [
    ...funds.map((fund, index) => partOf(fund, inside, index)),
    partOf(
      { ...funds.reduce(remainderOf, underWorst(whole)), lineCharges: whole.lineCharges?.remaining },
      undertaking,
      funds.length,
    ),
  ];
}

export interface TaxPosition {
  readonly rate: number;
  /** Before the tax on the transitional, which the remaining part bears. */
  readonly owed: number;
  readonly onTransitional: number;
  /** The asset that future profit does not support. */
  readonly unrecognised: number;
}

/**
 * Each part owes tax on its own gain. What a given liability adds to that is shared by assets, and an asset that is not
 * recognised is taken back from the parts that have one.
 */
function taxShares(parts: readonly NotionalPart[], margins: readonly number[], tax: TaxPosition): number[] {
  const own = parts.map(({ figures }, i) => tax.rate * untaxedGain(figures, margins[i]));
  const perAsset = (tax.owed - sumOf(own, Number)) / (sumOf(parts, ({ figures }) => figures.assets) || 1);
  const owed = parts.map(({ figures }, i) => own[i] + perAsset * figures.assets);
  owed[owed.length - 1] += tax.onTransitional;
  const lost = tax.unrecognised / (sumOf(owed, (amount) => Math.max(0, -amount)) || 1);
  return owed.map((amount) => amount + lost * Math.max(0, -amount));
}

export function ringFencingOf(
  { ringFenced = [] }: FundFigures,
  parts: readonly NotionalPart[],
  scr: ScrBreakdown,
  riskMargin: number,
  tax: TaxPosition,
): RingFencing {
  const beforeTax = sumOf(parts, (part) => part.scrBeforeTax);
  const scrs = parts.map((part) => (part.scrBeforeTax * scr.total) / (beforeTax || 1));
  const margins = ringFenced.map((fund) => fund.riskMarginShare * riskMargin);
  const taxes = taxShares(parts, [...margins, riskMargin - sumOf(margins, Number)], tax);
  const funds = ringFenced.map((fund, i) => {
    const owed = fund.bestEstimate - parts[i].surplusFunds + margins[i] + taxes[i];
    const ownFunds = fund.assets + recoverablesOf(fund) - owed - fund.futureTransfers;
    return { name: fund.name, notionalScr: scrs[i], ownFunds, restriction: Math.max(0, ownFunds - scrs[i]) };
  });
  return {
    adjustment: beforeTax - (scr.basicScr + scr.operational + scr.technicalProvisionsAdjustment),
    restriction: sumOf(funds, (fund) => fund.restriction),
    remainingScr: scrs[funds.length],
    funds,
  };
}
