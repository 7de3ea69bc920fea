import { checkFundInputs, checkStressOn, planPaths } from '../../alm/door.js';
import {
  fields,
  finite,
  flag,
  list,
  nested,
  numberIn,
  optional,
  parse,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError, renamed } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { checkStress, type PointSelection } from '../../core/stress.js';
import type { RulesRecord } from '../../standard-formula/rules/rules.js';
import {
  type StandardFormulaScrOptions,
  standardFormulaInputFields,
  standardFormulaOptionFields,
} from '../standard/standard-formula-scr.js';
import { type ChangeStepName, type ClosingMovements, walkBetween } from './change-walk.js';
import { type Closing, type ClosingInputs, checkClosing } from './closing.js';
import { POINT_LISTS, type PointList } from './fund-changes.js';
import { type ChangeStep, type ClosingFigures, estimatesOf, stepsFrom } from './paired-figures.js';
import { type ClosingRecord, SharedPaths } from './shared-paths.js';

/** Two closings of the same funds, and what passed between them. */
export interface AnalysisOfChangeInputs extends ClosingMovements {
  /** The earlier closing. */
  readonly opening: ClosingInputs;
  /** The later closing. */
  readonly closing: ClosingInputs;
}

/** The options of `standardFormulaScr`, and how the expected year's curve is rolled. */
export interface AnalysisOfChangeOptions extends StandardFormulaScrOptions {
  /** As in `projectFund`. True puts the yearly drift of the extrapolated rates in the expected year, and not among the market moves. */
  readonly keepExtrapolation?: boolean;
}

/** The walk from one closing to the next, step by step. */
export interface AnalysisOfChange extends ClosingRecord {
  readonly kind: 'analysisOfChange';
  /** The figures of the earlier closing. */
  readonly opening: ClosingFigures;
  /** The figures of the later closing. */
  readonly closing: ClosingFigures;
  /** The closing less the opening, which is the sum of the steps. */
  readonly change: ClosingFigures;
  /** In the order in which they are taken. `'rules'` is there only when the two rule sets differ. */
  readonly steps: readonly ChangeStep<ChangeStepName>[];
  /** The closing's. They are the law only if the opening's were too. */
  readonly rules: RulesRecord;
}

function inputsSchema() {
  const [paid, signed] = [optional(numberIn(0, 1e18)), optional(finite())];
  return fields({
    opening: fields(standardFormulaInputFields()),
    closing: fields(standardFormulaInputFields()),
    years: optional(wholeNumber(0, 10)),
    newBusiness: optional(list(nested('a selection of points'), 0)),
    acquisitionCosts: signed,
    taxPaid: signed,
    dividendPaid: paid,
    sharesIssued: signed,
    debtIssued: signed,
  });
}

function optionsSchema() {
  return fields({ ...standardFormulaOptionFields(), keepExtrapolation: withDefault(flag(), false) });
}

function checkNewBusiness(given: unknown, { fund }: Closing): readonly PointSelection[] {
  try {
    const { points = [] } = checkStress({ points: given }, 'stress');
    for (const [at, { list: name }] of points.entries()) {
      if (!POINT_LISTS.includes(name as PointList))
        throw new InputError(
          'inconsistent',
          `stress.points[${at}].list`,
          `is '${name}', expected one of ${POINT_LISTS.join(', ')}`,
        );
    }
    checkStressOn(fund, { points }, 'stress');
    return points;
  } catch (error) {
    throw renamed(error, (field) => field.replace('stress.points', 'newBusiness'));
  }
}

function assumptionsOf(movements: ClosingMovements, { undertaking: { deferredTax } }: Closing): string[] {
  const { years = 1, newBusiness, acquisitionCosts, taxPaid, dividendPaid, sharesIssued, debtIssued } = movements;
  return [
    years > 0 && 'In the expected year every asset earns the forward rate, so risk premia are among the market moves',
    years > 0 && deferredTax && taxPaid === undefined && 'No taxPaid is given, so any current tax is in the rest',
    !newBusiness?.length && 'No newBusiness is given, so any new policies are in the rest',
    newBusiness?.length && acquisitionCosts === undefined && 'No acquisitionCosts are given, so any are in the rest',
    (dividendPaid ?? sharesIssued ?? debtIssued) === undefined &&
      'No dividendPaid, sharesIssued or debtIssued is given, so any such cash is in the rest',
    deferredTax?.netLiability !== undefined &&
      "The opening's deferred tax liability moves by the tax on each step, and the rest takes it to the closing's",
  ].filter((assumption) => typeof assumption === 'string');
}

/**
 * Why own funds, the SCR and the ratio moved from one closing to the next. Each step is a whole standard-formula
 * calculation on the same paths, and the steps add up to the change.
 * @example
 * ```js
 * const opening = { market, fund, rules, symmetricAdjustment: 0 };
 * const later = await projectFund({ market, fund }, { stresses: [{ equity: -0.2 }] });
 * const { steps } = await analysisOfChange({ opening, closing: { ...opening, ...later } }, { paths: 64 });
 * steps.map(({ name, change }) => [name, change.ownFunds.value]);
 * ```
 */
export async function analysisOfChange(
  inputs: AnalysisOfChangeInputs,
  options: AnalysisOfChangeOptions = {},
): Promise<AnalysisOfChange> {
  const given = parse(inputsSchema, inputs, '');
  const checked = parse(optionsSchema, options, '');
  const under =
    (end: string) =>
    (error: unknown): never => {
      throw renamed(error, (field) => `${end}.${field}`);
    };
  const [opening, closing] = (['opening', 'closing'] as const).map((end) => {
    try {
      // Imported scenarios cannot be rolled, nor share their paths with another date's.
      checkFundInputs(given[end]);
      return checkClosing(given[end], checked);
    } catch (error) {
      return under(end)(error);
    }
  });
  const movements = { ...given, newBusiness: checkNewBusiness(given.newBusiness, closing.closing) };
  const sampling = planPaths(opening.closing.market, checked);
  const { positions, warnings } = await walkBetween(opening.closing, closing.closing, movements, checked);

  const paths = new SharedPaths(sampling, checked, positions.length + 2);
  const first = await paths.value(opening.closing, 'Opening').catch(under('opening'));
  const steps = [];
  for (const { name, closing: position } of positions) {
    const end = name === 'expected' ? 'opening' : 'closing';
    steps.push({ name, ...(await paths.value(position, `After the step ${name}`, first).catch(under(end))) });
  }
  const last = await paths.value(closing.closing, 'Closing').catch(under('closing'));
  return deepFreeze({
    kind: 'analysisOfChange',
    opening: estimatesOf(first.draws),
    closing: estimatesOf(last.draws),
    change: estimatesOf(last.draws, first.draws),
    steps: stepsFrom(first.draws, [...steps, { name: 'rest', draws: last.draws }]),
    rules: { ...closing.rules, isLaw: opening.rules.isLaw && closing.rules.isLaw },
    ...paths.recordOf([first, last], assumptionsOf(movements, opening.closing), warnings),
  });
}
