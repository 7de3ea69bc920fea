// Multi-support contracts: savings with a euro part and a unit part.
import type { Stress } from '../../../core/stress.js';
import type { Steps } from '../../../core/turns.js';
import { shareOf, sumOf } from '../../../formula/arithmetic.formula.js';
import { unitFundsOf } from '../../assets/unit-fund.js';
import type { Fund } from '../../fund/specification.js';
import { paidOutEarly } from '../cut-off.js';
import { Decrements } from '../decrements.js';
import { PointChecks } from '../point-checks.js';
import { surrenderChargeIn, yearlyExpenses } from '../policy.js';
import type { NamedColumns, Product, RolledYear, Section } from '../product.js';
import { POINT_KEY, writePointKey } from '../savings/cohort-key.js';
import { EXIT_RATES, writeExitRates } from '../savings/exit-rates.js';
import { netGuarantee } from '../savings/model-point.js';
import { rollSavings } from '../savings/roll-points.js';
import { lapseSettingsOf } from '../savings/savings.js';
import { checkSavingsPoint } from '../savings/savings-checks.js';
import { groupPoints, summedSection } from '../summed-section.js';
import type { RunOff } from '../sums.js';
import { accountOf, byUnitFund, checkMix, mixFinder, roughVolatility } from '../unit-linked/mix.js';
import { closeBothParts, creditEuros, payBothParts, stayingInEuros } from './multi-support.formula.generated.js';
import { type MultiSupportPoint, multiSupportFields } from './multi-support-point.js';

const LIST = 'multiSupport';

type Points = readonly MultiSupportPoint[];

function columnNames() {
  return [
    ...EXIT_RATES,
    ...([
      'opening',
      'staying',
      'maturing',
      'lapseScale',
      'allStaying',
      'expenses',
      'massCharges',
      'euroLeaving',
    ] as const),
    ...([
      'premiums',
      'netPremiums',
      'premiumCommissions',
      'unitPremiums',
      'netUnitPremiums',
      'unitPremiumCommissions',
    ] as const),
    ...(['unitOpening', 'unitStaying', 'unitPaid', 'unitChargedStaying', 'unitCommissions'] as const),
    ...(['unitsLeaving', 'unitsPaidEarly'] as const),
  ];
}

function lastYearOf({ horizon }: Fund, { term = horizon }: MultiSupportPoint): number {
  return Math.min(term, horizon);
}

/** The share of a point's expenses that its units bear today. */
function unitShare({ reserve, account, unitPremiumShare = 0 }: MultiSupportPoint): number {
  return reserve + account > 0 ? account / (reserve + account) : unitPremiumShare;
}

/** Year 0 has today's reserve in `opening`, its dynamic lapses in `lapsing` over `allStaying`, and the two lists by unit fund. */
function runOffUnder(fund: Fund, points: Points, stresses: readonly Stress[]): RunOff {
  const decrements = new Decrements(fund, LIST, points.length, stresses);
  const [names, mixOf, funds] = [columnNames(), mixFinder(fund), unitFundsOf(fund).length];
  const at = Object.fromEntries(names.map((name, place) => [name, place])) as Record<(typeof names)[number], number>;
  const [width, exits] = [names.length + 2 * funds, new Float64Array(EXIT_RATES.length)];
  return (index, sums, start) => {
    const point = points[index];
    const lastYear = lastYearOf(fund, point);
    const {
      reserve,
      account,
      fee = 0,
      commission = 0,
      switchToUnits = 0,
      switchToEuro = 0,
      unitPremiumShare = 0,
    } = point;
    const { premium: asked = 0, premiumYears = lastYear, premiumLoading = 0, premiumCommission = 0 } = point;
    const { deaths, lapses, mass, withdrawals, inflation, lapseFactor, paidUp } = decrements.find(
      point,
      index,
      lastYear,
    );
    const premium = premiumYears > 0 ? asked * (1 - paidUp) : 0;
    const [shares, onUnits, size] = [mixOf(point), unitShare(point), reserve + account + asked];
    let cost = yearlyExpenses(point) * decrements.expenseFactor;
    const { totals } = sums;
    totals.reserves += reserve;
    totals.premiums += premium;
    totals.unitPremiums += premium * unitPremiumShare;
    totals.expenses += cost;
    totals.unitExpenses += cost * onUnits;
    sums.add(start + at.opening, reserve);
    sums.add(start + at.allStaying, size);
    sums.add(start + at.lapsing, size * (point.dynamicLapseRate ?? 0));
    for (let own = 0; own < funds; own++) {
      totals.units[own] += account * shares[own];
      sums.add(start + names.length + own, account * shares[own]);
      sums.add(start + names.length + funds + own, size * shares[own]);
    }
    sums.add(start + width + at.euroLeaving, mass * reserve);
    sums.add(start + width + at.massCharges, mass * reserve * surrenderChargeIn(point, 1));
    sums.add(start + width + at.unitsLeaving, mass * account);
    sums.add(start + width + at.unitsPaidEarly, mass * account * (1 - surrenderChargeIn(point, 1)));

    let inForce = 1 - mass;
    let euros = reserve * inForce;
    let units = account * inForce;
    for (let year = 1, row = start + width; year <= lastYear; year++, row += width) {
      const survival = (1 - deaths[year]) * (1 - lapses[year]);
      const kept = survival * (1 - withdrawals);
      const stays = year < lastYear;
      const afterFee = units * (1 - fee);
      writeExitRates(point, decrements, year, stays, exits);
      cost *= 1 + inflation;
      sums.add(row + at.expenses, inForce * cost);
      sums.add(row + at.opening, euros);
      sums.add(row + at.charged, euros * exits[1]);
      sums.add(row + at.reserveCommission, euros * exits[3]);
      sums.add(row + at.unitOpening, units);
      sums.add(row + at.unitCommissions, units * commission);
      if (!stays) {
        sums.add(row + at.maturing, euros * kept);
        sums.add(row + at.unitPaid, afterFee * (year < fund.horizon ? 1 - exits[1] : 1));
        return;
      }
      const weight = euros + units + inForce * asked;
      sums.add(row + at.lapsing, weight * exits[0]);
      sums.add(row + at.lapseScale, weight * lapseFactor * (1 - withdrawals));
      sums.add(row + at.allStaying, weight * kept);
      sums.add(row + at.staying, euros * kept);
      sums.add(row + at.chargedStaying, euros * exits[2]);
      sums.add(row + at.unitStaying, afterFee * kept);
      sums.add(row + at.unitPaid, afterFee * (1 - kept - exits[1]));
      sums.add(row + at.unitChargedStaying, afterFee * exits[2]);
      inForce *= survival;
      const credited = euros * kept * (1 + netGuarantee(point, year));
      const invested = afterFee * kept;
      const switched = credited * switchToUnits - invested * switchToEuro;
      euros = credited - switched;
      units = invested + switched;
      if (year > premiumYears || premium === 0) continue;
      const inEuros = inForce * premium * (1 - unitPremiumShare);
      const inUnits = inForce * premium * unitPremiumShare;
      sums.add(row + at.premiums, inEuros);
      sums.add(row + at.netPremiums, inEuros * (1 - premiumLoading));
      sums.add(row + at.premiumCommissions, inEuros * premiumCommission);
      sums.add(row + at.unitPremiums, inUnits);
      sums.add(row + at.netUnitPremiums, inUnits * (1 - premiumLoading));
      sums.add(row + at.unitPremiumCommissions, inUnits * premiumCommission);
      euros += inEuros * (1 - premiumLoading);
      units += inUnits * (1 - premiumLoading);
    }
  };
}

function openingOf(fund: Fund, today: Readonly<Record<string, number>>): Record<string, number> {
  const { opening: reserve, lapsing, allStaying: size } = today;
  const byFund = unitFundsOf(fund).flatMap((_, at) => [
    [`units.${at}`, today[`openingUnits.${at}`]],
    [`mix.${at}`, shareOf(today[`openingMix.${at}`], size)],
  ]);
  const savings = {
    reserve,
    guaranteedReserve: reserve,
    creditedRate: 0,
    dynamicLapse: shareOf(lapsing, size),
    persistence: 1,
  };
  return { ...savings, arriving: 0, ...Object.fromEntries(byFund) };
}

function roller(fund: Fund, points: Points, year: RolledYear, states: NamedColumns) {
  const decrements = new Decrements(fund, LIST, points.length, [year.stress]);
  const mixOf = mixFinder(fund);
  return (index: number, cohort: number): MultiSupportPoint | undefined => {
    const rolled = rollSavings(points[index], index, decrements.find(points[index], index, 1), year, states, cohort);
    if (!rolled) return undefined;
    const { point, kept, invested } = rolled;
    const { fee = 0, switchToUnits = 0, switchToEuro = 0, unitPremiumShare = 0 } = point;
    const shares = Array.from(mixOf(point));
    const staying = shares.map((share, at) => kept * point.account * (1 - fee) * share * year.unitPrices[at]);
    const bought =
      kept * point.reserve * switchToUnits * (1 + netGuarantee(points[index], 1)) + invested * unitPremiumShare;
    const credited = kept * point.reserve * (1 - switchToUnits) * (1 + states.creditedRate[cohort]);
    const held = sumOf(staying);
    return {
      ...point,
      reserve: credited + switchToEuro * held + invested * (1 - unitPremiumShare),
      ...accountOf(
        fund,
        point,
        staying.map((value, at) => value * (1 - switchToEuro) + bought * (held > 0 ? value / held : shares[at])),
      ),
    };
  };
}

/** Units of very different risk would be pulled apart by any path, so they do not share a cohort. */
const VOLATILITY_BAND = 0.07;

function* sectionsOf(fund: Fund, field: string): Steps<Section[]> {
  const points = fund.multiSupport ?? [];
  const checks = new PointChecks(fund, LIST, field);
  yield* checks.each(points, (point) => {
    checkSavingsPoint(point, checks);
    checkMix(point, checks);
  });
  const [funds, mixOf] = [unitFundsOf(fund), mixFinder(fund)];
  const grouping = yield* groupPoints(points.length, POINT_KEY + 3, `${field}.${LIST}`, (index, key) => {
    const point = points[index];
    writePointKey(point, fund, key);
    key[POINT_KEY] = point.switchToUnits ?? 0;
    key[POINT_KEY + 1] = point.switchToEuro ?? 0;
    key[POINT_KEY + 2] = Math.floor(roughVolatility(funds, mixOf(point)) / VOLATILITY_BAND);
    return lastYearOf(fund, point);
  });
  const left = yield* paidOutEarly(
    fund,
    LIST,
    points,
    ({ reserve, account, premium = 0 }) => reserve + account + premium,
  );
  const cutOff =
    left &&
    `${field}.horizon, ${fund.horizon}, cuts off the guarantees, fees and expenses of ${LIST} while ${left} of the accounts are in force. Lengthen it.`;
  return yield* summedSection({
    plan: { line: 'withProfit', isCredited: true, settings: lapseSettingsOf(fund), cutOff },
    list: LIST,
    size: points.length,
    horizon: fund.horizon,
    grouping,
    columns: [...columnNames(), ...byUnitFund(fund, 'openingUnits'), ...byUnitFund(fund, 'openingMix')],
    unitFunds: funds.length,
    splits: true,
    runOffUnder: (stresses) => runOffUnder(fund, points, stresses),
    fixedTerms(index, year) {
      const { reserveLoading: loading = 0, switchToUnits = 0, switchToEuro = 0 } = points[index];
      return { guarantee: netGuarantee(points[index], year), loading, switchToUnits, switchToEuro };
    },
    opening: (today) => openingOf(fund, today),
    roller: (year, states) => roller(fund, points, year, states),
  });
}

/** The fund's `multiSupport`. */
export const multiSupport: Product = {
  input: { pointFields: multiSupportFields },
  sectionsOf,
  rulesOf: () => ({
    payClaims: payBothParts,
    close: closeBothParts,
    credit: creditEuros,
    stayingShare: stayingInEuros,
  }),
};
