// Treaties stand between the shareholders and reinsurers, outside the fund's accounts. A product cedes its own quota
// shares, so the one section here is for mass-lapse cover.
import { byKind, list, nested, parse } from '../../../core/checks.js';
import type { Steps } from '../../../core/turns.js';
import { eu2026Rules } from '../../../standard-formula/rules/rule-sets.js';
import type { Fund } from '../../fund/specification.js';
import { PointChecks } from '../point-checks.js';
import { type Cohorts, type LifeStresses, mainLine, noTotals, type Product, type Section } from '../product.js';
import { recoverCover } from './cover.formula.generated.js';
import { surrenderRate } from './surrender-rate.js';
import { type MassLapseCover, massLapseCoverSchema, quotaShareSchema, type Treaty } from './treaty.js';

const LIST = 'reinsurance';

/** Over one year. Article 199's table is the same under every rule set. */
export function defaultProbabilityOf({ creditStep, defaultProbability = 0 }: Treaty): number {
  const { defaultProbabilities, unrated } = eu2026Rules.counterparty;
  return creditStep === undefined
    ? defaultProbability
    : creditStep === 'unrated'
      ? unrated
      : defaultProbabilities[creditStep];
}

function check(treaty: Treaty, checks: PointChecks): void {
  const { fund } = checks;
  if (treaty.creditStep === undefined && treaty.defaultProbability === undefined)
    checks.missing('creditStep', 'there is no defaultProbability either');
  if (treaty.creditStep !== undefined && treaty.defaultProbability !== undefined)
    checks.inconsistent('defaultProbability', 'is given beside creditStep');
  if (treaty.kind === 'massLapseCover') {
    if (treaty.detachment <= treaty.attachment)
      checks.inconsistent(
        'detachment',
        `is ${treaty.detachment}, expected more than the attachment, ${treaty.attachment}`,
      );
    if ((treaty.years ?? 1) > fund.horizon)
      checks.inconsistent('years', `is ${treaty.years}, past the fund's horizon of ${fund.horizon}`);
    return;
  }
  for (const name of treaty.covers) {
    if (!fund[name]) checks.inconsistent('covers', `names ${name}, which the fund does not have`);
    const ceded = (fund.reinsurance ?? []).reduce(
      (sum, other) => sum + (other.kind === 'quotaShare' && other.covers.includes(name) ? other.share : 0),
      0,
    );
    if (ceded > 1 + 1e-12)
      checks.inconsistent('share', `brings the shares ceded of ${name} to ${ceded}, expected at most 1`);
  }
}

function payout({ attachment, detachment, limit }: MassLapseCover, mass: number): number {
  return limit * Math.min(1, Math.max(0, (mass - attachment) / (detachment - attachment)));
}

function coverUnder(fund: Fund, sections: readonly Section[], { stresses }: LifeStresses): Cohorts {
  const { reinsurance: treaties = [], horizon } = fund;
  const mass = surrenderRate(fund, sections, stresses);
  const terms = treaties.map((treaty, index) => {
    const recovered = new Float64Array(horizon + 1);
    if (treaty.kind === 'massLapseCover') {
      recovered.fill(-(treaty.premium ?? 0), 1, 1 + (treaty.years ?? 1));
      recovered[1] += payout(treaty, mass);
    }
    return [`recovered.${index}`, recovered];
  });
  const lastYear = Math.max(...treaties.map((treaty) => (treaty.kind === 'massLapseCover' ? (treaty.years ?? 1) : 0)));
  return {
    opening: {},
    terms: Object.fromEntries(terms),
    rows: horizon + 1,
    lastYears: Int32Array.of(lastYear),
    leavingNow: 0,
  };
}

function* sectionsOf(fund: Fund, field: string, earlier: readonly Section[]): Steps<Section[]> {
  const treaties = fund.reinsurance ?? [];
  const checks = new PointChecks(fund, LIST, field);
  yield* checks.each(treaties, (treaty) => check(treaty, checks));
  if (!treaties.some(({ kind }) => kind === 'massLapseCover')) return [];
  const policies = [...earlier];
  const section: Section = {
    plan: { line: mainLine(earlier), isCredited: false, settings: {} },
    list: LIST,
    size: 0,
    totals: noTotals(),
    *cohortsOf(life) {
      yield;
      return coverUnder(fund, policies, life);
    },
  };
  return [section];
}

/** The fund's `reinsurance`. */
export const reinsurance: Product = {
  input: { schema: () => list(nested('a treaty'), 0, 50) },
  secure: (treaties: readonly unknown[], field) =>
    treaties.map((treaty, index) =>
      byKind<Treaty>(
        {
          quotaShare: (value, own) => parse(quotaShareSchema, value, own),
          massLapseCover: (value, own) => parse(massLapseCoverSchema, value, own),
        },
        treaty,
        `${field}[${index}]`,
      ),
    ),
  sectionsOf,
  rulesOf: () => ({ payClaims: recoverCover }),
  rolled: ({ reinsurance: treaties = [] }) =>
    treaties.flatMap((treaty): Treaty | [] => {
      if (treaty.kind === 'quotaShare') return treaty;
      return (treaty.years ?? 1) > 1 ? { ...treaty, years: (treaty.years as number) - 1 } : [];
    }),
};
