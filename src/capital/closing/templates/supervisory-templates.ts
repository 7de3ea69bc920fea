import type { PrecisionRecord } from '../../../alm/door.js';
import { checkArgument, fields, finite, leaf, numberIn, optional, parse, withDefault } from '../../../core/checks.js';
import { InputError } from '../../../core/errors.js';
import { isRecord } from '../../../core/guards.js';
import { deepFreeze } from '../../../core/specification.js';
import type { SamplingRecord } from '../../../math/sampling.js';
import { eu2026Rules } from '../../../standard-formula/rules/rule-sets.js';
import type { RulesRecord } from '../../../standard-formula/rules/rules.js';
import { type SolvencyPosition, solvencyPosition } from '../../../standard-formula/solvency-position.js';
import type { StandardFormulaScr } from '../../standard/standard-formula-scr.js';
import type { FuturePremiumProfit } from '../future-premium-profit.js';
import { balanceSheet } from './balance-sheet.js';
import { type Ask, type Cell, type Sheet, TEMPLATE_CODES, type TemplateCode, unknown } from './cells.js';
import { checksOf } from './check-list.js';
import { longTermGuarantees } from './long-term-guarantees.js';
import { ownFunds } from './own-funds.js';
import { lifeProvisions } from './provisions.js';
import { minimumRequirement, operationalRisk, solvencyRequirement } from './requirements.js';
import { lifeRisk, marketRisk } from './risk-modules.js';
import { runChecks, type TemplateChecks } from './run-checks.js';
import { type Source, sourceOf } from './source.js';

/** Amounts in money by row code, and then by column code. An empty cell is absent, and a ratio of 1.5 is 150%. */
export type TemplateCells = Readonly<Record<string, Readonly<Record<string, number | undefined>>>>;

/** What the templates need beyond the calculation. */
export interface SupervisoryTemplatesOptions {
  /** What only the accounts know, such as `{ 'S.23.01': { R0010: { C0010: 2e8 } } }` for the share capital. */
  readonly cells?: Readonly<Partial<Record<TemplateCode, TemplateCells>>>;
  /** A result of `futurePremiumProfit`, for row R0770 of S.23.01. */
  readonly futurePremiumProfit?: FuturePremiumProfit;
  /** By how much money the two sides of a check may differ, for given cells that are rounded. 0 by default. */
  readonly tolerance?: number;
}

/** The nine templates, each under its code, as in `templates['S.25.01'].R0220.C0100`. */
export interface SupervisoryTemplates
  extends Readonly<Record<TemplateCode, TemplateCells>>,
    Partial<SamplingRecord>,
    Partial<Pick<PrecisionRecord, 'precision'>> {
  readonly kind: 'supervisoryTemplates';
  /** The version of EIOPA's taxonomy that the codes come from. */
  readonly taxonomy: string;
  /** The outcome of the supervisor's arithmetic checks. */
  readonly checks: TemplateChecks;
  /** Every cell that the inputs could not fill. */
  readonly emptyCells: readonly {
    /** Such as `'S.23.01'`. */
    readonly template: TemplateCode;
    /** Such as `'R0010'`. */
    readonly row: string;
    /** Such as `'C0010'`. */
    readonly column: string;
    /** Why it is empty. */
    readonly reason: string;
  }[];
  /** Which rules were applied, and whether they are the law. */
  readonly rules: RulesRecord;
  /** The risks that the SCR leaves out, and the future premiums that could not be stopped. */
  readonly notCovered: readonly string[];
  /** What was taken for granted, in words. */
  readonly assumptions: readonly string[];
  /** Each failed check, and the calculation's own warnings. */
  readonly warnings: readonly string[];
}

const record = () => leaf<Readonly<Record<string, unknown>>>(isRecord, { text: 'an object' });

function optionsSchema() {
  const isProfit = (value: unknown): boolean => isRecord(value) && value.kind === 'futurePremiumProfit';
  return fields({
    cells: optional(fields(Object.fromEntries(TEMPLATE_CODES.map((code) => [code, optional(record())])))),
    futurePremiumProfit: optional(leaf<FuturePremiumProfit>(isProfit, { text: 'a result of futurePremiumProfit' })),
    tolerance: withDefault(numberIn(0, Number.MAX_VALUE), 0),
  });
}

type Given = Readonly<Record<string, unknown>>;

function fillersOf(futureProfit: Cell): Record<TemplateCode, (source: Source, ask: Ask) => Sheet> {
  return {
    'S.02.01': balanceSheet,
    'S.12.01': lifeProvisions,
    'S.22.01': longTermGuarantees,
    'S.23.01': (own, ask) => ownFunds(own, ask, futureProfit),
    'S.25.01': solvencyRequirement,
    'S.26.01': marketRisk,
    'S.26.03': lifeRisk,
    'S.26.06': operationalRisk,
    'S.28.01': minimumRequirement,
  };
}

/** The user's amounts by address, such as `R0010.C0010`. */
function amountsOf(code: TemplateCode, given: Given = {}): Map<string, number> {
  const amounts = new Map<string, number>();
  for (const [row, cells] of Object.entries(given))
    for (const [column, amount] of Object.entries(checkArgument(record(), cells, `cells.${code}.${row}`)))
      if (amount !== undefined)
        amounts.set(`${row}.${column}`, checkArgument(finite(), amount, `cells.${code}.${row}.${column}`));
  return amounts;
}

function placeIn(sheet: Sheet, code: TemplateCode, address: string): [row: string, column: string] {
  const [row, column] = address.split('.');
  if (/^R\d{4}\.C\d{4}$/.test(address) && sheet[row]?.[column] !== undefined) return [row, column];
  throw new InputError('unknownKey', `cells.${code}.${address}`, `is not a cell of ${code}`);
}

/** Refuses what is wrong whatever the result, before a long calculation. Every result's templates have the same cells. */
export function checkTemplateOptions(options: unknown): void {
  const { cells = {} } = parse(optionsSchema, options, '');
  const charges = { market: 1, counterparty: 0, life: 0, operational: 0, discretionaryBenefits: 0 };
  const any = { ...charges, mcr: { linear: 1, absoluteFloor: 1 }, ownFunds: { tier1: 1 } };
  const source = sourceOf(solvencyPosition(any, eu2026Rules));
  for (const code of TEMPLATE_CODES) {
    const sheet = fillersOf(0)[code](source, (_row, _column, otherwise) => otherwise);
    for (const address of amountsOf(code, cells[code]).keys()) placeIn(sheet, code, address);
  }
}

/** A template with the user's cells, each of which must be empty or one that its filler asks for. */
function filled(code: TemplateCode, given: Given | undefined, fill: (ask: Ask) => Sheet): Sheet {
  const amounts = amountsOf(code, given);
  const asked = new Set<string>();
  const sheet = fill((row, column, otherwise) => {
    asked.add(`${row}.${column}`);
    return amounts.get(`${row}.${column}`) ?? otherwise;
  });
  for (const [address, amount] of amounts) {
    const [[row, column], field] = [placeIn(sheet, code, address), `cells.${code}.${address}`];
    if (typeof sheet[row][column] === 'number' && !asked.has(address))
      throw new InputError('inconsistent', field, `is given, but the calculation has it as ${sheet[row][column]}`);
    sheet[row] = { ...sheet[row], [column]: amount };
  }
  return sheet;
}

/** One who gives the statutory total of assets has given the whole column, so its other cells count as nothing. */
function withStatutoryColumn(sheet: Sheet): Sheet {
  if (typeof sheet.R0500.C0020 !== 'number') return sheet;
  const rows = Object.entries(sheet).map(([row, cells]) =>
    typeof cells.C0020 === 'object' ? [row, { ...cells, C0020: { ...cells.C0020, isUnknown: false } }] : [row, cells],
  );
  return Object.fromEntries(rows);
}

function assumptionsOf({ valuation }: Source): string[] {
  if (!valuation) return [];
  return [
    'In S.02.01, what is not given apart of other assets and liabilities is in R0420 and R0880, and deposits are with cash',
    'In S.12.01, contracts have options or guarantees unless they are given apart',
    'In S.23.01, the tiers of the undertaking are subordinated liabilities, but for ancillaryTier2',
    "In S.26.01 and S.26.03, assets and liabilities are the whole undertaking's, unless those sensitive to a risk are given",
    ...(valuation.balanceSheet.transitional
      ? ["The transitional deduction is taken from the lines' best estimates, in proportion"]
      : []),
  ];
}

const inOrder = <Value>(byCode: Readonly<Record<string, Value>>): [string, Value][] =>
  Object.entries(byCode).sort(([first], [second]) => (first < second ? -1 : 1));

/**
 * Nine of the supervisor's templates by row and column code, with its checks run on them. Nothing is simulated.
 * @example
 * ```js
 * const result = await standardFormulaScr({ market, fund, rules, symmetricAdjustment: 0 }, { paths: 64 });
 * supervisoryTemplates(result)['S.25.01'].R0220.C0100; // the SCR
 * ```
 */
export function supervisoryTemplates(
  result: StandardFormulaScr | SolvencyPosition,
  options: SupervisoryTemplatesOptions = {},
): SupervisoryTemplates {
  const source = sourceOf(result);
  const { cells = {}, futurePremiumProfit: future, tolerance } = parse(optionsSchema, options, '');
  const fillers = fillersOf(future?.profit.value ?? unknown('Needs the option futurePremiumProfit'));
  const sheets = Object.fromEntries(
    TEMPLATE_CODES.map((code) => [code, filled(code, cells[code], (ask) => fillers[code](source, ask))]),
  ) as Record<TemplateCode, Sheet>;
  sheets['S.02.01'] = withStatutoryColumn(sheets['S.02.01']);

  const emptyCells: SupervisoryTemplates['emptyCells'][number][] = [];
  const templates = TEMPLATE_CODES.map((template) => {
    const rows = inOrder(sheets[template]).map(([row, own]) => {
      const numbers: Record<string, number> = {};
      for (const [column, cell] of inOrder(own)) {
        if (typeof cell === 'number') numbers[column] = cell + 0;
        else emptyCells.push({ template, row, column, reason: cell.reason });
      }
      return [row, numbers];
    });
    return [template, Object.fromEntries(rows)];
  });
  const { valuation } = source;
  // In single precision a line's flows and the whole's are rounded apart.
  const relative = valuation?.precision === 'single' ? 1e-5 : 1e-10;
  const checks = runChecks(checksOf(sheets), sheets, { absolute: tolerance, relative });
  const failed = checks.failures.map(
    ({ check, reported, expected }) => `A check fails: ${check}. The cell is ${reported}, against ${expected}.`,
  );
  return deepFreeze({
    kind: 'supervisoryTemplates',
    taxonomy: '2.4.0',
    ...(Object.fromEntries(templates) as Record<TemplateCode, TemplateCells>),
    checks,
    emptyCells,
    rules: { ...result.rules },
    notCovered: [...result.notCovered, ...(future?.notCovered ?? []).map((name) => `future premiums of ${name}`)],
    assumptions: [...(valuation?.assumptions ?? []), ...(future?.assumptions ?? []), ...assumptionsOf(source)],
    ...(valuation && {
      paths: valuation.paths,
      sampling: valuation.sampling,
      seed: valuation.seed,
      version: valuation.version,
      precision: valuation.precision,
    }),
    warnings: [...new Set([...failed, ...(valuation?.warnings ?? []), ...(future?.warnings ?? [])])],
  });
}
