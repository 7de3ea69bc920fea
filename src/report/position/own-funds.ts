// From the assets to the own funds that are eligible.
import type { AssetsByClass } from '../../capital/standard/solvency-figures.js';
import type { CapitalCover } from '../../standard-formula/own-funds.js';
import { amountOf } from '../brief.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import type { Money } from '../money.js';
import { item, type Line, total } from '../statement.js';
import { labelOf, stepLabel } from '../wording.js';
import { childOf, type Position, type Valued } from './position.js';

const EXCESS = 'Excess of assets over liabilities';
export const ELIGIBLE = 'Eligible own funds';
const ASSET_LABELS: Partial<Record<keyof AssetsByClass, string>> = {
  derivativeLiabilities: 'Derivatives of negative value',
  other: 'Other and intangible assets',
};

export function balanceSheetLines({ balanceSheet: sheet, assetsByClass }: Valued): Line[] {
  const classes = Object.entries(assetsByClass ?? {}).map(([name, amount]) =>
    item(ASSET_LABELS[name as keyof AssetsByClass] ?? labelOf([name]), amount),
  );
  const provisions = [
    item('Best estimate, guaranteed', -sheet.guaranteedBenefits.value),
    item('Best estimate, discretionary', -sheet.discretionaryBenefits.value),
    item('Risk margin', -sheet.riskMargin.value),
    item('Transitional deduction', amountOf(sheet.transitional)),
  ];
  const owed = amountOf(sheet.transitional) - sheet.bestEstimate.value - sheet.riskMargin.value;
  return [
    item('Assets', sheet.assets.value, classes),
    item('Technical provisions', owed, provisions),
    item('Deferred tax, net', -sheet.deferredTax.value),
    item('Other liabilities', -sheet.otherLiabilities.value),
    total(EXCESS, sheet.ownFunds.value),
  ];
}

const availableIn = ({ tree }: CapitalCover, tier: string): number =>
  Number(childOf(tree, tier)?.inputs.available ?? 0);

export function ownFundsLines({ ownFunds: { forScr, forMcr }, valued }: Position): Line[] {
  const [tier1, restricted, tier2, tier3] = ['tier1', 'restrictedTier1', 'tier2', 'tier3'].map((tier) =>
    availableIn(forScr, tier),
  );
  // The tree's tier 2 holds the restricted tier 1 that is over its limit, and only the SCR's holds ancillary items.
  const demoted = restricted - (childOf(forScr.tree, 'restrictedTier1')?.charge ?? 0);
  const ancillary = tier2 - availableIn(forMcr, 'tier2');
  const available = tier1 + restricted + tier2 - demoted + tier3;
  const taxAsset = Math.max(0, -amountOf(valued?.balanceSheet.deferredTax));
  const excess = amountOf(valued?.balanceSheet.ownFunds);
  const restriction = amountOf(valued?.ringFencing?.restriction);
  // Release 1.0.0 deducted the dividends without recording them.
  const dividends = valued?.foreseeableDividends ?? excess - taxAsset - restriction - tier1;
  const start = valued
    ? [
        total(EXCESS, excess),
        item('Foreseeable dividends', -dividends),
        item('Restricted in ring-fenced funds', -restriction),
      ]
    : [item('Unrestricted tier 1 items', tier1)];
  return [
    ...start,
    item('Restricted tier 1 items', restricted),
    item('Tier 2 items, such as subordinated debt', tier2 - demoted - ancillary),
    item('Tier 3 items, basic or ancillary', tier3 - taxAsset),
    total('Basic own funds', available - ancillary),
    item('Ancillary own funds, tier 2', ancillary),
    { ...item('Above the limits on tiers', forScr.total - available), isKept: true },
    total(ELIGIBLE, forScr.total),
  ];
}

export function tierLines({ tree, total: eligible }: CapitalCover): Line[] {
  const tiers = tree.children.map(({ name, charge }) => ({
    ...item(stepLabel(name), charge),
    isKept: name !== 'restrictedTier1',
  }));
  return [...tiers, total(ELIGIBLE, eligible)];
}

export function tierLimitsTable({ ownFunds: { forScr, forMcr } }: Position, money: Money): DisplayTable {
  const figure = (amount?: number | string): string => (typeof amount === 'number' ? money.figure(amount) : '');
  const rows = forScr.tree.children.map((tier) => [
    stepLabel(tier.name),
    ...[tier, childOf(forMcr.tree, tier.name)].flatMap((own) =>
      [own?.inputs.available, own?.inputs.limit, own?.charge].map(figure),
    ),
  ]);
  const header = ['SCR', 'MCR'].flatMap((name) => ['available', 'limit', 'eligible'].map((word) => `${name}: ${word}`));
  const note =
    'Article 82. Restricted tier 1 above its limit is also available as tier 2. A net deferred tax asset is tier 3.';
  return writtenTable('Limits on the tiers', [money.unit, ...header], rows, { note });
}
