// What the reference undertaking's SCR needs at the start of a later year, for life funds and for their lines alone.
import { GIVEN_CHARGES, totalOf } from '../../alm/door.js';
import type { LineOfBusiness } from '../../core/lines-of-business.js';
import type { Curve } from '../../curves/curve.js';
import { discountFactor } from '../../curves/rates.js';
import type { BusinessFigures, FundFigures } from '../../standard-formula/economic-position.js';
import type { CounterpartyExposure } from '../../standard-formula/modules/counterparty.js';
import { bothBases, LIFE_SHOCKS, type LifeShockName } from '../../standard-formula/named-losses.js';
import type { ValuedFund } from './business-figures.js';
import { scaledExposure, shareOf } from './run-off.js';
import type { Segment } from './segments.js';

/** A quota share follows what it covers. A mass-lapse cover stays as it is until it ends. */
export function reinsurersIn(
  year: number,
  today: readonly CounterpartyExposure[],
  byFund: readonly ValuedFund[],
  segments: readonly Segment[],
): CounterpartyExposure[] {
  const treaties = byFund.flatMap(({ fund }, index) =>
    (fund.reinsurance ?? []).map((treaty, at) => ({
      treaty,
      parts: segments.flatMap((segment) => (segment.fund === index ? segment.fixed.treaties[at] : [])),
    })),
  );
  return today.map((exposure, at) => {
    const { treaty, parts } = treaties[at];
    if (treaty.kind === 'massLapseCover') return scaledExposure(exposure, Number(year < (treaty.years ?? 1)));
    const owed = (date: number): number =>
      Math.max(
        0,
        totalOf(parts, ({ recoverables }) => recoverables[date] ?? 0),
      );
    const relief = (date: number): number =>
      Math.hypot(...LIFE_SHOCKS.map((name) => totalOf(parts, ({ ceded }) => ceded[name][date] ?? 0)));
    const share = (of: typeof owed): number => (of(0) > 0 ? of(year) / of(0) : 0);
    const { recoverables = 0, riskMitigation = 0, collateral = 0 } = exposure.reinsurance ?? {};
    const reinsurance = {
      ...exposure.reinsurance,
      // What is owed may start at nothing and build up.
      recoverables: Math.max(0, owed(year) + (recoverables - owed(0)) * Math.min(1, share(owed))),
      riskMitigation: riskMitigation * share(relief),
      collateral: collateral * Math.min(1, share(owed) || share(relief)),
    };
    return { ...exposure, reinsurance };
  });
}

/** Of some segments together. `today` has the whole undertaking's figures, and so says which shocks are modelled. */
export function segmentFigures(
  year: number,
  segments: readonly Segment[],
  today: FundFigures,
  curve: Curve,
  reinsurers: readonly CounterpartyExposure[] = [],
): FundFigures {
  const total = (of: (segment: Segment) => number | undefined, line?: LineOfBusiness): number =>
    totalOf(segments, (segment) => (line === undefined || segment.line === line ? (of(segment) ?? 0) : 0));
  const losses = LIFE_SHOCKS.filter((name) => today.losses[name] !== undefined).map((name) => {
    const [gross, net] = (['gross', 'net'] as const).map((basis) => total((own) => own.losses[name][year][basis]));
    return [name, net > 0 ? { gross, net } : 0];
  });
  const price = discountFactor(curve, year);
  const premiumsOf = ({ flows, fixed }: Segment): number =>
    flows.premiums[year] / price + (fixed.earnedOutside[year] ?? 0);
  const estimateOf = ({ drivers }: Segment): number => drivers.bestEstimate[year];
  const discretionaryBenefits = total((own) => own.discretionaryBenefits[year]);
  const { charges } = today.business as BusinessFigures;
  const lines = segments.flatMap(({ line }) => (line === 'withProfit' ? [] : line));
  const sharing = shareOf([today.discretionaryBenefits, discretionaryBenefits], 1);
  return {
    ...{ assets: 0, bookNetAssets: 0 },
    bestEstimate: total(estimateOf),
    discretionaryBenefits,
    profitSharingReserve: sharing * today.profitSharingReserve,
    premiums: total(premiumsOf),
    losses: Object.fromEntries(losses),
    business: {
      bestEstimates: Object.fromEntries(lines.map((line) => [line, total(estimateOf, line)])),
      unitLinkedPremiums: total(premiumsOf, 'unitLinked'),
      nonLifePremiums: total(premiumsOf, 'nonLife'),
      unitLinkedExpenses: total(({ unitExpenses }) => unitExpenses[year]),
      charges: Object.fromEntries(
        GIVEN_CHARGES.filter((name) => name in charges).map((name) => [
          name,
          total(({ fixed }) => fixed.charges[name][year]),
        ]),
      ),
      ...{ recoverables: {}, capitalAtRisk: 0, reinsurers },
    },
  };
}

/** A later year's figures, moved in proportion as today's simulated ones move from `centre` to `figures`. */
export function movedFigures(later: FundFigures, centre: FundFigures, figures: FundFigures): FundFigures {
  const moved = (amount: number, from: number, to: number): number => (from > 0 ? (amount * to) / from : amount);
  const losses: Record<string, { gross: number; net: number }> = {};
  for (const name in later.losses) {
    const [own, from, to] = [later, centre, figures].map((one) => bothBases(one.losses[name as LifeShockName]));
    losses[name] = { gross: moved(own.gross, from.gross, to.gross), net: moved(own.net, from.net, to.net) };
  }
  const [from, to] = [centre.discretionaryBenefits, figures.discretionaryBenefits];
  return { ...later, losses, discretionaryBenefits: moved(later.discretionaryBenefits, from, to) };
}
