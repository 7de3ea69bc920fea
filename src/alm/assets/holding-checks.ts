import { checkArgument, decimal, fields, list, nested, numberIn, optional, parse, text } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import { secureOwnCode } from '../../core/own-code.js';
import { checkRecords } from '../../core/records.js';
import { inSlices, type Steps } from '../../core/turns.js';
import { checkAnyInstrument } from '../../models/pricing/instruments.js';
import { amountSchema } from '../products/policy.js';
import { type CustomAsset, customAssetSchema } from './custom/custom-asset.js';
import { type DerivativeLine, derivativeSchema } from './derivatives/derivative-line.js';
import type { FundHoldings, InvestmentFund } from './holdings.js';
import { type AssetLine, type BondLine, bondFields, depositFields, equityFields, propertyFields } from './lines.js';
import { listedValueOf, lookThrough } from './look-through.js';

const MOST_LINES = 100_000;
const DEEPEST_FUND = 8;

/** The fields of each long list's lines. */
const LINE_FIELDS = { bonds: bondFields, equities: equityFields, properties: propertyFields, deposits: depositFields };

function holdingFields() {
  const lines = Object.entries(LINE_FIELDS).map(([name, shapeOf]) => [
    name,
    optional(list(fields(shapeOf()), 0, MOST_LINES)),
  ]);
  const fund = fields({
    name: text(),
    marketValue: amountSchema(),
    bookValue: optional(amountSchema()),
    holdings: optional(nested('holdings')),
  });
  return {
    ...(Object.fromEntries(lines) as object),
    cash: optional(numberIn(-1e18, 1e18)),
    funds: optional(list(fund, 0, 10_000)),
    derivatives: optional(list(derivativeSchema(), 0, 2000)),
    customAssets: optional(list(customAssetSchema(), 0, 100)),
  };
}

function plainSchema() {
  return fields(holdingFields());
}

function withLadderSchema() {
  const ladder = fields({
    nominal: amountSchema(),
    bookValue: numberIn(-1e18, 1e18),
    couponRates: list(decimal(-0.5, 1)),
  });
  return fields({ ...holdingFields(), ladder: optional(ladder) });
}

/** Each is a field, whether it may be given, and why not. */
type Needs<Line> = readonly (readonly [keyof Line & string, boolean, string])[];

function requireWhere<Line extends object>(line: Line, field: () => string, needs: Needs<Line>): void {
  for (const [key, holds, problem] of needs)
    if (!holds && line[key] !== undefined)
      throw new InputError('inconsistent', `${field()}.${key}`, `is given, but ${problem}`);
}

function checkLine(line: Partial<BondLine> & Pick<AssetLine, 'marketValue'>, field: () => string): void {
  const { couponType, callYears, maturity = 0 } = line;
  requireWhere(line, field, [
    ['hedgedShare', line.currency !== undefined, 'the line has no currency'],
    ['issuerGroup', !line.isDiversified, 'isDiversified is true'],
    ['gearing', couponType === 'floating', "couponType is not 'floating'"],
    ['currentCouponRate', couponType === 'floating', "couponType is not 'floating'"],
    ['indexRatio', couponType === 'inflationLinked', "couponType is not 'inflationLinked'"],
    ['callPrice', callYears !== undefined, 'callYears is not'],
    ['callYears', (callYears ?? 0) <= maturity, 'the bond matures before then'],
  ]);
}

function checkDerivative(given: DerivativeLine, field: string): DerivativeLine {
  const instrument = checkAnyInstrument(given.instrument, `${field}.instrument`);
  const { kind } = instrument;
  const isRunning = 'start' in instrument && instrument.start === 0;
  requireWhere(given, () => field, [
    ['currentRate', isRunning, 'the instrument is not a swap, cap or floor with a start of 0'],
    [
      'indexRatio',
      kind === 'inflationSwap' && given.elapsedYears !== undefined,
      'it needs an inflation swap and elapsedYears',
    ],
    ['elapsedYears', given.indexRatio !== undefined, 'indexRatio is not'],
    ['issuerCreditStep', kind === 'creditBond', 'the instrument is not a credit bond'],
    ['counterparty', given.creditStep !== undefined, 'creditStep is not'],
    ['creditStep', given.counterparty !== undefined, 'counterparty is not'],
  ]);
  if (kind === 'creditBond' && instrument.issuer === 'corporate' && given.issuerCreditStep === undefined)
    throw new InputError('missing', `${field}.issuerCreditStep`, 'is missing, but the spread charge needs it');
  return { ...given, instrument };
}

function checkCustomAsset(asset: CustomAsset, field: string): CustomAsset {
  const needed = { bonds: ['issuer', 'creditStep', 'duration'], equity: ['equityClass'], property: [] } as const;
  const absent = needed[asset.assetClass].find((key) => asset[key] === undefined);
  if (absent)
    throw new InputError('missing', `${field}.${absent}`, `is missing, but the asset is among the ${asset.assetClass}`);
  checkLine(asset, () => field);
  return secureOwnCode({ ...asset, state: { ...asset.state } }, ['rules'], field);
}

function* checkInvestmentFund(fund: InvestmentFund, field: string, depth: number): Steps<InvestmentFund> {
  if (!fund.holdings) return fund;
  if (depth >= DEEPEST_FUND)
    throw new InputError('range', `${field}.holdings`, `lies ${DEEPEST_FUND} funds deep, which is the limit`);
  const holdings = yield* checkHoldings(fund.holdings, `${field}.holdings`, false, depth + 1);
  const unpriced = holdings.derivatives?.findIndex(({ marketValue }) => marketValue === undefined) ?? -1;
  if (unpriced >= 0)
    throw new InputError(
      'missing',
      `${field}.holdings.derivatives[${unpriced}].marketValue`,
      "is missing, but the fund's lines must add up",
    );
  const total = listedValueOf(lookThrough(holdings));
  if (total > 0) return { ...fund, holdings };
  throw new InputError('inconsistent', `${field}.holdings`, `add up to ${total}, expected more than 0`);
}

/** A long list is checked apart from the schema, which then sees none of it. Anything else, such as a list that is too long, is left to the schema. */
export function* checkHoldings(value: unknown, field: string, hasLadder: boolean, depth = 0): Steps<FundHoldings> {
  checkArgument(nested('an object'), value, field);
  const rest = isRecord(value) ? { ...value } : value;
  const lists: Record<string, readonly BondLine[]> = {};
  for (const [name, shapeOf] of Object.entries(LINE_FIELDS)) {
    const given = isRecord(rest) && rest[name];
    if (!Array.isArray(given) || given.length > MOST_LINES) continue;
    const lines = (yield* checkRecords(shapeOf, given, `${field}.${name}`)) as readonly BondLine[];
    const checkSome = (first: number, end: number): void => {
      for (let at = first; at < end; at++) checkLine(lines[at], () => `${field}.${name}[${at}]`);
    };
    yield* inSlices(lines.length, checkSome, 8192);
    lists[name] = lines;
    Object.assign(rest as object, { [name]: [] });
  }
  const parsed = parse(hasLadder ? withLadderSchema : plainSchema, rest, field) as FundHoldings;
  const { derivatives, customAssets } = parsed;
  const funds: InvestmentFund[] = [];
  for (const [at, fund] of parsed.funds?.entries() ?? [])
    funds.push(yield* checkInvestmentFund(fund, `${field}.funds[${at}]`, depth));
  return {
    ...parsed,
    ...lists,
    ...(parsed.funds && { funds }),
    ...(derivatives && {
      derivatives: derivatives.map((line, at) => checkDerivative(line, `${field}.derivatives[${at}]`)),
    }),
    ...(customAssets && {
      customAssets: customAssets.map((asset, at) => checkCustomAsset(asset, `${field}.customAssets[${at}]`)),
    }),
  };
}
