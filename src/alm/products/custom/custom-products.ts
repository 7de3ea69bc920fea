// A user's own products. Set-up needs only their data, so their code runs where the paths do.
import { list, show } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import type { TaskContext } from '../../../core/executor.js';
import { secureOwnCode } from '../../../core/own-code.js';
import type { Stress } from '../../../core/stress.js';
import type { Steps } from '../../../core/turns.js';
import { call } from '../../../formula/call.js';
import { unitFundsOf } from '../../assets/unit-fund.js';
import type { Fund } from '../../fund/specification.js';
import { Decrements } from '../decrements.js';
import { PointChecks } from '../point-checks.js';
import { later, yearlyExpenses } from '../policy.js';
import type { CohortRules, NamedColumns, Product, RolledYear, Section, SectionPlan } from '../product.js';
import { groupPoints, summedSection } from '../summed-section.js';
import type { RunOff } from '../sums.js';
import { payContract, seePrices } from './contract.formula.generated.js';
import type { ContractState, ContractTerms } from './contract.formula.js';
import {
  type Contract,
  type ContractPayments,
  type ContractYear,
  type CustomPoint,
  type CustomProduct,
  customProductSchema,
} from './custom-product.js';

const COLUMNS = ['dying', 'lapsing', 'maturing', 'staying', 'expenses', 'paidEarly'];

interface Parameters extends Pick<CustomProduct, 'contract'> {
  readonly field: string;
  readonly unitFunds: readonly string[];
}

function noPayments(): ContractPayments {
  return { death: 0, survival: 0, surrender: 0, maturity: 0, premium: 0, reserve: 0 };
}

function check(point: CustomPoint, names: readonly string[], checks: PointChecks): void {
  const { horizon } = checks.fund;
  if (point.term > horizon)
    checks.inconsistent('term', `is ${point.term}, so the fund's horizon of ${horizon} would cut it off`);
  const own = Object.keys(point.state);
  if (own.length !== names.length || !names.every((name) => own.includes(name)))
    checks.inconsistent('state', `has ${own.join(', ')}, but the first point's has ${names.join(', ')}`);
  const odd = own.find((name) => !/^[A-Za-z]\w*$/.test(name));
  if (odd !== undefined)
    checks.inconsistent('state', `has the name ${show(odd)}, expected a letter and then letters or digits`);
  checks.expenses(point);
  checks.lapses(point);
  checks.life(point, point.term);
}

function runOffUnder(fund: Fund, { name, points, lineOfBusiness }: CustomProduct, stresses: readonly Stress[]): RunOff {
  const decrements = new Decrements(fund, name, points.length, stresses);
  const width = COLUMNS.length;
  return (index, sums, start) => {
    const point = points[index];
    const { count = 1, term, reserve, surrenderValue = reserve, premiums = 0 } = point;
    const { deaths, lapses, mass, expenseFactor, inflation } = decrements.find(point, index, term);
    let [inForce, cost] = [1 - mass, yearlyExpenses(point) * expenseFactor];
    const { totals } = sums;
    totals.reserves += reserve;
    totals.premiums += premiums;
    totals.expenses += cost;
    totals.capitalAtRisk += point.capitalAtRisk ?? 0;
    if (lineOfBusiness === 'unitLinked') {
      totals.unitPremiums += premiums;
      totals.unitExpenses += cost;
    }
    sums.add(start + width + COLUMNS.indexOf('paidEarly'), mass * surrenderValue);
    for (let year = 1, row = start + width; year <= term; year++, row += width) {
      cost *= 1 + inflation;
      const alive = inForce * (1 - deaths[year]);
      const [lapsing, maturing] = year < term ? [alive * lapses[year], 0] : [0, alive];
      const policies = [inForce - alive, lapsing, maturing, alive - lapsing - maturing];
      for (const [place, share] of policies.entries()) sums.add(row + place, count * share);
      sums.add(row + policies.length, inForce * cost);
      inForce = alive - lapsing;
    }
  };
}

function roller(fund: Fund, { name, points }: CustomProduct, { stress, priceIndex }: RolledYear, states: NamedColumns) {
  const decrements = new Decrements(fund, name, points.length, [stress]);
  return (index: number, cohort: number): CustomPoint | undefined => {
    const point = points[index];
    if (point.term === 1 || decrements.deathRates.of(point).lifetime === 1) return undefined;
    const { deaths, lapses, mass } = decrements.find(point, index, 1);
    const inForce = (1 - mass) * (1 - deaths[1]) * (1 - lapses[1]);
    const count = (point.count ?? 1) * inForce;
    return {
      ...decrements.aged(point, index, inForce, priceIndex),
      count,
      term: point.term - 1,
      state: Object.fromEntries(Object.keys(point.state).map((key) => [key, states[`own.${key}`][cohort]])),
      reserve: count * states['payments.reserve'][cohort],
      surrenderValue: count * states['payments.surrender'][cohort],
      premiums: later(point.premiums, (amount) => amount * inForce),
      capitalAtRisk: later(point.capitalAtRisk, (amount) => amount * inForce),
    };
  };
}

function* sectionOf(fund: Fund, product: CustomProduct, field: string, place: string): Steps<Section[]> {
  const { name, points, contract, lineOfBusiness: line = 'otherLife' } = product;
  const names = Object.keys(points[0].state);
  const checks = new PointChecks(fund, name, field, `${place}.points`);
  yield* checks.each(points, (point) => check(point, names, checks));
  const unitFunds = unitFundsOf(fund).map((unitFund) => unitFund.name);
  const parameters: Parameters = { contract, field: `${place}.contract`, unitFunds };
  const prefixed = (prefix: string, values: object) =>
    Object.entries(values).map(([key, value]) => [`${prefix}.${key}`, value]);
  const ones = unitFunds.map(() => 1);
  return yield* summedSection({
    plan: { line, isCredited: false, settings: {}, parameters },
    list: name,
    size: points.length,
    horizon: fund.horizon,
    grouping: yield* groupPoints(points.length, names.length, `${place}.points`, (index, key) => {
      key.set(names.map((own) => points[index].state[own]));
      return points[index].term;
    }),
    columns: COLUMNS,
    unitFunds: unitFunds.length,
    runOffUnder: (stresses) => runOffUnder(fund, product, stresses),
    fixedTerms: (_, year) => ({ year }),
    opening: (_, index) =>
      Object.fromEntries([
        ...prefixed('own', points[index].state),
        ...prefixed('payments', noPayments()),
        ...prefixed('prices', ones),
        ...prefixed('growth', ones),
      ]),
    roller: (year, states) => roller(fund, product, year, states),
  });
}

/** The contract works on copies, so that it can reach nothing else, and its answers are checked. */
function rulesOf({ parameters }: SectionPlan, context: TaskContext): CohortRules<ContractState, ContractTerms> {
  const { contract: given, field, unitFunds } = parameters as Parameters;
  const contract = (typeof given === 'function' ? given : context.resolve(given, field)) as Contract;
  if (typeof contract !== 'function')
    throw new InputError('type', `${field}.custom`, `returned ${show(contract)}, expected a function`);
  const takeBack = (into: Record<string, number>, from: Record<string, number>, what: string, year: number): void => {
    for (const key in from) {
      if (!(key in into))
        throw new InputError('unknownKey', field, `set ${what}.${key} in year ${year}, which is not a known field`);
      if (!Number.isFinite(from[key]))
        throw new InputError(
          'type',
          field,
          `set ${what}.${key} to ${show(from[key])} in year ${year}, expected a finite number`,
        );
      into[key] = from[key];
    }
  };
  const step = (
    { own = {}, payments, growth }: Omit<ContractState, 'prices'>,
    seen: Omit<ContractYear, 'growth'>,
  ): void => {
    const [state, paid, byName]: Record<string, number>[] = [{ ...own }, { ...noPayments() }, {}];
    for (const [at, name] of unitFunds.entries()) byName[name] = growth[at];
    const year = { ...seen, growth: byName };
    contract(state, paid as never, year);
    takeBack(own, state, 'state', year.year);
    takeBack(payments as never, paid, 'payments', year.year);
  };
  return {
    prepare: (state, { year }, flows, { discount, shortRate, inflation }) => [
      call(seePrices, state, flows),
      call(
        step,
        { own: state.own, payments: state.payments, growth: state.growth },
        { year, discount, shortRate, inflation },
      ),
    ],
    payClaims: payContract,
  };
}

/** The fund's `customProducts`. */
export const customProducts: Product = {
  input: { schema: () => list(customProductSchema(), 0, 100) },
  secure: (products: readonly CustomProduct[], field) =>
    products.map((product, index) => {
      const points = product.points.map((point) => structuredClone(point));
      return secureOwnCode({ ...product, points }, ['contract'], `${field}[${index}]`);
    }),
  *sectionsOf(fund, field) {
    const sections: Section[] = [];
    const products = fund.customProducts ?? [];
    for (const [index, product] of products.entries()) {
      const place = `${field}.customProducts[${index}]`;
      if (products.findIndex(({ name }) => name === product.name) < index)
        throw new InputError('inconsistent', `${place}.name`, `is '${product.name}', which the fund already uses`);
      sections.push(...(yield* sectionOf(fund, product, field, place)));
    }
    return sections;
  },
  rulesOf,
  rolled: ({ customProducts: products = [] }, pointsOf) =>
    products
      .map((product) => ({ ...product, points: pointsOf(product.name) }))
      .filter(({ points }) => points.length > 0),
};
