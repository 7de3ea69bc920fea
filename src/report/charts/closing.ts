import type { ChangeStep, ClosingFigures } from '../../capital/closing/paired-figures.js';
import { moneyOf } from '../money.js';
import { labelOf } from '../wording.js';
import type { Drawing, Plot } from './drawing.js';
import { changeBars } from './series.js';
import { waterfall } from './waterfalls.js';

/** The library's own sensitivities and steps. */
const CHANGES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ratesUp: 'Interest rates +50 bp',
    ratesDown: 'Interest rates -50 bp',
    ufrDown: 'Ultimate forward rate -15 bp',
    equityDown: 'Equities -25%',
    propertyDown: 'Property -25%',
    corporateSpreadsUp: 'Corporate spreads +50 bp',
    sovereignSpreadsUp: 'Sovereign spreads +50 bp',
    volatilitiesUp: 'Volatilities +25%',
    lapsesUp: 'Lapses +10%',
    mortalityDown: 'Mortality -5%',
    expensesUp: 'Expenses +10%',
    expected: 'Expected run-off',
    rules: 'Change of rules',
    assumptions: 'Change of assumptions',
    rest: 'Experience and all else',
    curve: 'Risk-free curve',
    shocks: 'Shocks and correlations',
    adjustment: 'Volatility adjustment',
  }),
);

export const changeLabel = (name: string): string => CHANGES.get(name) ?? labelOf([name]);

export function ratioChangeChart(sensitivities: readonly ChangeStep[]): Drawing {
  const rows = sensitivities.map(({ name, change: { scrRatio } }) => ({
    label: changeLabel(name),
    change: { value: 100 * scrRatio.value, standardError: 100 * scrRatio.standardError },
  }));
  return changeBars(rows, 'Sensitivities of the SCR ratio', 'Change in the ratio, in points');
}

/** The ratio, eligible own funds and the SCR, each from its start through every step. */
export function changeWaterfalls(
  start: ClosingFigures,
  steps: readonly ChangeStep[],
  [from, to]: readonly [string, string],
): Drawing[] {
  const figures = [
    { key: 'scrRatio', name: 'ratio', scale: 100, moreIsBetter: true },
    { key: 'eligibleOwnFunds', name: 'own-funds', scale: 1, moreIsBetter: true },
    { key: 'scr', name: 'scr', scale: 1, moreIsBetter: false },
  ] as const;
  return figures.map(({ key, name, scale, moreIsBetter }) => {
    const bars = [
      { label: from, amount: scale * start[key].value, isTotal: true },
      ...steps.map((step) => ({ label: changeLabel(step.name), amount: scale * step.change[key].value })),
      { label: to, amount: scale * steps[steps.length - 1].after[key].value, isTotal: true },
    ];
    const description = `Each step starts where the last one ended.${scale > 1 ? ' Figures are in percent.' : ''}`;
    const chart = waterfall(`change-${name}`, `${labelOf([key])}, step by step`, description, bars, moreIsBetter);
    if (scale === 1) return chart;
    // A ratio has one decimal, whatever the unit of the amounts.
    const panels = chart.panels.map((panel) => ({ ...panel, plot: (Plot: Plot) => panel.plot(Plot, moneyOf(100)) }));
    return { ...chart, hasAmounts: false, panels };
  });
}
