// What each fund's asset lines expose it to, by issuer and by counterparty, after any stress today.
import {
  type AnyFund,
  adjustedFlows,
  basisOf,
  classChange,
  creditClassOf,
  derivativePrices,
  type Fund,
  LINES_AT_ONCE,
  lineCurrencyChange,
  linesHeldBy,
  type Portfolio,
  portfoliosAfter,
  presentValue,
  type Simulated,
  singleFunds,
  totalOf,
} from '../../alm/door.js';
import type { CreditStep, EquityClass } from '../../core/asset-classes.js';
import type { Stress } from '../../core/stress.js';
import { inSlices, type Steps } from '../../core/turns.js';
import type { ConcentrationExposure } from '../../standard-formula/modules/concentration.js';
import { type NamedShock, priceTransition } from './market-shocks.js';

/** A line of the concentration base. */
export interface IssuedLine extends Omit<ConcentrationExposure, 'name'> {
  readonly issuerGroup?: string;
  readonly isDiversified?: boolean;
}

/** A deposit, or a derivative. */
export interface OwedLine {
  readonly counterparty?: string;
  readonly creditStep?: CreditStep;
  readonly value: number;
  readonly collateral?: number;
  /** A derivative's gain under each market shock. */
  readonly gains?: readonly number[];
}

export interface FundLines {
  readonly issued: readonly IssuedLine[];
  readonly owed: readonly OwedLine[];
  /** Cash at no named bank. */
  readonly hasCash: boolean;
  /** A credit bond among the derivatives has an issuer, but no field for its group. */
  readonly hasCreditBonds: boolean;
}

/** As lists, since joining 100,000 lines would hold the event loop. */
const pricedListsOf = (fund: Fund) =>
  linesHeldBy(fund).flatMap(({ bonds, equities, properties, customAssets }) => [
    bonds,
    equities,
    properties,
    customAssets,
  ]);

/** Whether every fund says which of its lines are foreign. Undefined when none does. */
export function areCurrenciesKnown(fund: AnyFund): boolean | undefined {
  const known = singleFunds(fund).map(
    (own) =>
      [[own], ...pricedListsOf(own), ...linesHeldBy(own).map(({ deposits }) => deposits)].some((lines) =>
        lines.some(({ currency }) => currency !== undefined),
      ) || (own.unitFunds ?? []).some(({ currencies }) => currencies),
  );
  return known.includes(true) ? !known.includes(false) : undefined;
}

export function namesIssuers(fund: Fund): boolean {
  return pricedListsOf(fund).some((lines) =>
    lines.some(({ issuerGroup, isDiversified }) => issuerGroup !== undefined || isDiversified),
  );
}

function namesCounterparties(fund: Fund): boolean {
  return linesHeldBy(fund).some(({ deposits, derivatives }) => deposits.length + derivatives.length > 0);
}

/** Equal nominals of 1, 2 and more years, or a single bond. */
function ladderValue({ fund, holdings: { ladder }, logPrices }: Portfolio): number {
  if (!ladder) return 0;
  const { nominal, couponRates } = ladder;
  const values = couponRates.map((coupon, place) => {
    const flows = new Float64Array((fund.singleBond?.years ?? place + 1) + 1).fill(coupon, 1);
    flows[flows.length - 1] += 1;
    return presentValue(flows, logPrices);
  });
  return (nominal * totalOf(values, Number)) / values.length;
}

function* issuedLines(portfolio: Portfolio, stress: Stress): Steps<IssuedLine[]> {
  const { holdings, lines, logPrices } = portfolio;
  const issued: IssuedLine[] = [{ issuer: 'sovereign', value: ladderValue(portfolio) }];
  type Line = (typeof holdings.properties)[number] & {
    readonly creditStep?: CreditStep;
    readonly equityClass?: EquityClass;
  };
  const add = (line: Line, issuer: IssuedLine['issuer'], value: number): void => {
    const { issuerGroup, isDiversified, creditStep = 'unrated' } = line;
    const moved = value * (1 + lineCurrencyChange(line, stress));
    issued.push({ issuerGroup, isDiversified, issuer, value: moved, ...(issuer !== 'property' && { creditStep }) });
  };
  const isRepriced = stress.curve || stress.spreads || stress.bondLines;
  const addBonds = (first: number, end: number): void => {
    for (const priced of lines.slice(first, end)) {
      const { line } = priced;
      add(line, line.issuer, isRepriced ? presentValue(adjustedFlows(priced), logPrices) : line.marketValue);
    }
  };
  yield* inSlices(lines.length, addBonds, LINES_AT_ONCE);
  const addEquity = (line: Line): void =>
    add(line, 'corporate', line.marketValue * (1 + classChange(stress.equity, line.equityClass ?? 'type1')));
  const addProperty = (line: Line): void => add(line, 'property', line.marketValue * (1 + (stress.property ?? 0)));
  holdings.equities.forEach(addEquity);
  holdings.properties.forEach(addProperty);
  for (const asset of holdings.customAssets) {
    const { assetClass, marketValue, issuer = 'corporate', duration = 0 } = asset;
    if (assetClass === 'equity') addEquity(asset);
    else if (assetClass === 'property') addProperty(asset);
    else add(asset, issuer, marketValue * Math.exp(-duration * (stress.spreads?.[creditClassOf({ issuer })] ?? 0)));
  }
  return issued;
}

function* owedLines(portfolio: Portfolio, stress: Stress, shocks: readonly NamedShock[]): Steps<OwedLine[]> {
  const { deposits, derivatives } = portfolio.holdings;
  const values = derivativePrices(portfolio, stress);
  const shocked: number[][] = [];
  for (const shock of shocks) {
    shocked.push(derivativePrices(portfolio, stress, shock.stress));
    yield;
  }
  return [
    ...deposits.map((line) => ({ ...line, value: line.marketValue * (1 + lineCurrencyChange(line, stress)) })),
    ...derivatives.map((line, at) => ({
      ...line,
      value: values[at],
      gains: shocked.map((prices) => prices[at] - values[at]),
    })),
  ];
}

/** For each fund, with its shareholders' lines and without its units. Empty when no line names anyone. */
export function* fundLinesOf(
  { market, fund }: Simulated,
  transition: Stress,
  shocks: readonly NamedShock[],
): Steps<FundLines[]> {
  if (!singleFunds(fund).some((own) => namesIssuers(own) || namesCounterparties(own))) return [];
  const basis = yield* basisOf(market, fund);
  const prepared = yield* priceTransition(basis, transition);
  const funds: FundLines[] = [];
  for (const index of basis.funds.keys()) {
    const portfolios = yield* portfoliosAfter(basis, prepared, index);
    const [issued, owed]: [IssuedLine[][], OwedLine[][]] = [[], []];
    for (const portfolio of portfolios) {
      issued.push(yield* issuedLines(portfolio, transition));
      owed.push(yield* owedLines(portfolio, transition, shocks));
    }
    funds.push({
      issued: issued.flat(),
      owed: owed.flat(),
      hasCash: portfolios.some(({ holdings }) => holdings.cash > 0),
      hasCreditBonds: portfolios.some(({ holdings }) =>
        holdings.derivatives.some(
          ({ instrument: own }) => own.kind === 'creditBond' && own.issuer === 'corporate' && own.notional > 0,
        ),
      ),
    });
  }
  return funds;
}
