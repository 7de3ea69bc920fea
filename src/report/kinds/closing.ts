// Sensitivities of the ratio, and the analysis of change.
import type { AnalysisOfChange } from '../../capital/closing/analysis-of-change.js';
import type { ChangeStep, ClosingFigures } from '../../capital/closing/paired-figures.js';
import type { RatioSensitivities } from '../../capital/closing/ratio-sensitivities.js';
import type { Basis } from '../basis.js';
import { amountHeadline, type Brief, type Headline, ratioHeadline, ratioVerdict, solvencyVerdict } from '../brief.js';
import { changeLabel, changeWaterfalls, ratioChangeChart } from '../charts/closing.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import { type Money, moneyOf } from '../money.js';
import { item, statement, total } from '../statement.js';
import { fixed, formatPoints, formatRatio, labelOf, signed } from '../wording.js';
import type { Presentation } from './shapes.js';

const SHARED_PATHS =
  'Every position is a whole standard-formula calculation on the same paths. The error of a change is that of the difference itself, from batches of those paths. Changes in the ratio are in points.';
const IN_ORDER = 'Each step starts where the last one ended, so its size depends on their order.';
const STEPS =
  "The expected year follows the forward curve. Market moves bring in the closing's market and asset lines at the expected book value. Its assumptions, new policies and capital follow, and the rest is experience and all else.";

/** A row for each change, with the ratio that it leads to. */
function rowsOf(steps: readonly ChangeStep[]) {
  return steps.map(({ name, change, after }) => ({
    name: labelOf([name]),
    changeIn: { eligibleOwnFunds: change.eligibleOwnFunds, scr: change.scr, scrRatio: change.scrRatio },
    scrRatio: after.scrRatio,
  }));
}

const withTotal = (steps: readonly ChangeStep[], change: ClosingFigures, after: ClosingFigures) =>
  rowsOf([...steps, { name: 'total', change, after }]);

const headlinesOf = (
  { scrRatio, eligibleOwnFunds, scr }: ClosingFigures,
  basis: Basis,
  before?: ClosingFigures,
): Headline[] => {
  const was = (text: string | undefined): string[] => (text ? [`At the opening ${text}`] : []);
  return [
    ratioHeadline('Solvency ratio', scrRatio, ...was(before && formatRatio(before.scrRatio.value))),
    amountHeadline(
      'Eligible own funds',
      eligibleOwnFunds,
      basis,
      ...was(before && basis.money.figure(before.eligibleOwnFunds.value)),
    ),
    amountHeadline('Capital requirement (SCR)', scr, basis, ...was(before && basis.money.figure(before.scr.value))),
  ];
};

/** From one position to another, in columns that each add up. */
function walkTable(
  title: string,
  start: ClosingFigures,
  steps: readonly ChangeStep[],
  [from, to]: readonly string[],
  money: Money,
): DisplayTable {
  const { after: end } = steps[steps.length - 1];
  const column = (heading: string, key: keyof ClosingFigures, scale = 1) => ({
    heading,
    lines: [
      total(from, scale * start[key].value),
      ...steps.map(({ name, change }) => ({ ...item(changeLabel(name), scale * change[key].value), isKept: true })),
      total(to, scale * end[key].value),
    ],
  });
  const ratio = { ...column('Ratio, %', 'scrRatio', 100), money: moneyOf(100) };
  return statement(
    title,
    [column('Eligible own funds', 'eligibleOwnFunds'), column('SCR', 'scr'), ratio],
    money,
    IN_ORDER,
  );
}

function sensitivitiesBrief({ base, sensitivities, comparison }: RatioSensitivities, basis: Basis): Brief {
  const { money, limits } = basis;
  const verdict = solvencyVerdict(base.scrRatio, undefined, basis);
  const [worst] = sensitivities.toSorted((a, b) => a.after.scrRatio.value - b.after.scrRatio.value);
  const stressed = worst && ratioVerdict('At its lowest it', worst.after.scrRatio, limits.scrRatio ?? 1);
  const rows = sensitivities.map(({ name, change, after }) => [
    changeLabel(name),
    signed(money.figure(change.eligibleOwnFunds.value)),
    signed(money.figure(change.scr.value)),
    `${formatPoints(change.scrRatio.value)} ± ${fixed(100 * change.scrRatio.standardError, 1)}`,
    formatRatio(after.scrRatio.value),
  ]);
  const header = [
    money.unit,
    'Change in eligible own funds',
    'Change in the SCR',
    'Change in the ratio, points',
    'Solvency ratio',
  ];
  const ends = ['Under these rules', 'Under the other rules'];
  return {
    verdict: stressed
      ? {
          ...verdict,
          sentences: [...new Set([...verdict.sentences, ...stressed.sentences])],
          tone: stressed.tone === 'good' || verdict.tone === 'bad' ? verdict.tone : 'doubtful',
        }
      : verdict,
    headlines: [
      ...headlinesOf(base, basis),
      ...(worst ? [ratioHeadline('Lowest ratio', worst.after.scrRatio.value, changeLabel(worst.name))] : []),
    ],
    summary: [
      ...(worst ? [writtenTable('Each sensitivity by itself', header, rows)] : []),
      ...(comparison
        ? [walkTable(`The move to the rules ${comparison.rules.name}`, base, comparison.steps, ends, money)]
        : []),
    ],
    results: ['sensitivities', 'change-ratio'],
  };
}

export function ratioSensitivities(result: RatioSensitivities): Presentation {
  const { base, sensitivities, comparison, rules } = result;
  const ends = comparison && ([rules.name, comparison.rules.name] as const);
  return {
    title: 'Sensitivities of the solvency ratio',
    method: [SHARED_PATHS, ...(comparison ? [IN_ORDER] : [])],
    size: base.scr.value,
    brief: (basis) => sensitivitiesBrief(result, basis),
    digest: {
      base,
      ...(sensitivities.length > 0 && { bySensitivity: rowsOf(sensitivities) }),
      ...(comparison && { toOtherRules: withTotal(comparison.steps, comparison.change, comparison.after) }),
    },
    main: /^(base|bySensitivity|toOtherRules)$/,
    warnings:
      comparison?.rules.isLaw === false ? ['The other rules, or the way they were applied, are not the law.'] : [],
    charts: () => [
      ...(sensitivities.length > 0 ? [ratioChangeChart(sensitivities)] : []),
      ...(comparison && ends ? changeWaterfalls(base, comparison.steps, ends) : []),
    ],
  };
}

function changeBrief({ opening, closing, steps }: AnalysisOfChange, basis: Basis): Brief {
  const verdict = solvencyVerdict(closing.scrRatio, undefined, basis);
  const [largest] = steps.toSorted((a, b) => Math.abs(b.change.scrRatio.value) - Math.abs(a.change.scrRatio.value));
  const cause = `It opened at ${formatRatio(opening.scrRatio.value)}. The largest step, of ${formatPoints(largest.change.scrRatio.value)} points, is "${changeLabel(largest.name)}".`;
  return {
    verdict: { ...verdict, sentences: verdict.sentences.toSpliced(1, 0, cause) },
    headlines: headlinesOf(closing, basis, opening),
    summary: [walkTable('From the opening to the closing', opening, steps, ['Opening', 'Closing'], basis.money)],
    results: ['change-ratio', 'change-own-funds', 'change-scr'],
  };
}

export function analysisOfChange(result: AnalysisOfChange): Presentation {
  return {
    title: 'Analysis of change',
    method: [SHARED_PATHS, STEPS, IN_ORDER],
    size: result.closing.scr.value,
    brief: (basis) => changeBrief(result, basis),
    digest: { byStep: withTotal(result.steps, result.change, result.closing) },
    main: /^(byStep|opening|closing)$/,
    charts: () => changeWaterfalls(result.opening, result.steps, ['Opening', 'Closing']),
  };
}
