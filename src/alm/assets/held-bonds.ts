// The bond lines held today, merged into schedules of cash flows: one for each class of issuer that has a default
// intensity, and one for the rest. None is ever bought again.
import type { Stress } from '../../core/stress.js';
import { inSlices, type Steps } from '../../core/turns.js';
import type { Columns } from '../../formula/table.js';
import type { CreditClass } from '../../models/credit-model.js';
import type { Asset, AssetKind, Portfolio, StressSetting } from './asset.js';
import {
  adjustedFlows,
  type BondSchedule,
  creditClassOf,
  issuerGroup,
  LINES_AT_ONCE,
  mergeLines,
  type PricedLine,
  repriceFlows,
} from './bond-lines.js';
import {
  collectBondFlows,
  collectCorporateFlows,
  collectSovereignFlows,
  corporateBondValue,
  heldBondValue,
  scaleHeldBonds,
  sovereignBondValue,
} from './held-bonds.formula.generated.js';
import type { BondYear, DefaultableBonds, DefaultableYear, HeldBonds } from './held-bonds.formula.js';

/** What multiplies each year's flows, for sovereign issuers and for the others. */
type LineFactors = BondSchedule['flows'];

/** Whether a line is among those that follow the intensity of a class, or with no class among those that follow none. */
function follows({ models }: Portfolio, { line }: PricedLine, issuers?: CreditClass): boolean {
  const own = creditClassOf(line);
  return issuers === (models.credit?.[own] ? own : undefined);
}

export function spreadChanges({ spreads }: Stress): number[] {
  return [spreads?.sovereign ?? 0, spreads?.corporate ?? 0];
}

/** Multiplies `factors` by what moving each line's price does to its group's flows. */
function* addPriceChanges(
  factors: LineFactors,
  portfolio: Portfolio,
  changes: readonly number[],
  year: number,
  issuers?: CreditClass,
): Steps<void> {
  const { lines, logPrices, firstLine } = portfolio;
  const [before, after] = [0, 1].map(() => factors.map(({ length }) => new Float64Array(length)));
  const addLines = (first: number, end: number): void => {
    for (let index = first; index < end; index++) {
      if (!follows(portfolio, lines[index], issuers)) continue;
      const [flows, group] = [adjustedFlows(lines[index]), issuerGroup(lines[index].line)];
      const moved = repriceFlows(flows, changes[firstLine + index], logPrices, year);
      for (let date = 0; date < flows.length; date++) {
        before[group][date] += flows[date];
        after[group][date] += moved[date];
      }
    }
  };
  yield* inSlices(lines.length, addLines, LINES_AT_ONCE);
  for (const [group, flows] of before.entries()) {
    for (const [date, amount] of flows.entries()) if (amount !== 0) factors[group][date] *= after[group][date] / amount;
  }
}

function* factorsUnder(
  portfolio: Portfolio,
  { releases }: BondSchedule,
  setting: StressSetting,
  issuers?: CreditClass,
): Steps<LineFactors | undefined> {
  const { stress, year, adjustment } = setting;
  if (!(stress.spreads || stress.bondLines || adjustment)) return undefined;
  // The adjustment moves the discount curve but not what the assets are worth, so their spreads make up for it.
  const [sovereign, others] = spreadChanges(stress).map((change) =>
    releases.map((_, date) => Math.exp(-change * Math.max(0, date - year) - (adjustment?.moves[date] ?? 0))),
  );
  if (stress.bondLines) yield* addPriceChanges([sovereign, others], portfolio, stress.bondLines, year, issuers);
  return [sovereign, others];
}

/** A change in a redemption is amortised evenly from the date of its stress, as it would be for a line bought then. */
function yearsUnder(schedule: BondSchedule, today?: LineFactors, later?: LineFactors, since = 0): Columns<BondYear> {
  const flow = new Float64Array(schedule.releases.length);
  const release = schedule.releases.slice();
  let [fromToday, fromSince] = [0, 0];
  for (let year = flow.length - 1; year > 0; year--) {
    for (let group = 0; group < 2; group++) {
      const first = today ? today[group][year] : 1;
      const both = later && year > since ? first * later[group][year] : first;
      const redemption = schedule.redemptions[group][year];
      flow[year] += schedule.flows[group][year] * both;
      release[year] += redemption * (both - 1);
      fromToday += (redemption * (first - 1)) / year;
      if (year > since) fromSince += (redemption * (both - first)) / (year - since);
    }
    release[year] -= fromToday + (year > since ? fromSince : 0);
  }
  return { flow, release };
}

type BondKind = AssetKind<BondSchedule, LineFactors>;

function linesOf(create: BondKind['create'], issuers?: CreditClass): BondKind {
  return {
    create,
    assetClass: 'bonds',
    *plan(portfolio) {
      const lines = portfolio.lines.filter((line) => follows(portfolio, line, issuers));
      if (lines.length === 0) return undefined;
      const plan = yield* mergeLines(lines);
      return { book: plan.releases.subarray(1).reduce((sum, amount) => sum + amount, 0), plan };
    },
    effectOf: (portfolio, plan, setting) => factorsUnder(portfolio, plan, setting, issuers),
  };
}

export const heldBonds = /* @__PURE__ */ linesOf(
  (schedule): Asset<HeldBonds, BondYear, unknown, LineFactors> => ({
    opening: { held: 1 },
    schedule: {
      ahead: schedule.releases.length - 1,
      termsUnder: (today, later, year) => yearsUnder(schedule, today, later, year),
    },
    collect: collectBondFlows,
    value: heldBondValue,
    scale: scaleHeldBonds,
    shown: ({ held }) => ({ linesHeld: held }),
  }),
);

function withBookValues({ flow, release }: Columns<BondYear>): Columns<DefaultableYear> {
  const book = Float64Array.from(release);
  for (let year = book.length - 2; year > 0; year--) book[year] += book[year + 1];
  return { flow, release, book };
}

type Defaultable = Asset<DefaultableBonds, DefaultableYear, unknown, LineFactors>;

function defaultable(issuers: CreditClass, collect: Defaultable['collect'], value: Defaultable['value']): BondKind {
  const create = (schedule: BondSchedule): Defaultable => ({
    opening: { held: 1, surviving: 1 },
    schedule: {
      ahead: schedule.releases.length - 1,
      termsUnder: (today, later, year) => withBookValues(yearsUnder(schedule, today, later, year)),
    },
    collect,
    value,
    scale: scaleHeldBonds,
    shown: ({ held }) => ({ linesHeld: held }),
  });
  return linesOf(create, issuers);
}

export const sovereignBonds = /* @__PURE__ */ defaultable('sovereign', collectSovereignFlows, sovereignBondValue);
export const corporateBonds = /* @__PURE__ */ defaultable('corporate', collectCorporateFlows, corporateBondValue);
