// The positions between two closings. Each takes one more kind of input from the second.
import { type AnyFund, checkFundInputs, type Fund, projectFund, singleFunds } from '../../alm/door.js';
import { InputError, renamed } from '../../core/errors.js';
import { sameData } from '../../core/guards.js';
import type { RunOptions } from '../../core/run.js';
import type { PointSelection } from '../../core/stress.js';
import type { Closing } from './closing.js';
import { FundChanges, type PointList, picked } from './fund-changes.js';

/** The steps of an analysis of change, in their order. */
export type ChangeStepName =
  'expected' | 'rules' | 'marketMoves' | 'assumptions' | 'newBusiness' | 'capitalMovements' | 'rest';

/** What happened between two closings, that neither of them shows. Amounts are in money, and an absent one is 0. */
export interface ClosingMovements {
  /** Whole years between them: 1 by default, and 0 for two views of one date. */
  readonly years?: number;
  /** Those of the closing's points that were written since the opening. */
  readonly newBusiness?: readonly PointSelection[];
  /** What writing them cost the shareholders, net of the loadings on their first premiums. */
  readonly acquisitionCosts?: number;
  /** Current tax on the period's profit. It comes out of the expected year. */
  readonly taxPaid?: number;
  /** Cash paid to the shareholders. */
  readonly dividendPaid?: number;
  /** Cash from new shares. Below zero, bought back. */
  readonly sharesIssued?: number;
  /** Cash borrowed, which adds to `otherLiabilities` too. Below zero, repaid. */
  readonly debtIssued?: number;
}

type WalkOptions = RunOptions & { readonly keepExtrapolation: boolean };

const namesOf = (fund: AnyFund) => (fund.kind === 'combinedFunds' ? fund.funds.map(({ name }) => name) : [undefined]);

function requireSameFunds({ fund: before }: Closing, { fund: after }: Closing): void {
  const outline = (fund: AnyFund): string =>
    fund.kind === 'combinedFunds'
      ? fund.funds.map(({ name, fund: own }) => `${name} (${own.kind})`).join(', ')
      : `a ${fund.kind}`;
  if (outline(before) === outline(after)) return;
  const problem = `is ${outline(after)}, but the opening's is ${outline(before)}. They must be the same funds, in one order`;
  throw new InputError('inconsistent', 'closing.fund', problem);
}

/** Each fund is copied, so that it is checked again, and its warnings name its place among the others. */
function mapFunds(position: Closing, change: (fund: Fund, index: number) => Fund): Closing {
  const { fund } = position;
  const changed =
    fund.kind === 'combinedFunds'
      ? { ...fund, funds: fund.funds.map((named, at) => ({ ...named, fund: { ...change(named.fund, at) } })) }
      : change(fund, 0);
  return { ...position, fund: changed as AnyFund };
}

/** Shareholders' money is kept in the first fund that is not ring-fenced. */
function withCashIn(changes: readonly FundChanges[], position: Closing, amount: number): Closing {
  const { fund } = position;
  const open =
    fund.kind === 'combinedFunds'
      ? Math.max(
          0,
          fund.funds.findIndex(({ ringFenced }) => !ringFenced),
        )
      : 0;
  return mapFunds(position, (own, at) => (at === open ? changes[at].withShareholderCash(own, amount) : own));
}

/** What is given by year moves on with the fund, unless the closing repeats it. */
function rolledInputs(opening: Closing, closing: Closing, years: number): Pick<Closing, 'undertaking' | 'riskMargin'> {
  let { undertaking, riskMargin } = opening;
  const { transitional } = undertaking;
  if (transitional && 'year' in transitional && !sameData(transitional, closing.undertaking.transitional))
    undertaking = { ...undertaking, transitional: { ...transitional, year: transitional.year + years } };
  const { scrs, runOff } = riskMargin;
  if (scrs && !sameData(scrs, closing.riskMargin.scrs))
    riskMargin = { scrs: scrs.length > years ? scrs.slice(years) : [0] };
  if (typeof runOff === 'object' && runOff[years] > 0 && !sameData(runOff, closing.riskMargin.runOff))
    riskMargin = { ...riskMargin, runOff: runOff.slice(years).map((share) => share / runOff[years]) };
  return { undertaking, riskMargin };
}

async function expectedFrom(
  opening: Closing,
  closing: Closing,
  years: number,
  { executor, keepExtrapolation }: WalkOptions,
) {
  const stresses = Array.from({ length: years }, () => ({}));
  const { market, fund } = await projectFund(checkFundInputs(opening), { stresses, executor, keepExtrapolation }).catch(
    (error) => {
      throw renamed(error, (field) => (field.startsWith('stresses') ? 'years' : `opening.${field}`));
    },
  );
  return { ...opening, market, fund, ...rolledInputs(opening, closing, years) };
}

function newPointTest(selections: readonly PointSelection[], name: string | undefined) {
  const own = selections
    .filter(({ fund }) => fund === name)
    .map(({ list, indices }) => ({ list, at: indices && new Set(indices) }));
  return (list: PointList, index: number): boolean =>
    own.some((one) => one.list === list && (one.at?.has(index) ?? true));
}

/** Every step but the rest, which ends at the closing itself. */
export async function walkBetween(
  opening: Closing,
  closing: Closing,
  movements: ClosingMovements,
  options: WalkOptions,
) {
  const { years = 1, newBusiness = [], acquisitionCosts = 0, taxPaid = 0 } = movements;
  const { dividendPaid = 0, sharesIssued = 0, debtIssued = 0 } = movements;
  requireSameFunds(opening, closing);
  const expected = await expectedFrom(opening, closing, years, options);
  const [names, actual] = [namesOf(closing.fund), singleFunds(closing.fund)];
  const changes = singleFunds(expected.fund).map(
    (fund, at) => new FundChanges(fund, actual[at], newPointTest(newBusiness, names[at])),
  );

  const withCash = (position: Closing, amount: number): Closing => withCashIn(changes, position, amount);
  const positions: { name: ChangeStepName; closing: Closing }[] = [];
  let now: Closing = expected;
  const reach = (name: ChangeStepName, position: Closing): void => {
    try {
      now = { ...position, ...checkFundInputs(position) };
    } catch (error) {
      throw renamed(error, (field) => `closing.${field}`, `. That is in the position after the step ${name}`);
    }
    positions.push({ name, closing: now });
  };
  reach('expected', withCash(now, -taxPaid));
  const { rules, market, symmetricAdjustment, riskMargin, undertaking } = closing;
  if (!sameData(rules, opening.rules)) {
    const isAllowed = Math.abs(now.symmetricAdjustment) <= rules.equity.symmetricAdjustmentLimit;
    reach('rules', { ...now, rules, ...(!isAllowed && { symmetricAdjustment }) });
  }
  reach('marketMoves', {
    ...mapFunds(now, (fund, at) => changes[at].afterMarketMoves(fund)),
    market,
    symmetricAdjustment,
  });
  reach('assumptions', {
    ...mapFunds(now, (fund, at) => changes[at].afterAssumptions(fund)),
    riskMargin,
    undertaking: { ...now.undertaking, ...picked(undertaking, ['surplusFundsShare', 'deferredTax']) },
  });
  reach(
    'newBusiness',
    withCash(
      mapFunds(now, (fund, at) => changes[at].afterNewBusiness(fund)),
      -acquisitionCosts,
    ),
  );
  const otherLiabilities = (now.undertaking.otherLiabilities ?? 0) + debtIssued;
  if (otherLiabilities < 0)
    throw new InputError(
      'inconsistent',
      'debtIssued',
      `is ${debtIssued}, which repays more than the opening's otherLiabilities`,
    );
  reach('capitalMovements', {
    ...withCash(now, sharesIssued + debtIssued - dividendPaid),
    undertaking: { ...now.undertaking, ...picked(undertaking, ['tiers', 'foreseeableDividends']), otherLiabilities },
  });

  const warnings = changes.flatMap((own, at) =>
    own.unmatched().map(({ list, expected: left, actual: added }) => {
      const where = names[at] === undefined ? list : `${list} of ${names[at]}`;
      return `In ${where}, ${left} expected points and ${added} of the closing's have no counterpart, so changes in their own assumptions are in the rest. Name the points, and list new ones in newBusiness.`;
    }),
  );
  return { positions, warnings };
}
