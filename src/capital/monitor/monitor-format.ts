// A monitor is written in the oldest format that holds it, so that a savings fund's still opens in release 1.0.0.
import type { SolvencyMonitor } from '../../monitoring/monitor.js';
import { isLoss } from '../../standard-formula/tree.js';

type Contents = Pick<SolvencyMonitor, 'base' | 'undertaking' | 'rules' | 'reextrapolate' | 'validation'>;

/** That release checks a monitor by its checksum alone, so it would read on without any of these. */
function needsSecondFormat({ base, undertaking, reextrapolate, validation }: Contents): boolean {
  const { counterparty, operational } = undertaking.charges ?? {};
  const exposures = isLoss(counterparty) || isLoss(counterparty.type1) ? [] : counterparty.type1;
  return [
    reextrapolate,
    validation?.passed === false,
    base.business,
    base.ringFenced,
    base.lineCharges,
    undertaking.foreseeableDividends,
    undertaking.transitional,
    undertaking.nonLifeMinimumCapital,
    typeof operational === 'object' && operational.unitLinkedExpenses !== undefined,
    exposures.some(({ reinsurance }) => reinsurance?.mostlyPledged),
  ].some(Boolean);
}

/** The format, and the rule set as that format holds it. */
export function formatOf(contents: Contents): Pick<SolvencyMonitor, 'formatVersion' | 'rules'> {
  const { rules } = contents;
  if (needsSecondFormat(contents)) return { formatVersion: 2, rules };
  const { pledgedReinsuranceLoss: _, ...counterparty } = rules.counterparty;
  return { formatVersion: 1, rules: { ...rules, counterparty } };
}
