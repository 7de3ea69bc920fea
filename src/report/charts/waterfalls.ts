import type { MarketScr } from '../../capital/standard/market-scr.js';
import type { Estimate } from '../../core/estimate.js';
import type { MonitorReading } from '../../monitoring/reading.js';
import type { CapitalNode } from '../../standard-formula/tree.js';
import { stepsOf } from '../terms.js';
import { labelOf, stepLabel } from '../wording.js';
import { BLUE, compact, type Drawing, GREEN, heightOfRows, INK, RED, rowsOf, tickIn } from './drawing.js';

/** A change, or the total so far. */
interface Step {
  readonly label: string;
  readonly amount: number;
  readonly isTotal?: boolean;
}

const MOST_STEPS = 14;
const change = (key: string, amount: number, parent?: string): Step => ({ label: stepLabel(key, parent), amount });
const total = (key: string, amount: number): Step => ({ ...change(key, amount), isTotal: true });
const sumOf = (steps: readonly Step[]): number =>
  steps.reduce((sum, step) => sum + (step.isTotal ? 0 : step.amount), 0);

export function waterfall(
  name: string,
  title: string,
  description: string,
  steps: readonly Step[],
  moreIsBetter = false,
): Drawing {
  const [adds, takes] = moreIsBetter ? [GREEN, RED] : [RED, GREEN];
  const largest = Math.max(...steps.map(({ amount }) => Math.abs(amount)));
  const shown = steps.filter(({ amount, isTotal }) => isTotal || Math.abs(amount) > 1e-12 * largest);
  let running = 0;
  const bars = shown.map(({ amount, isTotal }, row) => {
    const from = isTotal ? 0 : running;
    running = from + amount;
    return {
      row,
      from,
      to: running,
      right: Math.max(from, running),
      amount,
      sign: isTotal || amount < 0 ? '' : '+',
      colour: isTotal ? BLUE : amount < 0 ? takes : adds,
    };
  });
  return {
    name,
    title,
    description: description + (shown.length < steps.length ? ' Steps of zero are left out.' : ''),
    hasAmounts: true,
    legend: [
      { label: 'Adds', colour: adds, shape: 'area' },
      { label: 'Takes away', colour: takes, shape: 'area' },
      { label: 'Total', colour: BLUE, shape: 'area' },
    ],
    panels: [
      {
        height: heightOfRows(bars.length, 31) - 16,
        plot: (Plot, money) => ({
          ...rowsOf(shown.map(({ label }) => label)),
          marginRight: 96,
          marginBottom: 28,
          x: {
            grid: true,
            ticks: 5,
            tickFormat: tickIn(money),
            ...(largest === 0 && { domain: [0, 1] }),
          },
          color: { type: 'identity' },
          marks: [
            Plot.link(bars.slice(0, -1), { x: 'to', y1: 'row', y2: (bar) => bar.row + 1, strokeOpacity: 0.4 }),
            Plot.barX(bars, { x1: 'from', x2: 'to', y: 'row', fill: 'colour' }),
            Plot.ruleX([0], { stroke: INK }),
            Plot.text(bars, {
              x: 'right',
              y: 'row',
              text: ({ sign, amount }) => sign + (money?.figure(amount) ?? compact(amount, 4)),
              textAnchor: 'start',
              dx: 6,
            }),
          ],
        }),
      },
    ],
  };
}

/** The steps that lead to a node's charge. The basic SCR is opened up, since it is most of the SCR. */
function stepsTo(node: CapitalNode): Step[] {
  if (node.children.length === 0) return [change(node.name, node.charge)];
  let steps = stepsOf(node).flatMap((child) => {
    if (child.name === 'modules') return stepsTo(child);
    return child.name === 'basicScr'
      ? [...stepsTo(child), total(child.name, child.charge)]
      : [change(child.name, child.charge, node.name)];
  });
  if (node.children.length > MOST_STEPS) {
    const sorted = steps.toSorted((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
    const others = sorted.splice(MOST_STEPS - 1);
    steps = [...sorted, { label: `${others.length} others`, amount: sumOf(others) }];
  }
  return [...steps, change(node.method === 'correlated' ? 'diversification' : 'other', node.charge - sumOf(steps))];
}

/** Its two sides are net, and the standard formula's modules are inside the second. */
const isPartialModel = ({ name, children }: CapitalNode): boolean =>
  name === 'internalModel' || children.some(isPartialModel);

function modulesOf(node: CapitalNode): CapitalNode[] {
  if (node.name === 'modules' && !isPartialModel(node))
    return node.children.filter(({ children }) => children.filter(({ charge }) => charge > 0).length > 1);
  return node.children.flatMap(modulesOf);
}

/** The root, then each module that was worked out from its parts. */
export function treeWaterfalls(root: CapitalNode): Drawing[] {
  return [root, ...modulesOf(root)].map((node) =>
    waterfall(
      node === root ? 'waterfall' : `waterfall-${node.name.replace(/\W/g, '')}`,
      `${/^[sm]cr$/.test(node.name) ? labelOf([node.name]) : stepLabel(node.name)}, step by step`,
      (node.name === 'scr' && !isPartialModel(node)) || node.charge !== node.netCharge
        ? 'Risks are gross of profit sharing.'
        : 'Each step starts where the last one ended.',
      [...stepsTo(node), total(node.name, node.charge)],
    ),
  );
}

export function marketWaterfall(
  result: Pick<MarketScr, 'equity' | 'interest' | 'property' | 'spread' | 'scr'>,
): Drawing {
  const steps = (['interest', 'equity', 'property', 'spread'] as const).map((key) => change(key, result[key].value));
  const { value } = result.scr;
  return waterfall(
    'waterfall',
    'Market SCR, step by step',
    'Charges are falls in own funds, so net of profit sharing.',
    [...steps, change('diversification', value - sumOf(steps)), total('marketScr', value)],
  );
}

const nameIn = (by: string, name: string): string => (by === 'fund' ? name : labelOf([name]));

export function contributionWaterfall(
  by: 'factor' | 'fund',
  contributions: Readonly<Record<string, Estimate>>,
  valueAtRisk: Estimate,
): Drawing {
  const steps = Object.entries(contributions).map(([name, { value }]) => ({ label: nameIn(by, name), amount: value }));
  return waterfall(
    `contributions-by-${by}`,
    `Value at risk, by ${by}`,
    `Each ${by}'s mean loss in the scenarios around the quantile.`,
    [...steps.sort((a, b) => b.amount - a.amount), total('valueAtRisk', valueAtRisk.value)],
  );
}

export function standAloneWaterfall(standAlone: Readonly<Record<string, Estimate>>, valueAtRisk: Estimate): Drawing {
  const steps = Object.entries(standAlone).map(([name, { value }]) => ({ label: labelOf([name]), amount: value }));
  return waterfall(
    'stand-alone',
    'Stand-alone capitals and their diversification',
    'Each step is the value at risk when that factor alone moves.',
    [
      ...steps.sort((a, b) => b.amount - a.amount),
      change('diversification', valueAtRisk.value - sumOf(steps)),
      total('valueAtRisk', valueAtRisk.value),
    ],
  );
}

export function readingWaterfall(reading: MonitorReading): Drawing {
  const modules = Object.entries(reading.modules)
    .filter(([name]) => !name.includes('.'))
    .map(([name, { gross }]) => change(name, gross.value));
  const steps = [
    ...modules,
    change('diversification', reading.basicScr.value - sumOf(modules)),
    total('basicScr', reading.basicScr.value),
    change('operational', reading.operational.value),
    change('technicalProvisionsAdjustment', reading.technicalProvisionsAdjustment),
    change('deferredTaxAdjustment', reading.deferredTaxAdjustment),
    total('scr', reading.scr.value),
  ];
  return waterfall('waterfall', 'SCR, step by step', 'Risks are gross of profit sharing.', steps);
}
