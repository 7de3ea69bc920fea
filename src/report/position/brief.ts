// A solvency position for the board: the ratio against its limit, and the way to it from the balance sheet and the risks.
import type { StandardFormulaScr } from '../../capital/standard/standard-formula-scr.js';
import type { Basis, Prior } from '../basis.js';
import {
  amountHeadline,
  amountOf,
  type Brief,
  formatLimit,
  ratioHeadline,
  solvencyVerdict,
  type Verdict,
} from '../brief.js';
import type { Figure } from '../data.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import type { Money } from '../money.js';
import { type Column, type Line, statement, total } from '../statement.js';
import { fixed, formatDate, formatRatio, stepLabel } from '../wording.js';
import { balanceSheetLines, ELIGIBLE, ownFundsLines, tierLines } from './own-funds.js';
import { isModelled, type Position } from './position.js';
import { hasWorseGrossScenario, largestRisksTable, mcrLines, scrLines } from './requirement.js';
import { workings } from './workings.js';

const shortDate = (date: string): string => formatDate(date).replace(/(?<= \w{3})\w*(?= )/, '');
const priorRatio = ({ eligibleOwnFunds, scr }: Prior): number => eligibleOwnFunds / scr;

/** This closing's, and the last one's where its result has them. */
function columnsOf(
  position: Position,
  { date, prior }: Basis,
  linesOf: (own: Position) => Line[] | undefined,
): Column[] {
  const before = prior?.position && linesOf(prior.position);
  return [
    { heading: date ? shortDate(date) : 'This closing', lines: linesOf(position) ?? [] },
    ...(before ? [{ heading: priorHeading(prior), lines: before }] : []),
  ];
}

const priorHeading = ({ valuationDate }: Prior): string => (valuationDate ? shortDate(valuationDate) : 'Prior closing');

/** Adds the rows that are no sums: a requirement, and the ratio to it. */
function withRatio(table: DisplayTable, rows: readonly (readonly string[])[], notes: readonly string[]): DisplayTable {
  const styles = rows.map((_, at) => (at === rows.length - 1 ? ('total' as const) : undefined));
  const note = notes.join(' ') || undefined;
  return { ...table, rows: [...table.rows, ...rows], styles: [...(table.styles ?? []), ...styles], note };
}

/** For a reader who divides the amounts as they are shown, and gets another last digit. */
function roundingNotes(covers: readonly (readonly [ownFunds: number, requirement: number])[], money: Money): string[] {
  const differs = covers.some(
    ([ownFunds, requirement]) =>
      formatRatio(money.steps(ownFunds) / money.steps(requirement)) !== formatRatio(ownFunds / requirement),
  );
  return differs ? ['The ratio is of the amounts before rounding.'] : [];
}

function ratioTable(position: Position, basis: Basis): DisplayTable {
  const { money, prior } = basis;
  const columns = columnsOf(position, basis, ({ ownFunds }) => tierLines(ownFunds.forScr));
  if (prior && !prior.position)
    columns.push({ heading: priorHeading(prior), lines: [total(ELIGIBLE, prior.eligibleOwnFunds)] });
  const closings = [
    { scr: position.scr.charge, eligibleOwnFunds: position.ownFunds.forScr.total },
    ...(prior ? [prior] : []),
  ];
  const rows = [
    [stepLabel('scr'), ...closings.map(({ scr }) => money.figure(scr))],
    ['Solvency ratio', ...closings.map((own) => formatRatio(priorRatio(own)))],
  ];
  const covers = closings.map(({ eligibleOwnFunds, scr }) => [eligibleOwnFunds, scr] as const);
  return withRatio(statement('Eligible own funds over the SCR', columns, money), rows, roundingNotes(covers, money));
}

function verdictOf(position: Position, basis: Basis): Verdict {
  const verdict = solvencyVerdict(position.scrRatio, position.mcrRatio, basis);
  const { prior } = basis;
  if (!prior) return verdict;
  // The difference of the ratios as they are displayed.
  const change = (Math.round(1000 * amountOf(position.scrRatio)) - Math.round(1000 * priorRatio(prior))) / 10;
  const move =
    change === 0 ? 'is unchanged' : `has ${change < 0 ? 'fallen' : 'risen'} by ${fixed(Math.abs(change), 1)} points`;
  const when = prior.valuationDate ? `on ${formatDate(prior.valuationDate)}` : 'at the prior closing';
  const [first, ...others] = verdict.sentences;
  return { ...verdict, sentences: [first, `It ${move} from ${formatRatio(priorRatio(prior))} ${when}.`, ...others] };
}

function scrTable(position: Position, basis: Basis): DisplayTable {
  const title = 'From the risks to the SCR';
  const [gross, net] = (['charge', 'netCharge'] as const).map((key) =>
    columnsOf(position, basis, ({ scr }) => scrLines(scr, key)),
  );
  if (isModelled(position.scr))
    return statement(
      title,
      gross,
      basis.money,
      "The model's value at risk is net of what discretionary benefits absorb.",
    );
  // Four dated headings would not fit across a phone.
  const columns = gross.flatMap((column, at) => [
    { ...column, heading: at === 0 ? 'Gross' : 'Prior gross' },
    { ...net[at], heading: at === 0 ? 'Net' : 'Prior net' },
  ]);
  const priorDate = gross.length > 1 && basis.prior?.valuationDate;
  const notes = [
    ...(priorDate ? [`The prior closing is ${formatDate(priorDate)}.`] : []),
    'Gross holds future discretionary benefits fixed. Net lets them move with the shock, so it already has the loss that technical provisions absorb, and it exceeds gross where a shock raises those benefits. Both lead to the same SCR.',
    ...(hasWorseGrossScenario(position.scr)
      ? ['Where a risk has several scenarios, the one with the worst net loss counts, even if another is worse gross.']
      : []),
  ];
  return statement(title, columns, basis.money, notes.join(' '));
}

function mcrTable(position: Position, basis: Basis): DisplayTable {
  const closings = [position, ...(basis.prior?.position ? [basis.prior.position] : [])];
  const columns = columnsOf(position, basis, ({ mcr }) => mcrLines(mcr));
  const { money } = basis;
  const rows = [
    ['Own funds eligible for the MCR', ...closings.map(({ ownFunds }) => money.figure(ownFunds.forMcr.total))],
    ['MCR ratio', ...closings.map(({ mcrRatio }) => formatRatio(amountOf(mcrRatio)))],
  ];
  const covers = closings.map(({ ownFunds, mcr }) => [ownFunds.forMcr.total, mcr.charge] as const);
  const isLess = money.steps(position.ownFunds.forMcr.total) < money.steps(position.ownFunds.forScr.total);
  return withRatio(statement('The MCR and its cover', columns, money), rows, [
    ...(isLess
      ? ['Less is eligible than for the SCR: tier 2 has a lower limit, and tier 3 and ancillary items do not count.']
      : []),
    ...roundingNotes(covers, money),
  ]);
}

type Ratios = Readonly<Record<'scr' | 'scrRatio' | 'mcrRatio', Figure>>;

/** The same undertaking on other bases. The first is the one reported. */
export function basesTables(
  title: string,
  bases: Readonly<Record<string, Ratios | undefined>>,
  { money }: Basis,
): DisplayTable[] {
  const rows = Object.entries(bases).flatMap(([label, own]) => {
    if (!own) return [];
    const [scr, scrRatio, mcrRatio] = [own.scr, own.scrRatio, own.mcrRatio].map(amountOf);
    return [[label, money.figure(scr * scrRatio), money.figure(scr), formatRatio(scrRatio), formatRatio(mcrRatio)]];
  });
  return rows.length > 1
    ? [writtenTable(title, [money.unit, ELIGIBLE, 'SCR', 'Solvency ratio', 'MCR ratio'], rows)]
    : [];
}

export function measuresTables(result: StandardFormulaScr, basis: Basis): DisplayTable[] {
  const bases = {
    'As reported': result,
    'Without the volatility adjustment': result.withoutVolatilityAdjustment,
    'Without the transitional': result.withoutTransitional,
    'Without surplus funds': result.withoutSurplusFunds,
  };
  return basesTables('The ratio without each measure', bases, basis);
}

/** `risks` stands beside the ratio on the first screen, and `others` end the board's part. */
export function positionBrief(
  position: Position,
  basis: Basis,
  others: readonly DisplayTable[] = [],
  risks = largestRisksTable(position.scr, basis.money),
): Required<Brief> {
  const { money, limits } = basis;
  const { valued, ownFunds, scr, mcr } = position;
  const limitOf = (limit?: number): string[] => (limit === undefined ? [] : [`Limit ${formatLimit(limit)}`]);
  const surplus = (money.steps(ownFunds.forScr.total) - money.steps(scr.charge)) * money.step;
  const surplusFunds = amountOf(valued?.balanceSheet.surplusFunds);
  const sheetNote =
    'Articles 75 to 77 of the Directive. The guaranteed best estimate includes expenses, less future premiums. Other liabilities include subordinated debt.' +
    (surplusFunds > 0
      ? ` Surplus funds of ${money.phrase(surplusFunds)} count in the excess, not in the best estimate (Article 91 of the Directive).`
      : '');
  const sheet = columnsOf(position, basis, (own) => own.valued && balanceSheetLines(own.valued));
  return {
    verdict: verdictOf(position, basis),
    headlines: [
      ratioHeadline('Solvency ratio', position.scrRatio, ...limitOf(limits.scrRatio)),
      amountHeadline(
        ELIGIBLE,
        ownFunds.forScr.total,
        basis,
        `${money.figure(Math.abs(surplus))} ${surplus < 0 ? 'short of' : 'above'} the SCR`,
      ),
      amountHeadline('Capital requirement (SCR)', valued?.scr ?? scr.charge, basis),
      ratioHeadline(
        'MCR ratio',
        amountOf(position.mcrRatio),
        ...limitOf(limits.mcrRatio),
        `MCR ${money.phrase(mcr.charge)}`,
      ),
    ],
    summary: [ratioTable(position, basis), risks],
    results: [
      'waterfall',
      scrTable(position, basis),
      ...(valued ? [statement('Balance sheet', sheet, money, sheetNote)] : []),
      statement(
        'From basic to eligible own funds',
        columnsOf(position, basis, ownFundsLines),
        money,
        'Articles 69 to 82 of the Delegated Regulation.',
      ),
      mcrTable(position, basis),
      ...others,
    ],
    evidence: workings(position, basis),
  };
}
