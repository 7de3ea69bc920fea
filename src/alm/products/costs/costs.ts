// The fund's own costs, as a list of one point, so that stresses and slopes reach them as they reach any policy.
import type { Stress } from '../../../core/stress.js';
import type { Steps } from '../../../core/turns.js';
import { sumOf } from '../../../formula/arithmetic.formula.js';
import { weightIn } from '../../fund/fund-terms.js';
import type { Fund } from '../../fund/specification.js';
import { cutOffShare } from '../cut-off.js';
import { lifeChanges } from '../decrements.js';
import { later, withoutFirstYear } from '../policy.js';
import { mainLine, NO_LIFE_STRESS, type Product, type Section } from '../product.js';
import { groupPoints, summedSection } from '../summed-section.js';
import type { RunOff } from '../sums.js';
import { incurCosts } from './costs.formula.generated.js';
import { type FundCosts, fundCostsSchema } from './fund-costs.js';

const LIST = 'costs';
const RATES = ['onReserves', 'onPremiums', 'onClaims', 'investment'] as const;

/** A share of an amount already grows with that amount, so only a stress's further inflation raises it. */
function growthUnder(fund: Fund, stresses: readonly Stress[]) {
  const changes = lifeChanges(stresses, LIST, 1).filter(({ touched }) => touched?.[0] !== 0);
  const expenseFactor = changes.reduce((factor, { expenses }) => factor * (1 + expenses), 1);
  const inflation = changes.reduce((rate, change) => rate + change.inflation, fund.expenseInflation ?? 0);
  const further = ((1 + (fund.costs?.shareGrowth ?? 0)) * (1 + inflation)) / (1 + (fund.expenseInflation ?? 0));
  return (year: number) => ({
    amounts: expenseFactor * (1 + inflation) ** year,
    rates: expenseFactor * further ** year,
    further,
  });
}

function runOffUnder(fund: Fund, given: FundCosts, stresses: readonly Stress[]): RunOff {
  const growthIn = growthUnder(fund, stresses);
  return (_, sums) => {
    for (let year = 1; year <= fund.horizon; year++) {
      const [row, { amounts, rates }] = [year * (1 + RATES.length), growthIn(year)];
      sums.add(row, weightIn(given.fixed, year - 1) * amounts);
      for (const [place, name] of RATES.entries()) sums.add(row + 1 + place, (given[name] ?? 0) * rates);
    }
  };
}

/** These costs stop at the horizon, though annuities, protection and given cash flows go on. */
function* cutOffOf(
  fund: Fund,
  given: FundCosts,
  sections: readonly Section[],
  field: string,
): Steps<string | undefined> {
  const { horizon } = fund;
  const after = { fixed: weightIn(given.fixed, horizon), onReserves: given.onReserves, investment: given.investment };
  const names = Object.entries(after).flatMap(([name, cost]) => (cost ? `${LIST}.${name}` : []));
  if (names.length === 0) return undefined;
  let [left, whole] = [0, 0];
  for (const section of sections) {
    const { plan, totals } = section;
    if (plan.isOutside && !after.fixed && !after.investment) continue;
    if (!plan.hasFixedBenefits) {
      whole += totals.reserves + sumOf(totals.units);
      continue;
    }
    const { terms, rows } = yield* section.cohortsOf(NO_LIFE_STRESS);
    for (const [at, amount] of Array.from(terms.benefits, Math.abs).entries()) {
      whole += amount;
      if (at % rows > horizon) left += amount;
    }
  }
  const share = cutOffShare(left, whole);
  return (
    share &&
    `${field}.horizon, ${horizon}, cuts off ${names.join(' and ')} while ${share} of the benefits are still to be paid, so the best estimate is too low. Lengthen it.`
  );
}

/** The fund's `costs`. */
export const costs: Product = {
  input: { schema: fundCostsSchema },
  *sectionsOf(fund, field, earlier) {
    const given = fund.costs as FundCosts;
    const line = mainLine(earlier);
    const [section] = yield* summedSection({
      plan: { line, isCredited: false, settings: {}, cutOff: yield* cutOffOf(fund, given, earlier, field) },
      list: LIST,
      size: 1,
      horizon: fund.horizon,
      grouping: yield* groupPoints(1, 0, field, () => fund.horizon),
      columns: ['fixed', ...RATES],
      runOffUnder: (stresses) => runOffUnder(fund, given, stresses),
      roller: (year) => (): FundCosts => {
        const { amounts, rates, further } = growthUnder(fund, [year.stress])(1);
        const grown = (amount: number): number => amount * amounts * year.priceIndex;
        return {
          fixed: typeof given.fixed === 'object' ? withoutFirstYear(given.fixed).map(grown) : later(given.fixed, grown),
          ...Object.fromEntries(RATES.map((name) => [name, later(given[name], (rate) => rate * rates)])),
          shareGrowth: further === 1 ? undefined : further - 1,
        };
      },
    });
    const { onReserves = 0, onPremiums = 0 } = given;
    const fixed = weightIn(given.fixed, 0);
    let unitExpenses = line === 'unitLinked' ? fixed : 0;
    for (const { totals } of earlier)
      unitExpenses += totals.units.reduce((sum, value) => sum + onReserves * value, onPremiums * totals.unitPremiums);
    return [{ ...section, totals: { ...section.totals, expenses: fixed, unitExpenses } }];
  },
  rulesOf: () => ({ payClaims: incurCosts }),
  rolled: (_, pointsOf) => pointsOf(LIST)[0],
};
