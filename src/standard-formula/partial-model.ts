// A partial internal model: its value at risk joins the standard formula's charges for the risks that it leaves out.
import type { FundFigures } from './fund-figures.js';
import { fundScr } from './fund-scr.js';
import { bothBases } from './named-losses.js';
import { provisionsAdjustment, type ScrBreakdown, scrFromBasic } from './total-scr.js';
import { correlatedPair, given, type Part, sum } from './tree.js';

/** These risks have no shock, so they are never inside a model. */
const NO_OTHER_CHARGES = { concentration: 0, counterparty: 0, disability: 0, revision: 0, health: 0, nonLife: 0 };

/** For each shock that a model replaces, the part of its loss that the model cannot see, such as a given liability's. */
type ReplacedShocks = ReadonlyMap<string, number>;

/** The figures with only the losses inside the model, and with only those outside it. */
function sidesOf(fund: FundFigures, modelled: ReplacedShocks): FundFigures[] {
  const sides = Object.entries(fund.losses).map(([shock, loss]) => {
    const [{ gross, net }, unseen] = [bothBases(loss), modelled.get(shock)];
    // A notional part has no loss at all under a shock that is not the undertaking's worst.
    if (unseen === undefined || (gross === 0 && net === 0)) return [shock, 0, loss] as const;
    return [shock, { gross: gross - unseen, net: net - unseen }, unseen] as const;
  });
  return ([1, 2] as const).map((side) => ({
    ...fund,
    losses: Object.fromEntries(sides.map((own) => [own[0], own[side]])),
  }));
}

function partsOf({ root }: ScrBreakdown): Record<'modules' | 'intangibles' | 'operational', Part> {
  const [basic, operational] = root.children as Part[];
  const [modules, intangibles] = basic.children as Part[];
  return { modules, intangibles, operational };
}

/**
 * The correlation that gives the standard formula's own total from its charges for two sets of risks. Where one set has
 * no charge, none is implied, and `usual` stands in. Rival shocks on both sides could imply one below 0, which is not taken.
 */
function impliedCorrelation(both: number, first: number, second: number, usual: number): number {
  if (!(Math.min(first, second) > 1e-6 * both)) return usual;
  return Math.min(1, Math.max(0, (both ** 2 - first ** 2 - second ** 2) / (2 * first * second)));
}

/**
 * Works out an SCR in which a value at risk takes the place of the `modelled` shocks. It is net of what discretionary
 * benefits absorb, so the other risks are taken net too. Operational risk stays the standard formula's.
 */
export function partialModelScr(valueAtRisk: number, modelled: ReplacedShocks): typeof fundScr {
  return (fund, surplusFunds, undertaking, rules, deferredTax, notionalScrs) => {
    const all = partsOf(fundScr(fund, surplusFunds, undertaking, rules));
    const [within, without] = sidesOf(fund, modelled);
    const inside = partsOf(fundScr(within, surplusFunds, { charges: NO_OTHER_CHARGES }, rules));
    const { modules } = partsOf(fundScr(without, surplusFunds, undertaking, rules));
    const [[, usual]] = rules.correlations.basic;
    const correlation = impliedCorrelation(all.modules.net, inside.modules.net, modules.net, usual);
    const absorbed = provisionsAdjustment(modules, Math.max(0, fund.discretionaryBenefits - surplusFunds));
    const others = sum('otherRisks', '87', [modules, absorbed]);
    const pair = [given('internalModel', '239', valueAtRisk), { ...others, net: others.gross }];
    const basic = sum('basicScr', '87', [correlatedPair('modules', '239', pair, correlation), all.intangibles]);
    return scrFromBasic(basic, all.operational, { discretionaryBenefits: 0, deferredTax, notionalScrs });
  };
}

/** The two sides of such an SCR, and what joins them. */
export function partialModelFigures(scr: ScrBreakdown): { otherRisks: number; impliedCorrelation: number } {
  const { children = [], correlations = [] } = partsOf(scr).modules;
  return { otherRisks: children[1].gross, impliedCorrelation: correlations[0][1] };
}
