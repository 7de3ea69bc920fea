// The part of the study's JSON Schema that describes funds, and what stresses them and stands beside them.
import type { Holdings, InvestmentFund } from '../alm/assets/holdings.js';
import type { CombinedFunds, LifeFund, NamedFund, SavingsFund } from '../alm/fund/specification.js';
import type { FundCosts } from '../alm/products/costs/fund-costs.js';
import type { CustomProduct } from '../alm/products/custom/custom-product.js';
import type { PointSelection, Stress } from '../core/stress.js';
import type { FileOptions, ReadTripartiteTemplateOptions } from '../io/index.js';
import type { Undertaking } from '../standard-formula/undertaking.js';
import {
  ARRAY,
  all,
  anyOf,
  BOOLEAN,
  byName,
  COLUMNS,
  DATE_ORDER,
  described,
  file,
  INTEGER,
  listOf,
  NUMBER,
  OBJECT,
  only,
  type Properties,
  RECORDS,
  STRING,
  shared,
  written,
} from './schema-parts.js';
import type { Data } from './study.js';

const records = anyOf(ARRAY, shared('records'));
const numbers = anyOf(NUMBER, ARRAY);
const ownCode = described('An export of a --module', all({ custom: STRING }, { parameters: {} }));
const AGES = { enum: ['entry', 'attained'] };
const REQUIRED = ['horizon', 'allocation', 'ladderYears', 'participationRate', 'profitReserveRelease'];

const writtenWith = (key: string, others: Data = {}): Data => ({
  ...written({ [key]: ARRAY, ...others }),
  required: [key],
});
const bySex = (table: Data): Data => anyOf(table, all({ female: table, male: table }));
const plainTable = anyOf(shared('mortality'), writtenWith('deathRates'));

function lifeTable(): Data {
  const table = anyOf(plainTable, writtenWith('selectRates', { ultimate: plainTable }));
  const scale = anyOf(file({ ...COLUMNS, table: INTEGER }), writtenWith('rates'));
  return anyOf(table, all({ kind: { const: 'improvedTable' }, table, scale, baseYear: INTEGER }));
}

function holdingProperties(): Properties<Holdings> {
  const dated = { valuationDate: STRING, dateOrder: DATE_ORDER };
  const datedRecords = file({ ...RECORDS, ...dated });
  const template: Properties<Omit<ReadTripartiteTemplateOptions, keyof FileOptions>> = {
    ...dated,
    marketValue: NUMBER,
    shares: NUMBER,
    bookValue: NUMBER,
    name: STRING,
    currency: STRING,
    couponUnit: { enum: ['percent', 'one'] },
    unmapped: { enum: ['refuse', 'type2'] },
  };
  const fund: Properties<InvestmentFund> = {
    name: STRING,
    marketValue: NUMBER,
    bookValue: NUMBER,
    holdings: shared('holdings'),
  };
  const instrument = described('Its kind and its terms', { ...OBJECT, required: ['kind'] });
  return {
    bonds: anyOf(ARRAY, datedRecords),
    equities: records,
    properties: records,
    cash: NUMBER,
    deposits: records,
    funds: listOf(anyOf(only(fund, 'name', 'marketValue'), described('A Tripartite Template', file(template)))),
    derivatives: anyOf(listOf({ ...OBJECT, properties: { instrument }, required: ['instrument'] }), datedRecords),
    customAssets: listOf({ ...OBJECT, properties: { rules: ownCode }, required: ['rules'] }),
  };
}

function savingsProperties(): Properties<SavingsFund> {
  const holdings = holdingProperties();
  const corridor = { trigger: NUMBER, saturation: NUMBER, maximum: NUMBER };
  const costs: Properties<FundCosts> = {
    fixed: numbers,
    onReserves: NUMBER,
    onPremiums: NUMBER,
    onClaims: NUMBER,
    investment: NUMBER,
    shareGrowth: NUMBER,
  };
  return {
    kind: { const: 'savingsFund' },
    horizon: INTEGER,
    modelPoints: records,
    mortality: bySex(plainTable),
    valuationYear: INTEGER,
    lapseTable: anyOf(ARRAY, file({ ...COLUMNS, table: INTEGER })),
    lapseTableByAge: anyOf(writtenWith('lapseRates'), file({ ...COLUMNS, table: INTEGER, ages: AGES })),
    dynamicLapse: all(corridor, { fall: all(corridor) }),
    competitorRate: OBJECT,
    lastCreditedRate: NUMBER,
    expenseInflation: NUMBER,
    expensesFollowInflation: BOOLEAN,
    costs: only(costs),
    assets: only({ ...holdings, ladder: OBJECT }),
    shareholderAssets: shared('holdings'),
    allocation: only({ equity: numbers, property: numbers, cash: numbers }, 'equity'),
    ladderYears: INTEGER,
    reinvestment: anyOf({ const: 'current' }, ARRAY),
    currency: STRING,
    singleBond: OBJECT,
    participationRate: NUMBER,
    profitReserveRelease: NUMBER,
    crediting: { enum: ['share', 'target'] },
    profitSharingReserve: numbers,
    profitReserveYears: INTEGER,
    legalMinimum: OBJECT,
    capitalisationReserve: NUMBER,
    capitalisationTaxRate: NUMBER,
    latentLossProvision: NUMBER,
    marginPaidAt: { enum: ['market', 'book'] },
    management: described('Each rule is { "custom": name, "parameters": ... }, exported by a --module', OBJECT),
  };
}

function lifeProperties(): Properties<LifeFund> {
  const product: Properties<CustomProduct> = {
    name: STRING,
    lineOfBusiness: { enum: ['unitLinked', 'otherLife', 'health'] },
    contract: ownCode,
    points: records,
  };
  const mortality = bySex(shared('lifeTable'));
  return {
    ...savingsProperties(),
    kind: { const: 'lifeFund' },
    multiSupport: records,
    unitLinked: records,
    annuities: records,
    protection: records,
    givenLiabilities: records,
    customProducts: listOf(only(product, 'name', 'contract', 'points')),
    reinsurance: records,
    mortality,
    mortalityTables: described('By the name that points give, or that of a list such as annuities', byName(mortality)),
    unitFunds: records,
    expenseTiming: { enum: ['arrears', 'advance'] },
  };
}

export function fundDefinitions(): Data {
  return {
    records: file(RECORDS),
    holdings: only(holdingProperties()),
    mortality: file({
      ...COLUMNS,
      years: { enum: ['birth', 'calendar'] },
      closed: BOOLEAN,
      table: INTEGER,
      values: { enum: ['qx', 'lx'] },
      selectAges: AGES,
    }),
    lifeTable: lifeTable(),
    savingsFund: only(savingsProperties(), 'modelPoints', ...REQUIRED),
    lifeFund: only(lifeProperties(), 'kind', ...REQUIRED),
  };
}

export function fundSchema(): Data {
  const single = [shared('savingsFund'), shared('lifeFund')];
  const named: Properties<NamedFund> = {
    name: STRING,
    fund: anyOf(...single),
    ringFenced: BOOLEAN,
    futureTransfers: NUMBER,
  };
  const combined: Properties<CombinedFunds> = {
    kind: { const: 'combinedFunds' },
    funds: listOf(only(named, 'name', 'fund')),
  };
  return anyOf(...single, all(combined));
}

/** Only the fields that refer to a fund's lists. The library checks the others. */
export function stressSchema(): Data {
  const selection: Properties<PointSelection> = { fund: STRING, list: STRING, indices: listOf(INTEGER) };
  const properties: Partial<Properties<Stress>> = {
    unitBonds: described("One for each of the fund's unitFunds", listOf(NUMBER)),
    lapses: { ...OBJECT, properties: { discontinuance: { enum: ['surrender', 'paidUp'] } } },
    modelPoints: listOf(INTEGER),
    points: described('The points that life stresses touch', listOf(only(selection, 'list'))),
  };
  return { ...OBJECT, properties };
}

export function undertakingSchema(): Data {
  const properties: Properties<Undertaking> = {
    charges: OBJECT,
    otherAssets: NUMBER,
    intangibleAssets: NUMBER,
    otherLiabilities: NUMBER,
    tiers: OBJECT,
    surplusFundsShare: NUMBER,
    deferredTax: OBJECT,
    absoluteFloor: NUMBER,
    capitalAtRisk: NUMBER,
    nonLifeMinimumCapital: NUMBER,
    foreseeableDividends: NUMBER,
    transitional: anyOf(all({ deduction: NUMBER }), all({ initial: NUMBER, year: INTEGER })),
  };
  return only(properties);
}
