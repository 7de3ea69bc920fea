// What the rows and columns of the supervisor's templates stand for, in a few words of our own.
import type { TemplateCode } from '../../capital/closing/templates/cells.js';

const SHOCK_COLUMNS = `C0020 Assets before|C0030 Liabilities before|C0040 Assets after|C0050 Liabilities after, net
  C0060 Net charge|C0070 Liabilities after, gross|C0080 Gross charge`;

/** Each label follows its code, and a bar or a new line ends it. */
const LABELS: Readonly<Record<TemplateCode, string>> = {
  'S.02.01': `C0010 Solvency II value|C0020 Statutory value
    R0030 Intangible assets|R0040 Deferred tax assets|R0050 Pension surplus|R0060 Property for own use|R0070 Investments
    R0080 Property|R0090 Participations|R0100 Equities|R0110 Listed equities|R0120 Unlisted equities|R0130 Bonds
    R0140 Government bonds|R0150 Corporate bonds|R0160 Structured notes|R0170 Collateralised securities
    R0180 Investment funds|R0190 Derivatives|R0200 Deposits|R0210 Other investments|R0220 Unit-linked assets|R0230 Loans
    R0270 Reinsurance recoverables|R0280 Recoverables, non-life|R0310 Recoverables, life and health
    R0320 Recoverables, health|R0330 Recoverables, life|R0340 Recoverables, unit-linked|R0350 Deposits to cedants
    R0360 Insurance receivables|R0370 Reinsurance receivables|R0380 Trade receivables|R0390 Own shares
    R0400 Capital called but not paid|R0410 Cash|R0420 Other assets|R0500 Total assets
    R0510 Non-life provisions|R0600 Life and health provisions|R0610 Health provisions|R0620 Health, as a whole
    R0630 Health, best estimate|R0640 Health, risk margin|R0650 Life provisions|R0660 Life, as a whole
    R0670 Life, best estimate|R0680 Life, risk margin|R0690 Unit-linked provisions|R0700 Unit-linked, as a whole
    R0710 Unit-linked, best estimate|R0720 Unit-linked, risk margin|R0740 Contingent liabilities|R0750 Other provisions
    R0760 Pension obligations|R0770 Deposits from reinsurers|R0780 Deferred tax liabilities|R0790 Derivatives
    R0800 Debts to banks|R0810 Other debts|R0820 Insurance payables|R0830 Reinsurance payables|R0840 Trade payables
    R0850 Subordinated liabilities|R0860 Subordinated, outside own funds|R0870 Subordinated, in own funds
    R0880 Other liabilities|R0900 Total liabilities|R1000 Excess of assets over liabilities`,
  'S.12.01': `C0020 With-profit|C0030 Unit-linked|C0040 Unit-linked, without options or guarantees
    C0050 Unit-linked, with them|C0060 Other life|C0070 Other life, without options or guarantees
    C0080 Other life, with them|C0090 Annuities from non-life|C0100 Accepted reinsurance|C0150 Total life|C0160 Health
    C0170 Health, without options or guarantees|C0180 Health, with them|C0190 Health annuities from non-life
    C0200 Accepted health reinsurance|C0210 Total health
    R0010 Provisions as a whole|R0020 Their recoverables|R0030 Gross best estimate|R0080 Recoverables after default
    R0090 Net best estimate|R0100 Risk margin|R0110 Transitional, as a whole|R0120 Transitional, best estimate
    R0130 Transitional, risk margin|R0200 Technical provisions|R0210 Provisions less recoverables
    R0220 Best estimate with a surrender option|R0240 Guaranteed benefits|R0250 Discretionary benefits|R0260 Expenses
    R0270 Premiums|R0280 Other inflows|R0300 Surrender value|R0330 Best estimate under the volatility adjustment
    R0340 Provisions without it or the transitional`,
  'S.22.01': `C0010 With all measures|C0020 Without the transitional on provisions|C0030 Its impact
    C0040 Without that on rates too|C0050 Its impact|C0060 Without the volatility adjustment too|C0070 Its impact
    C0080 Without the matching adjustment too|C0090 Its impact|C0100 Impact of all
    R0010 Technical provisions|R0020 Basic own funds|R0030 Excess of assets over liabilities|R0040 Restricted own funds
    R0050 Eligible for the SCR|R0060 Tier 1|R0070 Tier 2|R0080 Tier 3|R0090 SCR|R0100 Eligible for the MCR|R0110 MCR`,
  'S.23.01': `C0010 Total|C0020 Unrestricted tier 1|C0030 Restricted tier 1|C0040 Tier 2|C0050 Tier 3|C0060 Amount
    R0010 Share capital|R0030 Share premium|R0040 Initial funds|R0050 Members' accounts|R0070 Surplus funds
    R0090 Preference shares|R0110 Their premium|R0130 Reconciliation reserve|R0140 Subordinated liabilities
    R0160 Net deferred tax assets|R0180 Other approved items|R0220 Items that do not qualify
    R0230 Participations deducted|R0290 Basic own funds|R0400 Ancillary own funds|R0500 Available for the SCR
    R0510 Available for the MCR|R0540 Eligible for the SCR|R0550 Eligible for the MCR|R0580 SCR|R0600 MCR
    R0620 SCR ratio|R0640 MCR ratio|R0700 Excess of assets over liabilities|R0710 Own shares|R0720 Foreseeable dividends
    R0730 Other basic items|R0740 Restricted in ring-fenced funds|R0760 Reconciliation reserve
    R0770 Profit in future life premiums|R0780 Profit in future non-life premiums|R0790 Profit in future premiums`,
  'S.25.01': `C0030 Net|C0040 Gross|C0050 Allocation of the ring-fencing adjustment|C0100 Amount|C0109 Answer
    C0110 Gross, as published; for tax, before the loss|C0120 Tax after the loss|C0130 Loss absorbed by tax
    R0010 Market|R0020 Counterparty default|R0030 Life|R0040 Health|R0050 Non-life|R0060 Diversification
    R0070 Intangible assets|R0100 Basic SCR|R0120 Ring-fencing adjustment|R0130 Operational|R0140 Absorbed by provisions
    R0150 Absorbed by tax|R0160 Occupational pensions|R0200 SCR before add-ons|R0210 Add-ons|R0220 SCR
    R0410 Notional SCR, remaining part|R0420 Notional SCRs, ring-fenced funds|R0430 Notional SCRs, matching portfolios
    R0440 Diversification between them|R0460 Net discretionary benefits|R0590 Average tax rate used (1 is yes)
    R0600 Deferred tax assets|R0630 Deferred tax liabilities|R0640 Absorbed by tax|R0650 By reversing liabilities
    R0660 By future profit|R0670 By carry-back, this year|R0680 By carry-back, later years|R0690 Most that tax can absorb`,
  'S.26.01': `${SHOCK_COLUMNS}
    R0100 Interest|R0110 Interest down|R0120 Interest up|R0200 Equity|R0210 Type 1|R0230 Type 1, strategic
    R0231 Type 1, long-term|R0250 Type 2|R0270 Type 2, strategic|R0271 Type 2, long-term|R0291 Infrastructure corporate
    R0292 Infrastructure|R0300 Property|R0400 Spread|R0410 Bonds and loans|R0420 Credit derivatives|R0450 Securitisations
    R0500 Concentration|R0600 Currency|R0610 Currency up|R0620 Currency down|R0700 Diversification|R0800 Market risk`,
  'S.26.03': `${SHOCK_COLUMNS}
    R0100 Mortality|R0200 Longevity|R0300 Disability|R0400 Lapse|R0410 Lapse up|R0420 Lapse down|R0430 Mass lapse
    R0500 Expense|R0600 Revision|R0700 Catastrophe|R0800 Diversification|R0900 Life risk`,
  'S.26.06': `C0020 Amount
    R0100 Life provisions, without unit-linked|R0110 Unit-linked provisions|R0120 Non-life provisions
    R0130 Charge on provisions|R0200 Life premiums, without unit-linked|R0210 Unit-linked premiums|R0220 Non-life premiums
    R0230 Life premiums, year before|R0240 Unit-linked premiums, year before|R0250 Non-life premiums, year before
    R0260 Charge on premiums|R0300 The larger charge|R0310 Cap|R0320 Capped charge|R0330 Unit-linked expenses
    R0340 Operational risk`,
  'S.28.01': `C0010 Non-life|C0040 Life|C0050 Net best estimate|C0060 Net capital at risk|C0070 Amount
    R0010 Linear MCR, non-life|R0200 Linear MCR, life|R0210 Guaranteed benefits|R0220 Discretionary benefits
    R0230 Unit-linked|R0240 Other life and health|R0250 Capital at risk|R0300 Linear MCR|R0310 SCR|R0320 Cap|R0330 Floor
    R0340 Combined MCR|R0350 Absolute floor|R0400 MCR`,
};

/** By row or column code. */
export function templateLabels(template: TemplateCode): Map<string, string> {
  return new Map(LABELS[template].split(/\||\n\s*/).map((entry) => [entry.slice(0, 5), entry.slice(6)]));
}
