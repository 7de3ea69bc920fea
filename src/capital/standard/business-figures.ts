// What the standard formula needs of a whole insurer beside its totals: lines of business, reinsurers and accounts.
import {
  bookValueOf,
  type Fund,
  type FundRows,
  type FundValue,
  GIVEN_CHARGES,
  openingVintages,
  owedToday,
  sectionsOf,
  totalIn,
  totalOf,
} from '../../alm/door.js';
import { LINES_OF_BUSINESS, type LineOfBusiness } from '../../core/lines-of-business.js';
import type { BusinessFigures, FundFigures } from '../../standard-formula/economic-position.js';
import type { CounterpartyExposure } from '../../standard-formula/modules/counterparty.js';
import { lifePart } from '../../standard-formula/modules/life.js';
import { LIFE_SHOCKS, type LifeShockName, lifeLosses } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';

/** For each life shock, the places among the plan's shocks of the run that it is measured from, and of its own. */
export type ShockRuns = ReadonlyMap<LifeShockName, readonly number[]>;

export interface ValuedFund {
  readonly fund: Fund;
  readonly rows: FundRows;
  readonly value: FundValue;
}

/** What the accounts, rather than a valuation, give of {@link FundFigures}. Units are on both sides of them. */
export function accountsOf(
  funds: readonly Fund[],
): Pick<FundFigures, 'bookNetAssets' | 'profitSharingReserve' | 'premiums'> {
  const surplusOf = (fund: Fund): number => (fund.assets ? bookValueOf(fund.assets) - owedToday(fund) : 0);
  return {
    bookNetAssets: totalOf(funds, (fund) => surplusOf(fund) + bookValueOf(fund.shareholderAssets ?? {})),
    profitSharingReserve: totalOf(funds.flatMap(openingVintages), (amount) => amount),
    premiums: totalOf(funds, (fund) => totalIn(fund, 'premiums')),
  };
}

/** The fall in a figure of a fund from one run to another. */
export function fallIn(
  { shocks }: FundRows,
  [before, after]: readonly number[],
  of: (shock: FundRows['shocks'][number]) => { value: number } | undefined,
): number {
  return (of(shocks[before])?.value ?? 0) - (of(shocks[after])?.value ?? 0);
}

/** A cover pays by how many leave, not by what that costs. A treaty of indemnity would pay less than it does here. */
export function coverWarnings(funds: readonly ValuedFund[], runs: ShockRuns): string[] {
  const run = runs.get('massLapse') ?? [0, 0];
  return funds.flatMap(({ fund, rows }) => {
    const paid = totalOf([...(fund.reinsurance ?? []).entries()], ([at, { kind }]) =>
      kind === 'massLapseCover' ? -fallIn(rows, run, ({ treaties }) => treaties[at]) : 0,
    );
    if (!(paid > 0)) return [];
    const loss = fallIn(rows, run, ({ ownFunds }) => ownFunds) + paid;
    if (paid <= loss) return [];
    const [cover, bare] = [paid, loss].map((amount) => Number(amount.toPrecision(4)));
    return `A fund's mass-lapse cover pays ${cover} for a loss of ${bare}, so that fund gains by the mass lapse. If the treaty pays no more than the loss, lower its limit.`;
  });
}

/** A treaty's mitigation is what the life module would rise by without it. Treaties lie outside the accounts, so that needs no further run. */
function reinsurersOf(funds: readonly ValuedFund[], runs: ShockRuns, rules: RuleSet): CounterpartyExposure[] {
  const lifeCharge = (added: (own: readonly number[]) => number): number => {
    const losses = LIFE_SHOCKS.map((name) => {
      const own = runs.get(name) ?? [0, 0];
      return [name, totalOf(funds, ({ rows }) => fallIn(rows, own, ({ ownFunds }) => ownFunds)) + added(own)];
    });
    return lifePart(lifeLosses(Object.fromEntries(losses)), rules).net;
  };
  return funds.flatMap(({ fund, rows }) =>
    (fund.reinsurance ?? []).map(
      ({ reinsurer: name, creditStep, defaultProbability, collateral, mostlyPledged }, treaty) => {
        const without = lifeCharge((own) => -fallIn(rows, own, ({ treaties }) => treaties[treaty]));
        // Where more is owed to the reinsurer than by it, a default still loses the cover.
        const recoverables = Math.max(0, rows.shocks[0].treaties[treaty].value);
        const reinsurance = {
          recoverables,
          riskMitigation: Math.max(0, without - lifeCharge(() => 0)),
          ...(collateral !== undefined && { collateral }),
          ...(mostlyPledged && { mostlyPledged }),
        };
        return { name, ...(creditStep === undefined ? { defaultProbability } : { creditStep }), reinsurance };
      },
    ),
  );
}

/** Returns the figures of some funds, given their recoverables together, which are simulated. */
export function businessOf(
  funds: readonly ValuedFund[],
  runs: ShockRuns,
  rules: RuleSet,
): (recoverables: number) => BusinessFigures {
  const present = LINES_OF_BUSINESS.filter((line) => funds.some(({ value }) => value.lines[line]));
  const sumOf = (line: LineOfBusiness, name: 'bestEstimate' | 'recoverables'): number =>
    totalOf(funds, ({ value }) => value.lines[line]?.[name].value ?? 0);
  const total = (name: Parameters<typeof totalIn>[1]): number => totalOf(funds, ({ fund }) => totalIn(fund, name));
  const given = funds.flatMap(({ fund }) => fund.givenLiabilities ?? []);
  const charges = GIVEN_CHARGES.filter((name) => given.some(({ losses = {} }) => name in losses));
  const outside = (line: LineOfBusiness): number =>
    totalOf(
      funds.flatMap(({ fund }) => sectionsOf(fund)),
      ({ plan, totals }) => (plan.isOutside && plan.line === line ? totals.premiums : 0),
    );
  const fixed = {
    bestEstimates: Object.fromEntries(
      present.flatMap((line) => (line === 'withProfit' ? [] : [[line, sumOf(line, 'bestEstimate')]])),
    ),
    unitLinkedPremiums: total('unitPremiums') + outside('unitLinked'),
    nonLifePremiums: outside('nonLife'),
    unitLinkedExpenses: total('unitExpenses'),
    capitalAtRisk: total('capitalAtRisk'),
    charges: Object.fromEntries(charges.map((name) => [name, totalOf(given, ({ losses }) => losses?.[name] ?? 0)])),
    reinsurers: reinsurersOf(funds, runs, rules),
  };
  const ceded = present.map((line) => sumOf(line, 'recoverables'));
  const [centre, size] = [totalOf(ceded, (amount) => amount), totalOf(ceded, Math.abs)];
  return (recoverables) => {
    const byLine = present.flatMap((line, at) =>
      ceded[at] === 0 ? [] : [[line, ceded[at] + ((recoverables - centre) * Math.abs(ceded[at])) / size]],
    );
    return { ...fixed, recoverables: Object.fromEntries(byLine) };
  };
}
