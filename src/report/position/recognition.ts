// Finds the solvency position in a result, and in what is given as the last closing.
import type { InternalModelScr } from '../../capital/internal/internal-model-scr.js';
import type { StandardFormulaScr } from '../../capital/standard/standard-formula-scr.js';
import { checkArgument, fields, finite, optional, positive } from '../../core/checks.js';
import { dateSchema } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { isRecord } from '../../core/guards.js';
import type { SolvencyPosition } from '../../standard-formula/solvency-position.js';
import type { Prior } from '../basis.js';
import { checkPlain, type Fields } from '../data.js';
import { has, holding } from '../kinds/shapes.js';
import { isTree } from '../tabulate.js';
import type { Position } from './position.js';

const withTree = (value: unknown): boolean => has(value, { tree: isTree });
export const REQUIREMENTS = {
  scr: withTree,
  mcr: withTree,
  ownFunds: (value: unknown) => has(value, { forScr: withTree, forMcr: withTree }),
};

export function positionOf(result: unknown): Position | undefined {
  const ratios = { scrRatio: true, mcrRatio: true } as const;
  const viewOf = (
    { scrRatio, mcrRatio }: Pick<Position, 'scrRatio' | 'mcrRatio'>,
    trees: StandardFormulaScr['trees'],
  ) => ({
    ...{ scrRatio, mcrRatio },
    ...{ scr: trees.scr.tree, mcr: trees.mcr.tree, ownFunds: trees.ownFunds },
  });
  if (has<SolvencyPosition>(result, { ...ratios, ...REQUIREMENTS })) return viewOf(result, result as never);
  const shape = { ...ratios, balanceSheet: holding('ownFunds'), trees: (trees: unknown) => has(trees, REQUIREMENTS) };
  if (!has<StandardFormulaScr | InternalModelScr>(result, shape)) return undefined;
  // An internal model stands on the standard formula's balance sheet.
  const valued = 'standardFormula' in result ? { ...result.standardFormula, ...result } : result;
  return { ...viewOf(result, result.trees), valued };
}

export function checkPrior(given: unknown, date: string | undefined, field = 'priorClosing'): Prior | undefined {
  if (given === undefined) return undefined;
  checkPlain(given, field);
  const position = positionOf(given);
  if (!position && isRecord(given) && ('kind' in given || isRecord(given.scr))) {
    const calls = 'standardFormulaScr, internalModelScr or solvencyPosition';
    throw new InputError(
      'type',
      field,
      `is no solvency position. Give a result of ${calls}, or eligibleOwnFunds and scr`,
    );
  }
  const figures = position && {
    valuationDate: (given as Fields).valuationDate,
    eligibleOwnFunds: position.ownFunds.forScr.total,
    scr: position.scr.charge,
  };
  const shape = fields({ valuationDate: optional(dateSchema()), eligibleOwnFunds: finite(), scr: positive() });
  const prior = checkArgument(shape, figures ?? given, field);
  if (date && prior.valuationDate && prior.valuationDate >= date)
    throw new InputError(
      'inconsistent',
      `${field}.valuationDate`,
      `is ${prior.valuationDate}, expected one before ${date}`,
    );
  return { ...prior, position };
}
