import type { Accounts, PolicyFlows, YearFlows } from '../engine/accounts.js';
import { unitValue } from '../engine/units.formula.js';

/** Deflated. */
export interface LineRecord {
  benefits: number;
  guaranteedBenefits: number;
  expenses: number;
  premiums: number;
  recoveries: number;
}

/** The same for one year, with the statutory reserve and units at its end. */
export interface LineYearRecord extends LineRecord {
  reserve: number;
}

function record(into: LineYearRecord, line: PolicyFlows, deflator: number, switched: number, reserve: number): void {
  into.benefits = deflator * (line.benefits + switched);
  into.guaranteedBenefits = into.benefits;
  into.expenses = deflator * line.expenses;
  into.premiums = deflator * line.premiums;
  into.recoveries = deflator * line.recoveries;
  into.reserve = deflator * reserve;
}

/** A switch into units is a benefit of the line that shares profit, and lowers those of the unit line, which is the first of the others. */
export function recordLines(
  shared: LineYearRecord,
  others: readonly LineYearRecord[],
  accounts: Accounts,
  flows: YearFlows,
): void {
  const { deflator } = accounts;
  record(shared, flows, deflator, flows.switched, accounts.mathematicalReserve);
  shared.guaranteedBenefits = deflator * (flows.guaranteedBenefits + flows.switched);
  shared.expenses += deflator * flows.investmentExpenses * (1 - flows.unsharedPart);
  for (let line = 0; line < others.length; line++) {
    const switched = line === 0 ? -flows.switched : 0;
    record(
      others[line],
      flows.lines[line],
      deflator,
      switched,
      accounts.lines[line].reserve + (line === 0 ? unitValue(accounts) : 0),
    );
  }
}

export function addYear(totals: readonly LineRecord[], years: readonly LineRecord[]): void {
  for (let line = 0; line < totals.length; line++) {
    totals[line].benefits += years[line].benefits;
    totals[line].guaranteedBenefits += years[line].guaranteedBenefits;
    totals[line].expenses += years[line].expenses;
    totals[line].premiums += years[line].premiums;
    totals[line].recoveries += years[line].recoveries;
  }
}
