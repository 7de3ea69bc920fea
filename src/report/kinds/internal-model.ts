import type { InternalModelScr } from '../../capital/internal/internal-model-scr.js';
import type { Basis } from '../basis.js';
import { type Brief, formatLimit } from '../brief.js';
import { lossesChart } from '../charts/distributions.js';
import { validationChart } from '../charts/fits.js';
import { contributionWaterfall, standAloneWaterfall, treeWaterfalls } from '../charts/waterfalls.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import { METHODS } from '../methods.js';
import type { Money } from '../money.js';
import { basesTables, positionBrief } from '../position/brief.js';
import { withModelOrigins } from '../position/origins.js';
import type { Position } from '../position/position.js';
import { positionOf } from '../position/recognition.js';
import { item, statement, total } from '../statement.js';
import { formatNumber, formatPercentage, labelOf } from '../wording.js';
import type { Presentation } from './shapes.js';

const LARGEST = 6;
const COMPARED = ['scr', 'scrRatio', 'mcr', 'mcrRatio', 'operational', 'deferredTaxAdjustment'] as const;

function digestOf(result: InternalModelScr) {
  const { contributions, standAlone, valueAtRisk, standardFormula } = result;
  const compared = (method: string, figures: Pick<InternalModelScr, (typeof COMPARED)[number]>) => ({
    method,
    ...Object.fromEntries(COMPARED.map((name) => [name, figures[name]])),
  });
  return {
    comparison: [compared('Internal model', result), compared('Standard formula', standardFormula)],
    allocation: Object.entries(contributions).map(([factor, contribution]) => ({
      factor,
      contribution,
      share: valueAtRisk.value === 0 ? 0 : contribution.value / valueAtRisk.value,
      standAlone: standAlone[factor],
    })),
  };
}

function largestFactors({ contributions, standAlone }: InternalModelScr, money: Money): DisplayTable {
  const rows = Object.keys(standAlone)
    .sort((a, b) => contributions[b].value - contributions[a].value)
    .slice(0, LARGEST)
    .map((name) => [labelOf([name]), money.figure(standAlone[name].value), money.figure(contributions[name].value)]);
  const note = 'Net of profit sharing, and before tax. A contribution is after diversification.';
  return writtenTable('Largest risks in the model', [money.unit, 'Stand-alone', 'Contribution'], rows, { note });
}

function allocationTables(result: InternalModelScr, money: Money): DisplayTable[] {
  const { contributions, fundContributions, standAlone, diversification, valueAtRisk, confidence } = result;
  const whole = total(`Value at risk at ${formatLimit(confidence)}`, valueAtRisk.value);
  const names = Object.keys(standAlone).sort((a, b) => contributions[b].value - contributions[a].value);
  const linesOf = (amounts: typeof standAlone) => names.map((name) => item(labelOf([name]), amounts[name].value));
  const byFactor = [
    { heading: 'Stand-alone', lines: [...linesOf(standAlone), item('Diversification', -diversification.value), whole] },
    {
      heading: 'Contribution',
      lines: [...linesOf(contributions), item('Beyond the proxy', contributions.remainder.value), whole],
    },
  ];
  const byFund = Object.entries(fundContributions ?? {}).map(([name, { value }]) => item(name, value));
  return [
    statement('The value at risk by risk factor', byFactor, money),
    ...(byFund.length > 0
      ? [statement('The value at risk by fund', [{ heading: 'Contribution', lines: [...byFund, whole] }], money)]
      : []),
  ];
}

function modelTables(result: InternalModelScr, money: Money): DisplayTable[] {
  const { valueAtRisk, expectedShortfall, validation, modelledShocks, outsideRange, impliedCorrelation } = result;
  const { firstCriterion: first, secondCriterion: second } = validation;
  const verdict = (passed: boolean): string => (passed ? 'Passed' : 'Failed');
  const withError = ({ value, standardError }: typeof valueAtRisk): string =>
    `${money.figure(value)} ± ${money.figure(standardError)}`;
  const unit = money.unit && ` (${money.unit})`;
  const checks = [
    [`Value at risk${unit}`, withError(valueAtRisk), ''],
    [`Expected shortfall${unit}`, withError(expectedShortfall), ''],
    ['Correlation with the other risks', formatNumber(impliedCorrelation.value, 3), ''],
    [`Proxy's root mean square error${unit}`, money.figure(validation.rootMeanSquareError), ''],
    ['Validation points within 0.5%', formatPercentage(first.shareWithin), ''],
    ['Largest deviation: first criterion', formatPercentage(first.largestDeviation), verdict(first.passed)],
    ['Weighted deviation: second criterion', formatPercentage(second.weightedDeviation), verdict(second.passed)],
    ...outsideRange.map(({ factor, count }) => [
      `Scenarios outside the fitted range of ${labelOf([factor])}`,
      formatNumber(count),
      '',
    ]),
  ];
  const replaced = modelledShocks.map(({ shock, factors }) => [
    labelOf([shock]),
    factors.map((name) => labelOf([name])).join(', '),
  ]);
  return [
    writtenTable('The model and its validation', ['Figure', 'Value', 'Verdict'], checks),
    writtenTable('What the model replaces', ["Standard formula's shock", 'Risk factors'], replaced),
  ];
}

function briefOf(result: InternalModelScr, basis: Basis): Brief {
  const { money } = basis;
  const methods = { 'Internal model': result, 'Standard formula': result.standardFormula };
  const others = [...allocationTables(result, money), ...basesTables('Beside the standard formula', methods, basis)];
  const brief = positionBrief(positionOf(result) as Position, basis, others, largestFactors(result, money));
  return { ...brief, evidence: [...modelTables(result, money), ...brief.evidence] };
}

export function internalModel(result: InternalModelScr): Presentation {
  const { valueAtRisk, contributions, fundContributions, ringFencing } = result;
  const annotated = withModelOrigins(result);
  return {
    title: 'Solvency position under an internal model',
    method: [
      METHODS.internalModel,
      METHODS.lsmc,
      METHODS.allocation,
      ...(ringFencing ? [METHODS.ringFencing] : []),
      METHODS.validation,
    ],
    annotated,
    size: result.scr.value,
    brief: (basis) => briefOf(annotated, basis),
    digest: digestOf(result),
    main: /^(comparison|allocation|fundContributions|modelledShocks|balanceSheet|ringFencing\.funds|outsideRange)$/,
    charts: () => [
      ...treeWaterfalls(result.trees.scr.tree),
      contributionWaterfall('factor', contributions, valueAtRisk),
      ...(fundContributions ? [contributionWaterfall('fund', fundContributions, valueAtRisk)] : []),
      standAloneWaterfall(result.standAlone, valueAtRisk),
      lossesChart(result.forecast.losses, result),
      validationChart(result.validation),
    ],
  };
}
