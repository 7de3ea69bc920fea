// A plan's ratios by year, a reverse stress test's trials, and an allocation's frontier.
import type { OptimisedAllocation, ValuedAllocation } from '../../capital/plan/optimise-allocation.js';
import type { PlanPosition } from '../../capital/plan/plan-position.js';
import type { ProjectedPlan } from '../../capital/plan/project-plan.js';
import type { ReverseStress } from '../../capital/plan/reverse-stress.js';
import type { Estimate } from '../../core/estimate.js';
import { capitalised, inWords } from '../wording.js';
import {
  BLUE,
  DASHES,
  type Drawing,
  GREEN,
  GREY,
  INK,
  intervalOf,
  PALETTE,
  type Panel,
  percentTick,
  RED,
  wholeTick,
} from './drawing.js';

export function planChart({ today, scenarios }: ProjectedPlan): Drawing {
  const colourOf = (at: number): string => PALETTE[at % PALETTE.length];
  const panel = (heading: string, figure: (position: PlanPosition) => Estimate, isRatio = false): Panel => ({
    heading,
    height: isRatio ? 280 : 200,
    plot: (Plot) => ({
      x: { label: 'Year', tickFormat: wholeTick, tickSize: 0, tickPadding: 8 },
      ...(isRatio && { y: { tickFormat: percentTick } }),
      marks: [
        isRatio ? Plot.ruleY([1], { strokeDasharray: DASHES }) : Plot.ruleY([0]),
        scenarios.map(({ years }, at) => {
          const points = [today, ...years].map((position) => ({
            year: position.year,
            ...intervalOf(figure(position)),
          }));
          return [
            Plot.areaY(points, { x: 'year', y1: 'lower', y2: 'upper', fill: colourOf(at), fillOpacity: 0.18 }),
            Plot.line(points, { x: 'year', y: 'value', stroke: colourOf(at), strokeWidth: 2, marker: 'dot' }),
          ];
        }),
      ],
    }),
  });
  return {
    name: 'plan',
    title: 'The plan, year by year',
    description:
      'Each line is a scenario, in a band of its 95% interval. Ratios are after the dividend that is declared.',
    legend: scenarios.map(({ name }, at) => ({ label: name, colour: colourOf(at), shape: 'line' })),
    panels: [
      panel('SCR ratio', ({ scrRatio }) => scrRatio, true),
      panel('Eligible own funds', ({ eligibleOwnFunds }) => eligibleOwnFunds),
      panel('SCR', ({ scr }) => scr),
    ],
  };
}

export function reverseStressChart({ trials, limit, ratio, scenario }: ReverseStress): Drawing {
  const points = trials.map((trial) => ({ multiple: trial.multiple, ...intervalOf(trial.ratio) }));
  const plot: Panel['plot'] = (Plot) => ({
    x: { label: 'Multiple of the scenario' },
    y: { tickFormat: percentTick },
    marks: [
      Plot.ruleY([limit], { stroke: RED, strokeDasharray: DASHES }),
      Plot.ruleX(points, { x: 'multiple', y1: 'lower', y2: 'upper', stroke: BLUE }),
      Plot.line(points, { x: 'multiple', y: 'value', stroke: BLUE, strokeWidth: 2, marker: 'dot' }),
    ],
  });
  return {
    name: 'reverse-stress',
    title: `Reverse stress test of ${scenario}`,
    description:
      'The lowest ratio of any year, with its 95% interval, at each multiple that was tried. The dashed line is the limit.',
    panels: [{ heading: `Lowest ${inWords(ratio)}`, plot }],
  };
}

export function frontierChart({
  objective,
  minimumRatio,
  frontier,
  trials,
  inSearch,
  current,
}: OptimisedAllocation): Drawing {
  const isReturn = objective === 'expectedReturn';
  const at = {
    x: ({ scrRatio }: ValuedAllocation) => scrRatio.value,
    y: ({ expectedReturn, shareholderValue }: ValuedAllocation) => (isReturn ? expectedReturn : shareholderValue.value),
  };
  const plot: Panel['plot'] = (Plot) => ({
    x: { label: 'SCR ratio', tickFormat: percentTick, nice: true },
    ...(isReturn && { y: { tickFormat: percentTick } }),
    marks: [
      Plot.ruleX([minimumRatio], { stroke: RED, strokeDasharray: DASHES }),
      Plot.dot(trials, { ...at, fill: GREY, r: 2.5 }),
      Plot.line(frontier, { ...at, stroke: BLUE, strokeWidth: 2, marker: 'dot' }),
      Plot.dot([inSearch], { ...at, fill: GREEN, r: 6 }),
      Plot.dot([current], { ...at, stroke: INK, symbol: 'times', r: 6, strokeWidth: 2 }),
    ],
  });
  return {
    name: 'frontier',
    title: 'The frontier of allocations',
    description: "Each point is a full calculation on the search's own paths.",
    legend: [
      { label: 'Frontier', colour: BLUE, shape: 'line' },
      { label: 'Chosen', colour: GREEN, shape: 'dot' },
      { label: 'Other trials', colour: GREY, shape: 'dot' },
      { label: 'Current', colour: INK, shape: 'cross' },
      { label: 'Floor', colour: RED, shape: 'dashed' },
    ],
    panels: [{ heading: capitalised(inWords(objective)), plot }],
  };
}
