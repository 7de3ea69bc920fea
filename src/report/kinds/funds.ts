// A result's funds, as a row for each fund and line of business, and its shocks as a row each.
import type { FundValue } from '../../alm/valuation/fund-values.js';
import type { LineProvisions } from '../../capital/standard/fund-results.js';
import type { SolvencyFigures } from '../../capital/standard/solvency-figures.js';
import { isRecord } from '../../core/guards.js';
import type { Fields } from '../data.js';
import { listOf } from './shapes.js';

type Funds = readonly FundValue<Partial<LineProvisions>>[];

/** A result that was saved without its funds has none. */
export function lineRows(funds: Funds = []) {
  if (!listOf('name', 'lines')(funds)) return [];
  return funds.flatMap(({ name, lines }) =>
    Object.entries(lines).flatMap(([line, figures]) => (isRecord(figures) ? { fund: name, line, ...figures } : [])),
  );
}

/** Two tables, since one would be too wide to read. */
export function lineDigest(funds?: Funds): Fields {
  const rows = lineRows(funds);
  if (rows.length === 0) return {};
  const isCeded = rows.some(({ recoverables }) => recoverables?.value);
  return {
    provisions: rows.map(({ fund, line, bestEstimate, riskMargin, recoverables }) => ({
      fund,
      line,
      bestEstimate,
      riskMargin,
      ...(isCeded && { recoverables }),
    })),
    bestEstimateParts: rows.map(({ fund, line, guaranteedBenefits, discretionaryBenefits, expenses, premiums }) => ({
      fund,
      line,
      guaranteedBenefits,
      discretionaryBenefits,
      expenses,
      premiums,
    })),
  };
}

export function shockDigest(shocks: SolvencyFigures['shocks']): Fields {
  if (!isRecord(shocks)) return {};
  const rows = Object.entries(shocks).map(([name, shock]) => [
    name,
    {
      assetsBefore: shock?.before?.assets,
      liabilitiesBefore: shock?.before?.liabilities,
      assetsAfter: shock?.after?.assets,
      liabilitiesAfter: shock?.after?.liabilities,
      grossLiabilitiesAfter: shock?.after?.grossLiabilities,
    },
  ]);
  return { byShock: Object.fromEntries(rows) };
}
