import { decimal, optional } from '../../../core/checks.js';
import { type ModelPoint, modelPointFields } from '../savings/model-point.js';
import { type UnitAccount, unitAccountFields } from '../unit-linked/unit-point.js';

/** Contracts with a euro part, `reserve`, and a unit part, `account`, which leave together. */
export interface MultiSupportPoint extends ModelPoint, UnitAccount {
  /** The share of each premium that buys units. Premiums and switches buy them in the mix that the account has by then. */
  readonly unitPremiumShare?: number;
  /** The share of their euro part that those who stay switch to units, at each year's end. */
  readonly switchToUnits?: number;
  /** The share of their units that they switch to the euro part at the same time. */
  readonly switchToEuro?: number;
}

export function multiSupportFields() {
  return {
    ...modelPointFields(),
    ...unitAccountFields(),
    unitPremiumShare: optional(decimal(0, 1)),
    switchToUnits: optional(decimal(0, 0.5)),
    switchToEuro: optional(decimal(0, 0.5)),
  };
}
