// A business plan and a choice of allocation, for the board.
import type { OptimisedAllocation, ValuedAllocation } from '../../capital/plan/optimise-allocation.js';
import type { PlanPosition } from '../../capital/plan/plan-position.js';
import type { PlanYear } from '../../capital/plan/plan-year.js';
import type { ProjectedPlan } from '../../capital/plan/project-plan.js';
import type { ReverseStress } from '../../capital/plan/reverse-stress.js';
import type { Basis } from '../basis.js';
import { amountHeadline, amountOf, type Brief, formatLimit, ratioHeadline, ratioVerdict } from '../brief.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import type { Money } from '../money.js';
import { item, type Line, statement, total } from '../statement.js';
import { capitalised, formatNumber, formatPercentage, formatRatio, inWords, labelOf } from '../wording.js';

const headingOf = ({ year, date }: PlanPosition): string =>
  year === 0 ? 'Today' : (date?.slice(0, 4) ?? `Year ${year}`);

function positionTable(name: string, positions: readonly PlanPosition[], money: Money): DisplayTable {
  const row = (label: string, cell: (position: PlanPosition) => string): string[] => [label, ...positions.map(cell)];
  const rows = [
    row('Dividend declared', ({ declaredDividend }) => money.figure(declaredDividend)),
    row('Eligible own funds', ({ eligibleOwnFunds }) => money.figure(eligibleOwnFunds.value)),
    row('SCR', ({ scr }) => money.figure(scr.value)),
    row('Solvency ratio', ({ scrRatio }) => formatRatio(scrRatio.value)),
    row('MCR ratio', ({ mcrRatio }) => formatRatio(mcrRatio.value)),
  ];
  const change = positions.find(({ rules }) => rules.name !== positions[0].rules.name);
  return writtenTable(`${capitalised(name)}: solvency`, [money.unit, ...positions.map(headingOf)], rows, {
    styles: rows.map(([label]) => (label === 'Solvency ratio' ? 'total' : undefined)),
    note: change && `The rules change to ${change.rules.name} at the closing of ${headingOf(change).toLowerCase()}.`,
  });
}

function movementLines({ accounts, movement }: PlanYear): Line[] {
  const profit = [
    item('Business in force', accounts.profitInForce),
    item('New business', accounts.newBusinessResult),
    item('Interest on debt', -accounts.interest),
    item('Tax', -accounts.tax),
  ];
  return [
    total('Opening excess of assets over liabilities', movement.opening.value),
    item('Profit after tax', movement.profitAfterTax, profit),
    item('Dividend paid', movement.dividendPaid),
    item('Unrealised gains', movement.latentGains),
    item('Statutory provisions less best estimate', movement.provisions.value),
    ...(['riskMargin', 'deferredTax', 'transitional'] as const).map((key) =>
      item(labelOf([key]), amountOf(movement[key])),
    ),
    total('Closing excess', movement.closing.value),
  ];
}

function reverseSentence({ isBreached, multiple, scenario, ratio, limit, year }: ReverseStress): string {
  const times = `${formatNumber(multiple.value, 3)} times the scenario "${scenario}"`;
  const breach = `the ${inWords(ratio)} under ${formatLimit(limit)}`;
  return isBreached
    ? `Reverse stress test: ${times} takes ${breach} in year ${year}.`
    : `Reverse stress test: even ${times} does not take ${breach}.`;
}

export function planBrief({ today, scenarios, reverseStress }: ProjectedPlan, basis: Basis): Brief {
  const { money, limits } = basis;
  const all = scenarios.flatMap(({ name, years }) => [today, ...years].map((position) => ({ name, position })));
  const lowestOf = (key: 'scrRatio' | 'mcrRatio') =>
    all.reduce((low, next) => (next.position[key].value < low.position[key].value ? next : low));
  const lowest = lowestOf('scrRatio');
  const where =
    lowest.position === today ? 'Today' : `${capitalised(lowest.name)}, ${headingOf(lowest.position).toLowerCase()}`;
  const verdict = ratioVerdict("The plan's lowest solvency ratio", lowest.position.scrRatio, limits.scrRatio);
  const minimum = ratioVerdict('Its lowest MCR ratio', lowestOf('mcrRatio').position.mcrRatio, limits.mcrRatio, 'MCR');
  const isUnder = minimum.tone === 'bad';
  const ratios = scenarios.map(({ name, years }) => [
    capitalised(name),
    ...[today, ...years].map(({ scrRatio }) => formatRatio(scrRatio.value)),
  ]);
  return {
    verdict: {
      ...verdict,
      tone: isUnder ? 'bad' : verdict.tone,
      sentences: [
        ...verdict.sentences,
        ...(isUnder ? minimum.sentences : []),
        ...(reverseStress ? [reverseSentence(reverseStress)] : []),
      ],
    },
    headlines: [
      ratioHeadline('Lowest solvency ratio', lowest.position.scrRatio, where),
      ratioHeadline('Solvency ratio today', today.scrRatio),
      amountHeadline('Eligible own funds today', today.eligibleOwnFunds, basis),
      amountHeadline('SCR today', today.scr, basis),
    ],
    summary: [
      writtenTable(
        'Solvency ratio by scenario',
        ['Scenario', ...[today, ...scenarios[0].years].map(headingOf)],
        ratios,
      ),
    ],
    results: [
      'plan',
      ...scenarios.map(({ name, years }) => positionTable(name, [today, ...years], money)),
      'reverse-stress',
    ],
    evidence: scenarios.map(({ name, years }) => {
      const columns = years.map((year) => ({ heading: headingOf(year), lines: movementLines(year) }));
      return statement(`${capitalised(name)}: movement of own funds`, columns, money);
    }),
  };
}

function allocationTable(
  title: string,
  named: readonly (readonly [string, ValuedAllocation])[],
  money: Money,
): DisplayTable {
  const row = (label: string, cell: (own: ValuedAllocation) => string): string[] => [
    label,
    ...named.map(([, own]) => cell(own)),
  ];
  const hasReturn = named.some(([, own]) => own.expectedReturn !== undefined);
  const rows = [
    ...(['bonds', 'equity', 'property', 'cash'] as const).map((key) =>
      row(labelOf([key]), (own) => formatRatio(own.allocation[key])),
    ),
    row('Bond ladder, years', ({ allocation }) => formatNumber(allocation.ladderYears)),
    ...(hasReturn ? [row('Expected return', ({ expectedReturn = 0 }) => formatPercentage(expectedReturn))] : []),
    row('Shareholder value', ({ shareholderValue }) => money.figure(shareholderValue.value)),
    row('SCR', ({ scr }) => money.figure(scr.value)),
    row('Solvency ratio', ({ scrRatio }) => formatRatio(scrRatio.value)),
  ];
  const styles = rows.map((_, at) => (at === rows.length - 1 ? ('total' as const) : undefined));
  return writtenTable(title, [money.unit, ...named.map(([name]) => name)], rows, { styles });
}

export function allocationBrief(result: OptimisedAllocation, basis: Basis): Brief {
  const { optimum, inSearch, current, frontier, minimumRatio } = result;
  const compared = [
    ['Current', current],
    ['Chosen', inSearch],
    ['Chosen, on fresh paths', optimum],
  ] as const;
  const note = 'The first two columns share their paths, so compare those. The third checks the choice.';
  return {
    verdict: ratioVerdict('With the chosen allocation the solvency ratio', optimum.scrRatio, minimumRatio),
    headlines: [
      ratioHeadline('Solvency ratio', optimum.scrRatio, `Floor ${formatLimit(minimumRatio)}`),
      amountHeadline('Shareholder value', optimum.shareholderValue, basis),
      amountHeadline('Capital requirement (SCR)', optimum.scr, basis),
    ],
    summary: [{ ...allocationTable('The current and the chosen allocation', compared, basis.money), note }],
    results: [
      'frontier',
      allocationTable(
        'Along the frontier',
        frontier.map((own, at) => [`Point ${at + 1}`, own]),
        basis.money,
      ),
    ],
  };
}
