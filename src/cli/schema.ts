// The study's JSON Schema, for editors. It gives names and types, and leaves ranges to the library's checks.
// Keys are typed by the library's own interfaces, so a field added there and not here fails the type check.
import type { G2PlusPlus, Heston, MarketModel, SquareRootIntensity } from '../models/index.js';
import type { ReportBasis } from '../report/index.js';
import { UNIT_SIZES } from '../report/money.js';
import { CALCULATIONS, monitorKeys, type StudyPart } from './calculations.js';
import { closingParts } from './closing-schema.js';
import { fundDefinitions, fundSchema, stressSchema, undertakingSchema } from './fund-schema.js';
import { RULE_SETS } from './inputs.js';
import {
  ARRAY,
  all,
  anyOf,
  BOOLEAN,
  byName,
  COLUMNS,
  COMPOUNDING,
  DATE_ORDER,
  described,
  FILE,
  file,
  INTEGER,
  NUMBER,
  OBJECT,
  only,
  type Properties,
  STRING,
  shared,
  written,
} from './schema-parts.js';
import { type Data, RUN_OPTIONS, STUDY_FORMAT } from './study.js';

function curve(): Data {
  const kinds = [
    'smithWilson',
    'eu2027Curve',
    'eiopa2027Curve',
    'zeroCurve',
    'vasicekCurve',
    'publishedCurve',
    'adjustedCurve',
    'stressedCurve',
  ];
  const [basic, rates] = [shared('curve'), anyOf(ARRAY, file(COLUMNS))];
  const eiopa = {
    kind: { const: 'eiopaWorkbook' },
    file: FILE.file,
    currency: STRING,
    withVolatilityAdjustment: BOOLEAN,
  };
  const zero = { kind: { const: 'zeroCurve' }, ...FILE, ...COLUMNS, compounding: COMPOUNDING, extrapolation: STRING };
  return anyOf(
    { ...written({ kind: { enum: kinds }, rates, basic, base: basic }), required: ['kind'] },
    only(zero, 'kind', 'file'),
    only(eiopa, 'kind', 'file', 'currency'),
  );
}

const FIT = {
  fixed: described('Parameters to hold, by name', { ...OBJECT, additionalProperties: NUMBER }),
  periodStarts: described('Fits a volatility for each of these periods', ARRAY),
};

function quoteFile(options: Data, ...required: string[]): Data {
  const ranges = described('By term, the least and the greatest to keep, such as { "expiry": [1, 30] }', OBJECT);
  const common = { ...FILE, ...COLUMNS, ranges, valuationDate: STRING, dateOrder: DATE_ORDER };
  return described('Quotes to fit the model to', only({ ...common, ...options }, 'file', ...required));
}

const pairOf = (items: Data): Data => ({ ...ARRAY, items, minItems: 2, maxItems: 2 });

function rateModel(): Data {
  const [curve, volatility] = [shared('curve'), shared('volatility')];
  const kind = { enum: ['vasicekPlusPlus', 'hullWhite'] };
  const shortRate = { initialRate: NUMBER, longTermMean: NUMBER, drift: STRING };
  const quoting = { convention: { enum: ['normal', 'lognormal'] }, shift: NUMBER, paymentsPerYear: INTEGER };
  const quotes = { swaptions: quoteFile(quoting), caps: quoteFile(quoting, 'paymentsPerYear') };
  const fittedTo = (needed: keyof typeof quotes): Data =>
    all(
      { kind: { enum: [...kind.enum, 'g2PlusPlus'] }, curve, [needed]: quotes[needed] },
      { ...quotes, ...FIT, ...shortRate, meanReversion: NUMBER, volatility: NUMBER },
    );
  const twoFactors: Properties<G2PlusPlus> = {
    kind: { const: 'g2PlusPlus' },
    curve,
    meanReversions: pairOf(NUMBER),
    volatilities: pairOf(volatility),
    correlation: NUMBER,
  };
  return anyOf(
    all({ kind, curve, meanReversion: NUMBER, volatility }, shortRate),
    all(twoFactors),
    fittedTo('swaptions'),
    fittedTo('caps'),
  );
}

function indexModel(): Data {
  const heston: Properties<Omit<Heston, 'subSteps'>> = {
    kind: { const: 'heston' },
    initialVariance: NUMBER,
    longTermVariance: NUMBER,
    meanReversion: NUMBER,
    varianceVolatility: NUMBER,
    correlation: NUMBER,
  };
  const options = quoteFile({ spot: NUMBER, dividendYield: NUMBER }, 'dividendYield');
  return anyOf(
    all({ volatility: shared('volatility') }, { kind: { const: 'blackScholes' } }),
    all(heston, { subSteps: INTEGER }),
    all({ options }, { kind: { enum: ['blackScholes', 'heston'] }, subSteps: INTEGER, ...FIT }),
  );
}

function creditModel(): Data {
  const kind = { const: 'squareRootIntensity' };
  const parameters: Properties<Omit<SquareRootIntensity, 'kind'>> = {
    initialIntensity: NUMBER,
    longTermIntensity: NUMBER,
    meanReversion: NUMBER,
    volatility: NUMBER,
    recovery: NUMBER,
  };
  return anyOf(
    all(parameters, { kind }),
    all({ spreads: quoteFile({}), recovery: NUMBER }, { kind, fixed: FIT.fixed }),
  );
}

function market(): Data {
  const [index, credit] = [shared('index'), shared('credit')];
  const swaps = anyOf(all({ maturities: ARRAY, rates: ARRAY }), quoteFile({}));
  const model: Properties<MarketModel> = {
    kind: { const: 'marketModel' },
    rates: rateModel(),
    equity: index,
    correlation: NUMBER,
    property: index,
    propertyCorrelations: only({ equity: NUMBER, rates: NUMBER }, 'equity', 'rates'),
    riskPremia: only({ equity: NUMBER, rates: NUMBER, property: NUMBER, further: byName(NUMBER) }),
    indices: described('More equity indices, by name', byName(index)),
    equityClasses: described('By class of equity, the name of the index that it follows', byName(STRING)),
    credit: only({ sovereign: credit, corporate: credit }),
    inflation: all({ swaps, meanReversion: NUMBER, volatility: NUMBER }, { kind: { const: 'gaussianInflation' } }),
    correlations: described('By the names of two shocks', byName(byName(NUMBER))),
  };
  const imported = { kind: { const: 'importedMarket' }, scenarios: OBJECT, acceptFailedTest: BOOLEAN };
  return anyOf(only(model, 'rates', 'equity', 'correlation'), only(imported, 'kind', 'scenarios'));
}

function reportSchema(): Data {
  const figures = all({ eligibleOwnFunds: NUMBER, scr: NUMBER }, { valuationDate: STRING });
  const report: Properties<Omit<ReportBasis, 'scenarioReport'>> = {
    currency: described("Such as EUR. By default the fund's", STRING),
    unit: { enum: Object.keys(UNIT_SIZES) },
    limits: described('As decimals: 1.5 is 150%', only({ scrRatio: NUMBER, mcrRatio: NUMBER })),
    priorClosing: described(
      "The last closing's JSON output, or its figures",
      anyOf(only({ file: FILE.file }, 'file'), figures),
    ),
  };
  return described('How text and HTML state the result. It changes no figure', only(report));
}

export function studySchemaText(): string {
  const name = { enum: Object.keys(RULE_SETS) };
  const rules = anyOf(
    name,
    only({ name, changes: OBJECT }, 'name'),
    only({ inForce: STRING, changes: OBJECT }, 'inForce'),
  );
  const parts: Record<StudyPart, Data> = {
    market: market(),
    fund: fundSchema(),
    stress: described('Applied today, before the calculation', stressSchema()),
    volatilityAdjustment: described(
      "EIOPA's risk-corrected spreads, for the undertaking's own adjustment under the rules of 2027",
      all(
        { riskCorrectedSpread: NUMBER },
        {
          country: all({ riskCorrectedSpread: NUMBER, debtToAssets: NUMBER }),
          ownRiskCorrectedSpread: NUMBER,
          options: OBJECT,
        },
      ),
    ),
    rules,
    symmetricAdjustment: described("EIOPA's figure for the month, as a decimal", NUMBER),
    undertaking: described(
      'What the fund does not hold: other charges, assets, liabilities and tax',
      undertakingSchema(),
    ),
    riskMargin: OBJECT,
    ...closingParts(rules),
    history: described('Dated series by name, for a monitor or a risk model', {
      ...OBJECT,
      additionalProperties: anyOf(file({ ...COLUMNS, dateOrder: DATE_ORDER, repeatedDates: STRING }), written()),
    }),
    riskModel: described(
      'The file that fitRiskModel wrote, or the factors with their correlation or their scenarios',
      anyOf(only({ file: FILE.file }, 'file'), written()),
    ),
    monitor: described(
      'What calibrateMonitor needs besides',
      only(Object.fromEntries(monitorKeys().map((key) => [key, {}]))),
    ),
  };
  const options = { ...OBJECT, properties: Object.fromEntries(RUN_OPTIONS.map((key) => [key, false])) };
  const calculations = Object.entries(CALCULATIONS).map(([key, { summary }]) => [
    key,
    described(`For ${summary}`, options),
  ]);
  const study = {
    $schema: STRING,
    formatVersion: { const: STUDY_FORMAT },
    title: STRING,
    valuationDate: described('Such as 2025-12-31. The curve and the rules must be of this date', STRING),
    report: reportSchema(),
    calculation: described('What run does, unless --calculation names another', { enum: Object.keys(CALCULATIONS) }),
    seed: anyOf(NUMBER, STRING),
    options: described("Each calculation's own options", only(Object.fromEntries(calculations))),
    ...parts,
  };
  const schema = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A solvency-kit study',
    ...only(study, 'formatVersion'),
    definitions: {
      curve: curve(),
      ...fundDefinitions(),
      volatility: anyOf(NUMBER, all({ starts: ARRAY, values: ARRAY })),
      index: indexModel(),
      credit: creditModel(),
    },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
