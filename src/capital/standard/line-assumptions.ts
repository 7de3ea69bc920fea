// What a result says of how the asset lines were taken.
import { type AnyFund, type HeldLines, hasPrincipal, linesHeldBy, singleFunds, termOf } from '../../alm/door.js';
import type { Stress } from '../../core/stress.js';
import type { AssetLineCharges } from '../../standard-formula/fund-figures.js';
import { isLoss } from '../../standard-formula/tree.js';
import type { UndertakingCharges } from '../../standard-formula/undertaking.js';
import { namesIssuers } from './line-exposures.js';

/** Those of the lines' charges that the undertaking's own do not replace. */
export function chargesFromLines(
  lines: AssetLineCharges = {},
  { concentration, counterparty = {} }: UndertakingCharges = {},
) {
  return {
    concentration: lines.concentration !== undefined && concentration === undefined,
    counterparty:
      Boolean(lines.counterparty?.exposures.length) && !isLoss(counterparty) && counterparty.type1 === undefined,
  };
}

/** One line among thousands can leave concentration out, so the first is named. */
function unnamedIssuers(held: readonly HeldLines[]): string {
  const unnamed = held
    .flatMap(({ bonds, equities, properties, customAssets }) => [...bonds, ...equities, ...properties, ...customAssets])
    .filter((line) => !('issuer' in line && line.issuer === 'sovereign'))
    .filter(
      ({ issuerGroup, isDiversified, marketValue }) => issuerGroup === undefined && !isDiversified && marketValue > 0,
    );
  if (unnamed.length === 0)
    return 'Concentration is left out, since a fund lists no assets or holds a corporate credit bond among its derivatives';
  const [{ name = 'a line with no name', marketValue }] = unnamed;
  return `Concentration is left out for want of an issuerGroup on ${unnamed.length} of the lines. The first is ${name}, worth ${marketValue}`;
}

export function lineAssumptions(
  fund: AnyFund,
  stress: Stress,
  lines?: AssetLineCharges,
  charges?: UndertakingCharges,
): string[] {
  const held = singleFunds(fund).flatMap(linesHeldBy);
  const derivatives = held.flatMap((own) => own.derivatives);
  const used = chargesFromLines(lines, charges);
  return [
    held.some(({ bonds }) => bonds.some(({ callYears = Infinity, maturity }) => callYears < maturity)) &&
      "A callable bond runs to its call or to its maturity, as today's price implies, on every path and under every shock",
    derivatives.some(({ instrument, isRolled }) => !isRolled && termOf(instrument) < 1) &&
      'A hedge of under twelve months that is not marked isRolled counts in proportion to its term',
    derivatives.some(
      ({ instrument, bookValue, marketValue }) => hasPrincipal(instrument) && (bookValue ?? marketValue) === undefined,
    ) &&
      'A bond, deposit or index holding among the derivatives that has no bookValue or marketValue is in the accounts at its notional',
    lines?.concentration === undefined &&
      charges?.concentration === undefined &&
      singleFunds(fund).some(namesIssuers) &&
      unnamedIssuers(held),
    used.concentration &&
      'The concentration base is the bond, equity and property lines, without otherAssets. Profit sharing absorbs none of that charge',
    used.concentration &&
      stress.allocation !== undefined &&
      'Concentration is that of the lines before the stress changes the allocation',
    used.concentration &&
      stress.curve !== undefined &&
      held.some(({ customAssets }) => customAssets.length > 0) &&
      "Concentration takes custom assets at their value before the stress's change in the curve",
    used.counterparty &&
      derivatives.some(({ counterparty }) => counterparty !== undefined) &&
      "If a derivative's counterparty defaults, the loss is 90% of the derivative's value and risk-mitigating effect, less collateral. That effect is the market capital that it saves, gross or net if larger. There is no netting or clearing",
    Boolean(lines?.counterparty?.exposures.length) &&
      !used.counterparty &&
      'The counterparty charge or type 1 exposures that are given stand for all deposits and derivatives',
  ].filter((assumption) => assumption !== false);
}
