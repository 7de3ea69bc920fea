// The reference undertaking's SCR in each later year, with each sub-module running off in its own way.
import { type ByLineOfBusiness, totalOf } from '../../alm/door.js';
import {
  type FundFigures,
  type ReferenceCharges,
  referenceScr,
  type Undertaking,
} from '../../standard-formula/economic-position.js';
import type { CounterpartyExposure } from '../../standard-formula/modules/counterparty.js';
import { movedFigures, reinsurersIn, segmentFigures } from './later-figures.js';
import { type Drivers, driversOf, figuresIn, savingsFlows, scaledCharges, scaledExposure, shareOf } from './run-off.js';
import { type SegmentBasis, segmentsOf, wholeFlows } from './segments.js';
import type { ShockedValuation } from './shocked-valuation.js';

export interface Reference {
  readonly undertaking: Undertaking;
  /** Today's, were these the funds' reinsurers. */
  chargesWith(reinsurers?: readonly CounterpartyExposure[]): ReferenceCharges;
}

export interface LaterScrs {
  readonly drivers: Drivers;
  /** For a year from 1, given today's figures. */
  scrIn(year: number, today: FundFigures): number;
  /** For each fund, the share of the margin that each of its lines bears, given each year's cost of a unit of SCR. */
  allocate(costs: readonly number[]): ByLineOfBusiness<number>[];
}

/** Works out each year's value once, and only if it is asked for. */
function byYear<Value>(of: (year: number) => Value): (year: number) => Value {
  const known: Value[] = [];
  return (year) => {
    known[year] ??= of(year);
    return known[year];
  };
}

export function savingsScrs(
  valuation: ShockedValuation,
  { curve, rules }: SegmentBasis,
  reference: Reference,
): LaterScrs {
  const drivers = driversOf(savingsFlows(valuation, curve), curve, rules);
  const charges = reference.chargesWith();
  const chargesIn = byYear((year) => scaledCharges(charges, shareOf(drivers.outgo, year)));
  return {
    drivers,
    scrIn: (year, today) =>
      referenceScr(figuresIn(year, today, drivers), reference.undertaking, rules, chargesIn(year)),
    allocate: () => [{ withProfit: 1 }],
  };
}

export function lifeScrs(valuation: ShockedValuation, basis: SegmentBasis, reference: Reference): LaterScrs {
  const { curve, rules } = basis;
  const segments = segmentsOf(valuation, basis);
  const drivers = driversOf(wholeFlows(segments), curve, rules);
  const centre = valuation.figuresAt([...valuation.moments.means]);
  const stateIn = byYear((year) => {
    const reinsurers = reinsurersIn(year, centre.business?.reinsurers ?? [], valuation.byFund, segments);
    const share = shareOf(drivers.outgo, year);
    // The counterparty charge is in proportion to all exposures together, so this leaves the treaties' at their own size.
    const charges = reference.chargesWith(reinsurers.map((one) => scaledExposure(one, share > 0 ? 1 / share : 0)));
    return {
      figures: segmentFigures(year, segments, centre, curve, reinsurers),
      charges: scaledCharges(charges, share),
    };
  });
  const { surplusFundsShare } = reference.undertaking;
  return {
    drivers,
    scrIn(year, today) {
      const { figures, charges } = stateIn(year);
      return referenceScr(movedFigures(figures, centre, today), reference.undertaking, rules, charges);
    },
    // Article 37(3): in proportion to the margin that each line would have alone or, with no risk at all, to its outgo.
    allocate(costs) {
      const weightsBy = (of: (year: number, at: number) => number): number[] =>
        segments.map((_, at) => totalOf([...costs.entries()], ([year, cost]) => cost * of(year, at)));
      const alone = weightsBy((year, at) =>
        referenceScr(segmentFigures(year, [segments[at]], centre, curve), { surplusFundsShare }, rules),
      );
      const outgo = weightsBy((year, at) => Math.max(0, segments[at].drivers.outgo[year]));
      const weights = [alone, outgo].find((own) => own.some(Boolean)) ?? segments.map(() => 1);
      const shares: Record<string, number>[] = valuation.byFund.map(() => ({}));
      for (const [at, { fund, line }] of segments.entries())
        shares[fund][line] = weights[at] / totalOf(weights, Number);
      return shares;
    },
  };
}
