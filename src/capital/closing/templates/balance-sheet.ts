// S.02.01, the balance sheet.
import type { LineOfBusiness } from '../../../core/lines-of-business.js';
import type { AssetsByClass } from '../../standard/solvency-figures.js';
import {
  type Ask,
  type Cell,
  each,
  inColumn,
  joinSheets,
  less,
  type Row,
  type Sheet,
  total,
  unknown,
  withRemainder,
} from './cells.js';
import { subordinatedDebt } from './own-funds.js';
import { lineFigure } from './provisions.js';
import { below, deferredTaxes, inputOf, NO_VALUATION, type Source } from './source.js';

/** The accounts have no best estimate or risk margin. */
export const SOLVENCY_ONLY = ['R0620', 'R0630', 'R0640', 'R0660', 'R0670', 'R0680', 'R0700', 'R0710', 'R0720'];

function assets(source: Source, ask: Ask): Row {
  const { valuation, scr } = source;
  const held = (name: keyof AssetsByClass): Cell => valuation?.assetsByClass[name] ?? NO_VALUATION;
  const ceded = (line: LineOfBusiness): Cell => lineFigure(valuation, line, 'recoverables');
  const split = (row: string, whole: Cell, others: string): Row => withRemainder(ask, 'C0010', row, whole, others);
  const intangibles = inputOf(below(scr.tree, 'basicScr.intangibles'), 'amount');
  const unlisted = ask(
    'R0120',
    'C0010',
    held('equities') && unknown('Equity lines do not say whether they are listed'),
  );
  const { R0100: equities, R0090 } = split('R0100', held('equities'), 'R0090');
  const cash = split('R0410', held('cashAndDeposits'), 'R0200');
  const others = split(
    'R0420',
    less(held('other'), intangibles),
    'R0050 R0060 R0210 R0230 R0350 R0360 R0370 R0380 R0390 R0400',
  );
  const bonds = total(held('governmentBonds'), held('corporateBonds'));
  const invested = total(held('property'), held('equities'), bonds, held('investmentFunds'), held('derivatives'));
  const life = total(ceded('withProfit'), ceded('otherLife'));
  const { asset } = deferredTaxes(source);
  return {
    R0030: intangibles,
    R0040: asset,
    R0070: total(invested, cash.R0200, others.R0210),
    R0080: held('property'),
    R0090,
    R0100: equities,
    R0110: less(equities, unlisted),
    R0120: unlisted,
    R0130: bonds,
    R0140: held('governmentBonds'),
    ...split('R0150', held('corporateBonds'), 'R0160 R0170'),
    R0180: held('investmentFunds'),
    R0190: held('derivatives'),
    R0220: held('unitLinkedAssets'),
    R0270: held('recoverables'),
    R0280: ceded('nonLife'),
    R0310: total(life, ceded('health')),
    R0320: ceded('health'),
    R0330: life,
    R0340: ceded('unitLinked'),
    ...cash,
    ...others,
    // The valuation's assets are net of the derivatives that are owed, and without deferred tax.
    R0500: less(total(valuation?.balanceSheet.assets.value ?? NO_VALUATION, asset), held('derivativeLiabilities')),
  };
}

function liabilities(source: Source, ask: Ask): Row {
  const { valuation } = source;
  const sheet = (name: 'bestEstimate' | 'riskMargin' | 'transitional' | 'otherLiabilities' | 'ownFunds'): Cell =>
    valuation ? (valuation.balanceSheet[name]?.value ?? 0) : NO_VALUATION;
  const provisions = (...lines: LineOfBusiness[]) => {
    const [before, transitional, margin] = (['bestEstimate', 'transitional', 'riskMargin'] as const).map((name) =>
      total(...lines.map((line) => lineFigure(valuation, line, name))),
    );
    return { estimate: total(before, transitional), margin, all: total(before, transitional, margin) };
  };
  const [health, life, units] = [provisions('health'), provisions('withProfit', 'otherLife'), provisions('unitLinked')];
  const derivatives = less(0, valuation?.assetsByClass.derivativeLiabilities ?? NO_VALUATION);
  const debt = subordinatedDebt(source).C0010;
  const others = withRemainder(
    ask,
    'C0010',
    'R0880',
    less(sheet('otherLiabilities'), debt),
    'R0740 R0750 R0760 R0770 R0800 R0810 R0820 R0830 R0840 R0860',
  );
  const { liability } = deferredTaxes(source);
  const owed = total(sheet('bestEstimate'), sheet('riskMargin'), sheet('otherLiabilities'), liability, derivatives);
  return {
    R0510: provisions('nonLife').all,
    R0600: total(health.all, life.all),
    // Nothing is valued as a whole: units too have a best estimate and a risk margin.
    ...each('R0620 R0660 R0700', valuation ? 0 : NO_VALUATION),
    R0610: health.all,
    R0630: health.estimate,
    R0640: health.margin,
    R0650: life.all,
    R0670: life.estimate,
    R0680: life.margin,
    R0690: units.all,
    R0710: units.estimate,
    R0720: units.margin,
    R0780: liability,
    R0790: derivatives,
    R0850: total(others.R0860, debt),
    R0870: debt,
    ...others,
    R0900: less(owed, sheet('transitional')),
    R1000: sheet('ownFunds'),
  };
}

export function balanceSheet(source: Source, ask: Ask): Sheet {
  const values = { ...assets(source, ask), ...liabilities(source, ask) };
  const statutory = unknown('Statutory values come from the accounts');
  const rows = Object.keys(values).filter((row) => !SOLVENCY_ONLY.includes(row));
  return joinSheets(inColumn('C0010', values), inColumn('C0020', each(rows.join(' '), statutory)));
}
