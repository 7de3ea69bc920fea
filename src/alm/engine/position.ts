// What a fund holds and owes just after an allocation or a stress, by name.

import { sumOf } from '../../formula/arithmetic.formula.generated.js';
import { callInto } from '../../formula/call.js';
import type { Step } from '../../formula/program.js';
import { byClass } from './asset-tables.js';
import type { FundTables } from './fund-tables.js';
import { allReserves } from './lines.formula.generated.js';
import { assetValue } from './stress.formula.generated.js';
import { unitValue } from './units.formula.generated.js';

export interface Position<Figure = number> {
  /** The market value of the fund's assets, with its units and what the capitalisation reserve has gained since today. Both count derivatives only in a valuation today. */
  readonly assets: Figure;
  readonly shareholderAssets: Figure;
  readonly bondValue: Figure;
  readonly equityValue: Figure;
  readonly propertyValue: Figure;
  readonly cash: Figure;
  readonly bondBook: Figure;
  readonly equityBook: Figure;
  readonly propertyBook: Figure;
  /** Of the ladder. */
  readonly bondNominal: Figure;
  readonly shareholderEquity: Figure;
  readonly shareholderProperty: Figure;
  readonly shareholderCash: Figure;
  readonly unitValue: Figure;
  /** Of every line of business, and without units. */
  readonly mathematicalReserve: Figure;
  readonly profitSharingReserve: Figure;
  readonly capitalisationReserve: Figure;
  readonly creditedRate: Figure;
  readonly deflator: Figure;
  /** The deflated cash flows so far. */
  readonly ownFunds: Figure;
  readonly bestEstimate: Figure;
  readonly shortRate: Figure;
  /** Up to the shocks' date, from 1 today. */
  readonly equityIndex: Figure;
}

/** The position's fields, with that of the fund's derivatives, and the step that brings them up to date for the selected frame and view. */
export function declarePosition(tables: FundTables): {
  readonly fields: Position;
  readonly measure: Step;
  readonly apart: number;
} {
  const { program, assets, accounts, holdings, market, rules, frames } = tables;
  const blank = byClass(() => ({ value: 0 }));
  const { fund, shareholders, totals } = program.table({
    fund: blank,
    shareholders: blank,
    totals: [0, 0, 0, 0, 0, 0, 0],
  }).fields;
  const apart = tables.plan.isPriced ? (['apart'] as const) : [];
  const measure = program.step(
    assets.value(0, fund),
    assets.value(1, shareholders),
    assets.total(0, apart, totals[4]),
    assets.total(1, apart, totals[5]),
    callInto(
      totals[6],
      assetValue,
      byClass((name) => ({ ...holdings[name], ...fund[name] })),
      accounts,
      market,
      rules,
    ),
    callInto(totals[1], sumOf, [...Object.values(shareholders).map(({ value }) => value), totals[5]]),
    callInto(totals[0], sumOf, [totals[6], totals[4]]),
    callInto(totals[2], unitValue, accounts),
    callInto(totals[3], allReserves, accounts),
  );
  const { capitalisationReserve, creditedRate, deflator, ownFunds, bestEstimate } = accounts;
  const fields = {
    assets: totals[0],
    shareholderAssets: totals[1],
    bondValue: fund.bonds.value,
    equityValue: fund.equity.value,
    propertyValue: fund.property.value,
    cash: fund.cash.value,
    bondBook: holdings.bonds.book,
    equityBook: holdings.equity.book,
    propertyBook: holdings.property.book,
    bondNominal: assets.shown().bondNominal as number,
    shareholderEquity: shareholders.equity.value,
    shareholderProperty: shareholders.property.value,
    shareholderCash: shareholders.cash.value,
    unitValue: totals[2],
    mathematicalReserve: totals[3],
    profitSharingReserve: accounts.profitReserve,
    capitalisationReserve,
    creditedRate,
    deflator,
    ownFunds,
    bestEstimate,
    shortRate: market.shortRate,
    equityIndex: frames.fields.equityIndex,
  };
  program.keep(fields);
  return { fields, measure, apart: totals[4] };
}
