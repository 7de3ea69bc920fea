// A study's models that name files of quotes in place of their parameters.
import { checkArgument, decimal, oneOf } from '../core/checks.js';
import { InputError, renamed } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { checkCurve } from '../curves/curve.js';
import * as io from '../io/index.js';
import { type AnyCalibration, fitDoubts, fitSummary } from '../models/calibration/fit-summary.js';
import * as models from '../models/index.js';
import { SECOND_RATE_FACTOR, varianceShock } from '../models/market-shocks.js';
import { checkRateModel } from '../models/rate-model.js';
import { formatNumber } from '../report/wording.js';
import type { Sources } from './sources.js';
import { type Data, record } from './study.js';
import { say } from './terminal.js';

type Reader = (bytes: Uint8Array, options: never) => io.QuoteFile<unknown>;

/** A model of the study, with where it stands. */
interface Part {
  readonly name: string;
  readonly field: string;
  readonly model: Data;
  readonly sources: Sources;
}

/** These shape a model's paths and none of its prices, so they pass by its fit. */
const SIMULATION_FIELDS = ['drift', 'initialRate', 'longTermMean', 'subSteps'];

/** Reads the files under these keys, and fits the model. `known` holds the readers' options that the study gives elsewhere. */
function fitted(
  { name, field, model, sources }: Part,
  readers: Readonly<Record<string, Reader>>,
  known: Data,
  calibrate: (input: Data) => AnyCalibration,
): object {
  const files = Object.keys(readers)
    .filter((key) => key in model)
    .map((key) => {
      const within = `${field}.${key}`;
      if (typeof model[key] === 'string') {
        throw new InputError('type', within, `is a string. To read a file, write { "file": "${model[key]}" }`);
      }
      const given = sources.dated(checkArgument(record(), model[key], within), within);
      const twice = Object.keys(known).find((option) => option in given);
      if (twice) throw new InputError('unknownKey', `${within}.${twice}`, 'is not a known field: the market gives it');
      return { within, quotes: sources.read({ ...given, ...known }, within, readers[key]).quotes };
    });
  const kept = Object.entries(model).filter(([key]) => SIMULATION_FIELDS.includes(key));
  const rest = Object.entries(model).filter(
    ([key]) => !['kind', ...SIMULATION_FIELDS, ...Object.keys(readers)].includes(key),
  );
  const stray = rest.find(([key]) => ['quotes', 'model', 'rates', 'correlation'].includes(key));
  const remedy = 'is not a known field beside quotes. To hold a parameter, write "fixed": { "name": value }';
  if (stray) throw new InputError('unknownKey', `${field}.${stray[0]}`, remedy);
  const places = files.flatMap(({ within, quotes }) => quotes.map((_, i) => `${within}[${i}]`));
  let fit: AnyCalibration;
  try {
    fit = calibrate({ ...Object.fromEntries(rest), quotes: files.flatMap(({ quotes }) => quotes) });
  } catch (error) {
    const isStray = error instanceof InputError && error.code === 'unknownKey' && Object.hasOwn(model, error.field);
    if (isStray) throw new InputError('unknownKey', `${field}.${error.field}`, remedy);
    const placeOf = (inner: string): string =>
      inner.startsWith('quotes')
        ? inner.replace(/^quotes(?:\[(\d+)\])?/, (_, i) => places[i] ?? files[0].within)
        : `${field}.${inner}`;
    throw sources.locate(renamed(error, placeOf));
  }
  const { quotes, quotedAs, rootMeanSquareError } = fitSummary(name, fit);
  const error = formatNumber(Number(rootMeanSquareError.toFixed(12)), 3);
  say(`note: ${field} fits ${quotes} quotes, with a root mean square error of ${error} in the ${quotedAs}`);
  for (const doubt of fitDoubts(name, fit)) sources.warn(doubt);
  sources.calibrations.set(name, fit);
  return { ...fit.model, ...Object.fromEntries(kept) };
}

function rates(part: Part): unknown {
  const { field, model } = part;
  if (!('swaptions' in model || 'caps' in model)) return model;
  const kind = checkArgument(oneOf('hullWhite', 'vasicekPlusPlus', 'g2PlusPlus'), model.kind, `${field}.kind`);
  const curve = checkCurve(model.curve, `${field}.curve`);
  return fitted(part, { swaptions: io.readSwaptionQuotes, caps: io.readCapQuotes }, { curve }, (input) =>
    models.calibrateRateModel({ ...input, curve, model: kind } as never),
  );
}

/** The correlation with the short rate that the options are priced under, and where the study has it. */
function correlationWithRates(market: Data, name: string, field: string): [value: number, field: string] {
  const pairs = (market.correlations ?? {}) as Record<string, Data | undefined>;
  const stated = (first: string, second: string): unknown => pairs[first]?.[second] ?? pairs[second]?.[first];
  const variance = varianceShock(name);
  const isTied = stated(variance, 'rates') || stated(variance, SECOND_RATE_FACTOR);
  const [value, path] =
    name === 'equity'
      ? [market.correlation, 'correlation']
      : name === 'property'
        ? [(market.propertyCorrelations as Data | undefined)?.rates, 'propertyCorrelations.rates']
        : [stated(name, 'rates') ?? 0, `correlations.${name}.rates`];
  const second = stated(name, SECOND_RATE_FACTOR);
  if (isTied || (second !== undefined && (second !== 0 || value !== 0))) {
    const problem = `ties ${name} to rates otherwise than through the short rate, which its fit to quotes cannot allow for`;
    throw new InputError('inconsistent', `${field}.correlations`, problem);
  }
  return [checkArgument(decimal(-1, 1), value, `${field}.${path}`), `${field}.${path}`];
}

function index(part: Part, market: Data, marketField: string): unknown {
  const { name, field, model } = part;
  if (!('options' in model)) return model;
  const kind = checkArgument(oneOf('blackScholes', 'heston'), model.kind ?? 'blackScholes', `${field}.kind`);
  const known = name === 'equity' || name === 'property' ? { index: name } : { index: 'equity', name };
  const [correlation, correlationField] = correlationWithRates(market, name, marketField);
  const rates = checkRateModel(market.rates, `${marketField}.rates`);
  const calibrate = (input: Data) => models.calibrateIndexModel({ ...input, rates, correlation, model: kind } as never);
  try {
    return fitted(part, { options: io.readIndexOptionQuotes }, known, calibrate);
  } catch (error) {
    throw renamed(error, (inner) =>
      inner === `${field}.correlation` && !('correlation' in model) ? correlationField : inner,
    );
  }
}

function credit(part: Part): unknown {
  const { field, model } = part;
  if (!('spreads' in model)) return model;
  checkArgument(oneOf('squareRootIntensity'), model.kind ?? 'squareRootIntensity', `${field}.kind`);
  const recovery = checkArgument(decimal(0, 1), model.recovery, `${field}.recovery`);
  return fitted(part, { spreads: io.readCreditSpreads }, { recovery }, models.calibrateCreditModel as never);
}

function inflation(part: Part): unknown {
  const { field, model } = part;
  if (typeof model.swaps !== 'string' && !(isRecord(model.swaps) && 'file' in model.swaps)) return model;
  checkArgument(oneOf('gaussianInflation'), model.kind ?? 'gaussianInflation', `${field}.kind`);
  return fitted(part, { swaps: io.readInflationSwaps }, {}, models.calibrateInflationModel as never);
}

/** The market with each such model fitted. Rates come first, since the indices' options are priced under them. */
export function withFittedModels(given: Data, field: string, sources: Sources): Data {
  const market: Record<string, unknown> = { ...given };
  type Fit = (part: Part, market: Data, field: string) => unknown;
  const resolve = (fit: Fit, name: string, model: unknown, path: string): unknown =>
    isRecord(model) ? fit({ name, field: `${field}.${path}`, model, sources }, market, field) : model;
  for (const [name, fit] of Object.entries<Fit>({ rates, equity: index, property: index, inflation })) {
    if (name in market) market[name] = resolve(fit, name, market[name], name);
  }
  for (const [group, fit] of Object.entries<Fit>({ indices: index, credit })) {
    const members = market[group];
    if (!isRecord(members)) continue;
    const entries = Object.entries(members).map(([name, model]) => [
      name,
      resolve(fit, name, model, `${group}.${name}`),
    ]);
    market[group] = Object.fromEntries(entries);
  }
  return market;
}
