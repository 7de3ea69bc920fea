// A valuation by fund and line of business. One description serves the worker that fills the rows and the caller that reads them.
import type { Estimate } from '../../core/estimate.js';
import { LINES_OF_BUSINESS, type LineOfBusiness } from '../../core/lines-of-business.js';
import { clearValues } from '../../formula/arithmetic.formula.generated.js';
import { call } from '../../formula/call.js';
import { listOf } from '../../formula/table.js';
import type { FundPlan } from '../engine/fund-plan.js';
import type { Output, Projection, Term, YearObserver } from '../engine/projection.js';
import type { ProjectionPlan } from '../engine/projection-plan.js';
import { addYear, recordLines } from './line-values.formula.generated.js';
import type { LineRecord, LineYearRecord } from './line-values.formula.js';

/**
 * The present values of one line of business, as amounts. The best estimate is both kinds of benefits and the expenses,
 * less the premiums.
 */
export interface LineValue<Figure = Estimate> {
  /** The line's best estimate, gross of reinsurance. */
  readonly bestEstimate: Figure;
  /** What would be paid were only the guarantees credited. */
  readonly guaranteedBenefits: Figure;
  /** The rest of the benefits, which profit sharing adds. */
  readonly discretionaryBenefits: Figure;
  /** Future expenses, with commissions and investment expenses. */
  readonly expenses: Figure;
  /** Future premiums. */
  readonly premiums: Figure;
  /** What reinsurers owe, after their expected default. */
  readonly recoverables: Figure;
}

/** A value for each line of business that a fund has. */
export type ByLineOfBusiness<Value> = Readonly<Partial<Record<LineOfBusiness, Value>>>;

export interface FundRows<Figure = Estimate> {
  readonly assets: Figure;
  readonly ownFunds: Figure;
  readonly recoverables: Figure;
  /** Their recoverables are before any default. */
  readonly lines: ByLineOfBusiness<LineValue<Figure>>;
  /** Only in detail. `netEstimates` leave out the business that shares profit. */
  readonly shocks: readonly {
    readonly ownFunds: Figure;
    readonly discretionary: Figure;
    readonly netEstimates: ByLineOfBusiness<Figure>;
    readonly treaties: readonly Figure[];
  }[];
  /** Only in detail: for each year from 1, deflated. */
  readonly years: ByLineOfBusiness<readonly Record<'benefits' | 'expenses' | 'premiums' | 'reserve', Figure>[]>;
}

/** `'detailed'` also follows each shock and year. */
export type Detail = 'central' | 'detailed';

/** What one output adds up, on a worker. */
interface Sum {
  readonly terms: readonly Term[];
  readonly constant?: number;
}

/** The line of business of the account that shares profit, and then of each other one. */
export function linesOfAccounts({ sections, lines }: FundPlan): LineOfBusiness[] {
  // With no such business, that account has only the investment expenses of a fund that has no reserves.
  return [sections.some(({ account }) => account < 0) ? 'withProfit' : lines[0], ...lines];
}

/** Follows each fund's first shock. Make it before the projection is linked. */
export function lineRecorder(projection: Projection, detail: Detail) {
  const { program } = projection;
  const funds = projection.funds.map(({ tables: { accounts, flows }, plan: { fund } }) => {
    const blank: LineRecord = { benefits: 0, guaranteedBenefits: 0, expenses: 0, premiums: 0, recoveries: 0 };
    const each = <Record>(record: Record): Record[] => linesOfAccounts(fund).map(() => record);
    const totals = program.table(each(blank)).fields;
    const years = program.table(each<LineYearRecord>({ ...blank, reserve: 0 }), {
      count: detail === 'detailed' ? fund.horizon : 1,
    });
    const [shared, ...others] = years.fields;
    program.keep(totals, detail === 'detailed' && [years.fields, accounts.lines, accounts.treaties]);
    const record = program.step(
      call(recordLines, shared, others, accounts, flows),
      call(addYear, totals, years.fields),
    );
    return { horizon: fund.horizon, totals, years, record, clear: program.step(call(clearValues, listOf(totals))) };
  });
  const observe: YearObserver = (shock, year) => {
    for (const { horizon, years, record, clear } of shock === 0 ? funds : []) {
      if (year > horizon) continue;
      if (year === 1) clear();
      years.moveTo(Math.min(year, years.count) - 1);
      record();
    }
  };
  return { projection, funds, observe };
}

type Recorder = ReturnType<typeof lineRecorder> & { readonly assets: readonly number[] };

const negated = (terms: readonly Term[]): Term[] => terms.map(([row, sign]) => [row, -sign]);

/** Calls `leaf` for each output in turn, with what gives its sum once a recorder's projection is linked. */
export function describeBreakdown<Figure>(
  plan: ProjectionPlan,
  detail: Detail,
  leaf: (sumOn: (recorder: Recorder) => Sum) => Figure,
): FundRows<Figure>[] {
  return plan.funds.map((fund, index) => {
    const lines = linesOfAccounts(fund);
    const byLine = <Value>(of: (accounts: number[]) => Value): ByLineOfBusiness<Value> =>
      Object.fromEntries(
        LINES_OF_BUSINESS.filter((line) => lines.includes(line)).map((line) => [
          line,
          of([...lines.keys()].filter((account) => lines[account] === line)),
        ]),
      );
    const output = (shock: number, name: Output, less?: Output): Figure =>
      leaf(({ projection }) => ({
        terms: [
          ...projection.termsOf(shock, name, index),
          ...negated(less ? projection.termsOf(shock, less, index) : []),
        ],
      }));
    // Units are worth exactly their price, as in the whole best estimate.
    const unitGain = ({ projection }: Recorder, shock: number, accounts: readonly number[]): Term[] => {
      const own = projection.funds[index];
      return accounts.includes(1 + fund.unitLine) && fund.unitLine >= 0
        ? [[own.row(shock, own.tables.accounts.unitGain), -1]]
        : [];
    };
    const lineValue = (accounts: readonly number[]): LineValue<Figure> => {
      const total = (signs: Partial<Record<keyof LineRecord, number>>): Figure =>
        leaf((recorder) => {
          const benefits = (signs.benefits ?? 0) + (signs.guaranteedBenefits ?? 0);
          const rows = accounts.flatMap((account) =>
            Object.entries(signs).map(
              ([name, sign]): Term => [
                recorder.projection.program.row(recorder.funds[index].totals[account][name as 'benefits']),
                sign,
              ],
            ),
          );
          const constant = accounts.includes(0) ? benefits * plan.liabilities[index].leavingNow : 0;
          return { terms: [...rows, ...(benefits > 0 ? unitGain(recorder, 0, accounts) : [])], constant };
        });
      return {
        bestEstimate: total({ benefits: 1, expenses: 1, premiums: -1 }),
        guaranteedBenefits: total({ guaranteedBenefits: 1 }),
        discretionaryBenefits: total({ benefits: 1, guaranteedBenefits: -1 }),
        expenses: total({ expenses: 1 }),
        premiums: total({ premiums: 1 }),
        recoverables: total({ recoveries: 1 }),
      };
    };
    const underShock = (shock: number): FundRows<Figure>['shocks'][number] => {
      const rowsOf = (
        recorder: Recorder,
        fields: (own: Projection['funds'][number]['tables']['accounts']) => number[],
      ): Term[] => {
        const own = recorder.projection.funds[index];
        return fields(own.tables.accounts).map((field) => [own.row(shock, field), 1]);
      };
      const netEstimate = (accounts: readonly number[]): Figure =>
        leaf((recorder) => {
          const rows = rowsOf(recorder, (own) =>
            accounts.flatMap((account) => own.lines[account - 1]?.bestEstimate ?? []),
          );
          return { terms: [...rows, ...unitGain(recorder, shock, accounts)] };
        });
      return {
        ownFunds: output(shock, 'ownFunds'),
        discretionary: output(shock, 'bestEstimate', 'guaranteedEstimate'),
        netEstimates: byLine(netEstimate),
        treaties: fund.accounts.treaties.map((_, treaty) =>
          leaf((recorder) => ({ terms: rowsOf(recorder, (own) => [own.treaties[treaty].recoverables]) })),
        ),
      };
    };
    const yearsOf = (accounts: readonly number[]) =>
      Array.from({ length: fund.horizon }, (_, year) => {
        const [benefits, expenses, premiums, reserve] = (['benefits', 'expenses', 'premiums', 'reserve'] as const).map(
          (name) =>
            leaf(({ projection, funds }) => ({
              terms: accounts.map((account) => [
                projection.program.row(funds[index].years.fields[account][name], year),
                1,
              ]),
            })),
        );
        return { benefits, expenses, premiums, reserve };
      });
    return {
      assets: leaf(({ assets }) => ({ terms: [], constant: assets[index] })),
      ownFunds: output(0, 'ownFunds'),
      recoverables: output(0, 'recoverables'),
      lines: byLine(lineValue),
      shocks: detail === 'detailed' ? plan.shocks.map((_, shock) => underShock(shock)) : [],
      years: detail === 'detailed' ? byLine(yearsOf) : {},
    };
  });
}

/** Returns what writes the breakdown's rows of lanes, one after the other. */
export function breakdownWriter(recorder: Recorder, detail: Detail): (into: Float64Array) => void {
  const sums: Sum[] = [];
  describeBreakdown(recorder.projection.plan, detail, (sumOn) => sums.push(sumOn(recorder)));
  const { lanes } = recorder.projection.program;
  return (into) => {
    for (let output = 0, start = 0; output < sums.length; output++, start += lanes) {
      into.fill(sums[output].constant ?? 0, start, start + lanes);
      for (const [row, sign] of sums[output].terms)
        for (let lane = 0; lane < lanes; lane++) into[start + lane] += sign * row[lane];
    }
  };
}
