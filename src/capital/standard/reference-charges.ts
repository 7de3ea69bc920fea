// Which of the undertaking's own charges pass to the reference undertaking: Article 38(1)(a), (b) and (i).
import type { ReferenceCharges, UndertakingCharges } from '../../standard-formula/economic-position.js';
import { type CounterpartyExposure, counterpartyPart } from '../../standard-formula/modules/counterparty.js';
import { bothBases } from '../../standard-formula/named-losses.js';
import type { RuleSet } from '../../standard-formula/rules/rule-set.js';
import { isLoss, type Loss } from '../../standard-formula/tree.js';

/** The reference undertaking's charges, where they are not the undertaking's own. */
export interface TransferredCharges {
  /**
   * The default charge on reinsurers, intermediaries, policyholders and whatever else is closely tied to the policies.
   */
  readonly counterparty?: Loss;
  /** The health underwriting charge. */
  readonly health?: Loss;
  /** The non-life underwriting charge. */
  readonly nonLife?: Loss;
}

const isCharged = (loss?: Loss): boolean => bothBases(loss).gross > 0;

/** Of listed exposures, only those marked as reinsurance are known to be tied to the policies. An amount is taken whole. */
function tiedCounterparty(
  own: UndertakingCharges['counterparty'],
  rules: RuleSet,
  reinsurers?: readonly CounterpartyExposure[],
): { charge?: Loss; assumption?: string } {
  const whole =
    'The risk margin takes the whole counterparty charge as tied to the policies, though cash at a bank is not';
  if (isLoss(own)) return { charge: own, assumption: isCharged(own) ? whole : undefined };
  const listed = isLoss(own.type1) ? undefined : own.type1;
  const type1 = listed?.map((one) => ('lossGivenDefault' in one ? { ...one, lossGivenDefault: 0 } : one)) ?? own.type1;
  const { gross, net } = counterpartyPart({ ...own, type1 }, rules, 'undertaking.charges.counterparty', reinsurers);
  const part = 'Of the counterparty exposures, the risk margin takes those given as reinsurance and those of type 2';
  return {
    charge: { gross, net },
    assumption: listed || (gross > 0 && own.type1 === undefined) ? part : gross > 0 ? whole : undefined,
  };
}

export function referenceChargesOf(
  own: UndertakingCharges = {},
  given: TransferredCharges = {},
  rules: RuleSet,
  reinsurers?: readonly CounterpartyExposure[],
): { charges: ReferenceCharges; assumptions: string[] } {
  const tied = given.counterparty === undefined ? tiedCounterparty(own.counterparty, rules, reinsurers) : {};
  const { counterparty = tied.charge, health = own.health, nonLife = own.nonLife } = given;
  const { disability, revision, operational } = own;
  const assumptions = [
    tied.assumption,
    isCharged(health) && 'The health charge is in the risk margin, and runs off with the fund',
    isCharged(nonLife) && 'The non-life charge is in the risk margin, undiversified, and runs off with the fund',
  ];
  return {
    charges: { counterparty, disability, revision, health, nonLife, operational },
    assumptions: assumptions.filter((assumption) => typeof assumption === 'string'),
  };
}
