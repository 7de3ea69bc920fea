// S.22.01: the position as each long-term measure is taken away in turn.
import type { SolvencyFigures } from '../../standard/solvency-figures.js';
import { each, less, type Row, type Sheet, total } from './cells.js';
import { basicOwnFunds, eligibleTiers } from './own-funds.js';
import { inputOf, NO_VALUATION, type Source } from './source.js';

function positionOf({ balanceSheet, trees, ringFencing }: SolvencyFigures, hasTransitional: boolean): Row {
  const { bestEstimate, riskMargin, transitional, ownFunds } = balanceSheet;
  const bare = hasTransitional ? undefined : trees.ownFundsWithoutTransitional;
  const cover = bare ?? trees.ownFunds;
  const tiers = eligibleTiers(cover.forScr);
  return {
    R0010: bestEstimate.value + riskMargin.value - (hasTransitional ? (transitional?.value ?? 0) : 0),
    R0020: basicOwnFunds(cover).C0010,
    R0030: bare?.excessOfAssets ?? ownFunds.value,
    R0040: bare?.restriction ?? ringFencing?.restriction.value ?? 0,
    R0050: tiers.C0010,
    R0060: total(tiers.C0020, tiers.C0030),
    R0070: tiers.C0040,
    R0080: tiers.C0050,
    R0090: inputOf(cover.forScr.tree, 'requirement'),
    R0100: cover.forMcr.total,
    R0110: inputOf(cover.forMcr.tree, 'requirement'),
  };
}

export const GUARANTEE_ROWS = 'R0010 R0020 R0030 R0040 R0050 R0060 R0070 R0080 R0090 R0100 R0110';

/** A valuation has no transitional on rates and no matching adjustment, so taking those away changes nothing. */
export function longTermGuarantees({ valuation }: Source): Sheet {
  const [all, noTransitional, none] = valuation
    ? [
        positionOf(valuation, true),
        positionOf(valuation, false),
        positionOf(valuation.withoutVolatilityAdjustment ?? valuation, false),
      ]
    : Array<Row>(3).fill(each(GUARANTEE_ROWS, NO_VALUATION));
  const rows = Object.keys(all).map((row) => {
    const [first, second, third] = [all[row], noTransitional[row], none[row]];
    const cells = {
      C0010: first,
      C0020: second,
      C0030: less(second, first),
      C0040: second,
      C0050: less(second, second),
      C0060: third,
      C0070: less(third, second),
      C0080: third,
      C0090: less(third, third),
      C0100: less(third, first),
    };
    return [row, cells];
  });
  return Object.fromEntries(rows);
}
