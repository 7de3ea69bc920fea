// The supervisor's templates as a person reads them: titled, with their columns in words, and only the cells that are filled.
import { TEMPLATE_CODES, type TemplateCode } from '../../capital/closing/templates/cells.js';
import type { SupervisoryTemplates } from '../../capital/closing/templates/supervisory-templates.js';
import type { Basis } from '../basis.js';
import { amountHeadline, type Brief, ratioHeadline, solvencyVerdict } from '../brief.js';
import { type DisplayTable, writtenTable } from '../display-table.js';
import type { Money } from '../money.js';
import { formatNumber, formatRatio } from '../wording.js';
import { templateLabels } from './template-labels.js';

const TITLES: Readonly<Record<TemplateCode, string>> = {
  'S.02.01': 'Balance sheet',
  'S.12.01': 'Life and health technical provisions',
  'S.22.01': 'Impact of long-term guarantee measures',
  'S.23.01': 'Own funds',
  'S.25.01': 'SCR by the standard formula',
  'S.26.01': 'Market risk',
  'S.26.03': 'Life underwriting risk',
  'S.26.06': 'Operational risk',
  'S.28.01': 'Minimum Capital Requirement',
};

function cellText(template: TemplateCode, row: string, amount: number | undefined, money: Money): string {
  if (amount === undefined) return '';
  if (template === 'S.23.01' && (row === 'R0620' || row === 'R0640')) return formatRatio(amount);
  return template === 'S.25.01' && row === 'R0590' ? String(amount) : money.figure(amount);
}

function templateTables(result: SupervisoryTemplates, template: TemplateCode, money: Money): DisplayTable[] {
  const labels = templateLabels(template);
  const filled = Object.entries(result[template]).filter(([, cells]) => Object.values(cells).some(Boolean));
  const columns = [...labels.keys()].filter((code) => filled.some(([, cells]) => cells[code]));
  const rows = filled.map(([row, cells]) => [
    `${row} ${labels.get(row) ?? ''}`,
    ...columns.map((column) => cellText(template, row, cells[column], money)),
  ]);
  const header = [money.unit, ...columns.map((code) => `${code} ${labels.get(code)}`)];
  const note = 'Rows and columns that are empty or nil throughout are left out. Each cell is rounded by itself.';
  return rows.length > 0 ? [writtenTable(`${template} ${TITLES[template]}`, header, rows, { note })] : [];
}

export function templatesBrief(result: SupervisoryTemplates, basis: Basis): Brief {
  const { passed, failures, notRun } = result.checks;
  const [eligible, scr, scrRatio, mcrRatio] = ['R0540', 'R0580', 'R0620', 'R0640'].map(
    (row) => result['S.23.01'][row]?.C0010,
  );
  const verdict = scrRatio === undefined ? undefined : solvencyVerdict(scrRatio, mcrRatio, basis);
  const checks = `Of the checks between cells, ${passed} passed, ${failures.length} failed and ${notRun.length} could not be run.`;
  const failed = failures.map(({ check, rule = '', reported, expected }) => [
    check,
    rule,
    formatNumber(reported),
    formatNumber(expected),
  ]);
  const waiting = notRun.map(({ check, rule = '', needs }) => [check, rule, needs]);
  const reasons = new Map<string, Map<string, number>>();
  for (const { reason, template } of result.emptyCells) {
    const counts = reasons.get(reason) ?? new Map<string, number>();
    reasons.set(reason, counts.set(template, (counts.get(template) ?? 0) + 1));
  }
  const empty = [...reasons].map(([reason, counts]) => [
    reason,
    [...counts].map(([code, count]) => `${count} in ${code}`).join(', '),
  ]);
  const listed = (title: string, header: string[], rows: string[][]) =>
    rows.length > 0 ? [writtenTable(title, header, rows)] : [];
  return {
    verdict: {
      ...verdict,
      sentences: [...(verdict?.sentences ?? []), checks],
      ...(failed.length > 0 && { tone: 'bad' }),
    },
    headlines: [
      ...(scrRatio === undefined ? [] : [ratioHeadline('Solvency ratio', scrRatio)]),
      ...(eligible === undefined ? [] : [amountHeadline('Eligible own funds', eligible, basis)]),
      ...(scr === undefined ? [] : [amountHeadline('Capital requirement (SCR)', scr, basis)]),
      {
        label: 'Checks failed',
        value: String(failures.length),
        remarks: [`${formatNumber(result.emptyCells.length)} cells are left empty`],
      },
    ],
    summary: listed('Failed checks, in single units', ['Check', "EIOPA's rule", 'Reported', 'Expected'], failed),
    results: [
      'own-funds',
      'waterfall',
      ...TEMPLATE_CODES.flatMap((template) => templateTables(result, template, basis.money)),
    ],
    evidence: [
      ...listed('Checks that could not be run', ['Check', "EIOPA's rule", 'Empty cells that it needs'], waiting),
      ...listed('Why cells are empty', ['Reason', 'Cells'], empty),
    ],
  };
}
