// One year of a plan: the funds are rolled, sales are made, the shareholders' accounts are settled, and all is valued again.
import { type Fund, type ProjectedYear, type RollingFund, rollYear, singleFunds, withCash } from '../../alm/door.js';
import { renamed } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { extrapolationOf } from '../../curves/curve.js';
import { accountsOf } from '../standard/business-figures.js';
import type { RiskMarginBasis } from '../standard/fund-risk-margin.js';
import { type Calculations, type CheckedInputs, withFunds } from './calculations.js';
import { sell } from './new-business.js';
import type { CheckedScenario, Plan } from './plan-options.js';
import { type PlanPosition, type ValuedPosition, valuePosition } from './plan-position.js';
import { debtFlows, rollUndertaking, rulesIn } from './undertaking-year.js';

/**
 * The shareholders' statutory accounts of a year, in money. Nothing in them is simulated, but a dividend that is cut
 * follows the ratio.
 */
export interface PlanAccounts {
  /** Received on the year's sales. */
  readonly singlePremiums: number;
  /** The funds' margin, the change in their capitalisation reserves, and the income of the shareholders' own assets. */
  readonly profitInForce: number;
  /** Single premiums less reserves, units and acquisition costs. */
  readonly newBusinessResult: number;
  /** Paid on debt. */
  readonly interest: number;
  /** Paid on the profit, after any losses brought forward. */
  readonly tax: number;
  /** `profitInForce` and `newBusinessResult`, less `interest` and `tax`. */
  readonly profitAfterTax: number;
  /** That declared a year before. */
  readonly dividendPaid: number;
  /** Debt issued less debt repaid. */
  readonly debtIssued: number;
  /** The tax losses that later profits can still use. */
  readonly lossesCarriedForward: number;
}

/** From the last closing's own funds to this one's, in money. Each item is what it adds, and they add up. */
export interface OwnFundsMovement {
  /** Own funds a year before. */
  readonly opening: Estimate;
  /** As in the accounts. */
  readonly profitAfterTax: number;
  /** 0 or negative. */
  readonly dividendPaid: number;
  /** The change in the assets' market value less their book value. */
  readonly latentGains: number;
  /** The change in the statutory provisions less the best estimate net of reinsurance. */
  readonly provisions: Estimate;
  /** The fall in the risk margin. */
  readonly riskMargin: Estimate;
  /** The fall in the net deferred tax liability. */
  readonly deferredTax: Estimate;
  /** The change in the transitional deduction. */
  readonly transitional: number;
  /** Own funds at the year's end. */
  readonly closing: Estimate;
}

/** One year of a plan, and the position at its end. */
export interface PlanYear extends PlanPosition {
  /** The shareholders' profit, tax and cash. */
  readonly accounts: PlanAccounts;
  /** Why own funds differ from those of a year before. */
  readonly movement: OwnFundsMovement;
  /** As `projectFund` gives them, before the year's sales. */
  readonly fundAccounts: ProjectedYear;
}

/** All that the next year starts from. */
export interface Closing<Shown extends PlanPosition = PlanPosition> extends ValuedPosition {
  readonly shown: Shown;
  readonly remaining?: RollingFund['remaining'];
  /** For each fund, what inflation has multiplied its expenses by. */
  readonly expenseIndices: readonly number[];
  readonly lossesCarriedForward: number;
}

export async function openPlan(inputs: CheckedInputs, plan: Plan, calculations: Calculations): Promise<Closing> {
  const today = await valuePosition(inputs, plan, calculations);
  return { ...today, expenseIndices: singleFunds(inputs.fund).map(() => 1), lossesCarriedForward: 0 };
}

/** Two closings share a seed, so an error that takes them as independent is on the safe side. */
function rise(from: Estimate, to: Estimate): Estimate {
  return { value: to.value - from.value, standardError: Math.hypot(from.standardError, to.standardError) };
}

function movementOf(
  first: ValuedPosition,
  second: ValuedPosition,
  { profitAfterTax, dividendPaid }: PlanAccounts,
): OwnFundsMovement {
  const [before, after] = [first.shown.balanceSheet, second.shown.balanceSheet];
  return {
    opening: before.ownFunds,
    profitAfterTax,
    dividendPaid: 0 - dividendPaid,
    latentGains: second.gaps.assets - first.gaps.assets,
    provisions: rise(first.gaps.provisions, second.gaps.provisions),
    riskMargin: rise(after.riskMargin, before.riskMargin),
    deferredTax: rise(after.deferredTax, before.deferredTax),
    transitional: (after.transitional?.value ?? 0) - (before.transitional?.value ?? 0),
    closing: after.ownFunds,
  };
}

/** Given shares of today's SCR become shares of next year's. */
function laterBasis(basis: RiskMarginBasis): RiskMarginBasis {
  if (typeof basis.runOff !== 'object') return basis;
  const [, next, ...rest] = basis.runOff;
  return { ...basis, runOff: next ? [1, ...rest.map((share) => share / next)] : [1] };
}

const paid = (fund: Fund, amount: number): Fund =>
  amount === 0 ? fund : { ...fund, shareholderAssets: withCash(fund.shareholderAssets ?? {}, amount) };

async function nextClosing(
  last: Closing,
  scenario: CheckedScenario,
  plan: Plan,
  calculations: Calculations,
): Promise<Closing<PlanYear>> {
  const { inputs, remaining, figures } = last;
  const [at, year] = [last.shown.year, last.shown.year + 1];
  const rules = rulesIn(inputs.rules, plan.valuationDate, year);
  const becomes2027 = rules.extrapolation === 'eu2027' && inputs.rules.extrapolation !== 'eu2027';
  const extrapolation = plan.keepExtrapolation ? (becomes2027 ? 'eu2027' : 'own') : 'none';
  plan.signal?.throwIfAborted();
  const rolled = await rollYear({ ...inputs, remaining }, scenario.stresses[at], `${scenario.field}.stresses[${at}]`, {
    extrapolation,
    executor: plan.executor,
  });
  const { market } = rolled;
  const funds = [...singleFunds(rolled.fund)];
  const profitInForce = accountsOf(funds).bookNetAssets - figures.bookNetAssets;
  const expenseIndices = funds.map(
    ({ expenseInflation = 0 }, own) => last.expenseIndices[own] * rolled.priceIndices[own] * (1 + expenseInflation),
  );

  const sold = { premiums: 0, units: 0, result: 0 };
  for (const business of plan.newBusiness) {
    const volume = business.volumes[at] * scenario.sales[at];
    if (volume === 0) continue;
    const terms = {
      market,
      volume,
      expenseIndex: expenseIndices[business.fund],
      stresses: scenario.stresses.slice(0, year),
    };
    const sale = sell(funds[business.fund], business, terms);
    funds[business.fund] = paid(sale.fund, sale.result);
    for (const key of ['premiums', 'units', 'result'] as const) sold[key] += sale[key];
  }

  const { interest, borrowed } = debtFlows(plan.debt, year);
  const profit = profitInForce + sold.result - interest;
  const tax = plan.taxRate * Math.max(0, profit - last.lossesCarriedForward);
  const accounts: PlanAccounts = {
    singlePremiums: sold.premiums,
    profitInForce,
    newBusinessResult: sold.result,
    interest,
    tax,
    profitAfterTax: profit - tax,
    dividendPaid: last.shown.declaredDividend,
    debtIssued: borrowed,
    lossesCarriedForward: Math.max(0, last.lossesCarriedForward - profit),
  };
  const named = inputs.fund.kind === 'combinedFunds' ? inputs.fund.funds : [];
  const payer = Math.max(
    0,
    named.findIndex(({ ringFenced }) => !ringFenced),
  );
  funds[payer] = paid(funds[payer], borrowed - interest - tax - accounts.dividendPaid);

  const { amounts, payoutRatio } = plan.dividends;
  const undertaking = {
    ...rollUndertaking(inputs.undertaking, figures, {
      year,
      debt: plan.debt,
      ...(plan.newBusiness.length > 0 && { sold }),
    }),
    foreseeableDividends: amounts[at] + payoutRatio * Math.max(0, accounts.profitAfterTax),
  };
  const later = {
    market,
    fund: withFunds(rolled.fund, funds),
    rules,
    symmetricAdjustment: scenario.symmetricAdjustments[at],
    undertaking,
    riskMargin: laterBasis(inputs.riskMargin),
  };
  const next = await valuePosition(later, plan, calculations, last);
  const isOverdrawn = funds.some(({ shareholderAssets }) => (shareholderAssets?.cash ?? 0) < -1e-9 * figures.assets);
  const isConverted = extrapolation === 'eu2027' && extrapolationOf(inputs.market.rates.curve).method === 'smithWilson';
  return {
    ...next,
    shown: {
      ...next.shown,
      accounts,
      movement: movementOf(last, next, accounts),
      fundAccounts: { ...rolled.accounts, year },
    },
    remaining: rolled.remaining,
    expenseIndices,
    lossesCarriedForward: accounts.lossesCarriedForward,
    assumptions: [
      ...next.assumptions,
      ...(isConverted
        ? [
            "The 2027 curve takes the euro's smoothing, and Smith-Wilson's rates where no quote lies past the last liquid point",
          ]
        : []),
    ],
    warnings: [
      ...next.warnings,
      ...(isOverdrawn
        ? ["The shareholders' cash is overdrawn, at the short rate: a plan sells none of their assets."]
        : []),
    ],
  };
}

/** An error that only a later year meets says which. */
export function planYear(
  last: Closing,
  scenario: CheckedScenario,
  plan: Plan,
  calculations: Calculations,
): Promise<Closing<PlanYear>> {
  return nextClosing(last, scenario, plan, calculations).catch((error) => {
    throw renamed(error, (field) => field, ` (in year ${last.shown.year + 1} of '${scenario.name}')`);
  });
}
