// S.23.01, own funds.
import type { CapitalCover, EligibleOwnFunds } from '../../../standard-formula/own-funds.js';
import {
  type Ask,
  type Cell,
  codes,
  each,
  inColumn,
  joinSheets,
  leftOut,
  less,
  type Row,
  type Sheet,
  total,
  unknown,
  within,
} from './cells.js';
import { below, deferredTaxes, inputOf, NO_VALUATION, type Source } from './source.js';

const TIER_COLUMNS = { tier1: 'C0020', restrictedTier1: 'C0030', tier2: 'C0040', tier3: 'C0050' };

function withTotal(tiers: Row): Row {
  return { C0010: total(...Object.values(tiers)), ...tiers };
}

export function eligibleTiers({ tree, total: C0010 }: CapitalCover): Row {
  const tiers = tree.children.map(({ name, charge }) => [TIER_COLUMNS[name as 'tier1'], charge]);
  return { C0010, ...Object.fromEntries(tiers) };
}

/** The trees' tier 2 has the restricted tier 1 that is over its limit, and that for the SCR has ancillary items too. */
export function basicOwnFunds({ forScr, forMcr }: EligibleOwnFunds): Row {
  const available = ({ tree }: CapitalCover, tier: string): Cell => inputOf(below(tree, tier), 'available');
  const restricted = available(forScr, 'restrictedTier1');
  return withTotal({
    C0020: available(forScr, 'tier1'),
    C0030: restricted,
    C0040: less(available(forMcr, 'tier2'), less(restricted, eligibleTiers(forScr).C0030)),
    C0050: available(forScr, 'tier3'),
  });
}

/** Basic own funds beyond the excess of assets can only be subordinated liabilities: Article 88 of the Directive. */
export function subordinatedDebt(source: Source): Row {
  if (!source.valuation) return each('C0010 C0030 C0040 C0050', NO_VALUATION);
  const { C0030, C0040, C0050 } = basicOwnFunds(source.ownFunds);
  return withTotal({ C0030, C0040, C0050: less(C0050, deferredTaxes(source).asset) });
}

export function ownFunds(source: Source, ask: Ask, futureProfit: Cell): Sheet {
  const { valuation, ownFunds: cover, scr, mcr } = source;
  const valued = (amount = 0): Cell => (valuation ? amount : NO_VALUATION);
  const inTier1 = (cell: Cell): Row => ({ C0010: cell, C0020: cell });
  const given = (row: string, otherwise: Cell): Row => inTier1(ask(row, 'C0010', otherwise));
  const taxAsset = deferredTaxes(source).asset;
  const unrestricted = {
    R0010: given('R0010', unknown('Needs the share capital, S.23.01 R0010 C0010, even as 0')),
    ...Object.fromEntries(codes('R0030 R0040 R0180').map((row) => [row, given(row, within('R0130'))])),
    R0070: given('R0070', valued(valuation?.balanceSheet.surplusFunds.value)),
  };
  const items = total(...Object.values(unrestricted).map(({ C0010 }) => C0010));
  const basic = basicOwnFunds(cover);
  const reserve = less(basic.C0020, items);
  const [forScr, forMcr] = [cover.forScr, cover.forMcr].map(({ tree }) => inputOf(below(tree, 'tier2'), 'available'));
  const ancillary = less(forScr, forMcr);
  const { C0020, C0030, C0040, C0050 } = basic;
  const noDeduction = leftOut('The calculation makes no such deduction');
  const R0780 = ask('R0780', 'C0060', leftOut('Non-life premiums are not projected'));
  const R0770 = ask('R0770', 'C0060', futureProfit);
  return joinSheets(
    {
      ...unrestricted,
      R0130: inTier1(reserve),
      R0140: subordinatedDebt(source),
      R0160: { C0010: taxAsset, C0050: taxAsset },
      R0290: basic,
      R0400: { C0010: ancillary, C0040: ancillary },
      R0500: withTotal({ C0020, C0030, C0040: total(C0040, ancillary), C0050 }),
      R0510: withTotal({ C0020, C0030, C0040 }),
      R0540: eligibleTiers(cover.forScr),
      R0550: eligibleTiers(cover.forMcr),
    },
    inColumn('C0010', {
      ...each('R0050 R0090 R0110', within('R0140')),
      ...each('R0220 R0230', noDeduction),
      R0580: scr.total,
      R0600: mcr.total,
      R0620: cover.forScr.ratio,
      R0640: cover.forMcr.ratio,
    }),
    inColumn('C0060', {
      R0700: valued(valuation?.balanceSheet.ownFunds.value),
      R0710: noDeduction,
      R0720: valuation?.foreseeableDividends ?? leftOut('The undertaking has no foreseeableDividends'),
      R0730: total(items, taxAsset),
      R0740: valued(valuation?.ringFencing?.restriction.value),
      R0760: reserve,
      R0770,
      R0780,
      R0790: total(R0770, R0780),
    }),
  );
}
