// Where a user's own rules enter the year. They are plain functions, so they are called path by path.
import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { TaskContext } from '../../core/executor.js';
import { type Call, call, callInto } from '../../formula/call.js';
import type { Management, ManagementState } from '../fund/management.js';
import type { YearWeights } from './accounts.js';
import type { FundTables } from './fund-tables.js';
import { describeFund, describeMarket } from './management.formula.generated.js';
import type { RuleState } from './management.formula.js';

type RuleName = keyof Management;
type Rule = (state: ManagementState) => number;

const RANGES = { targetRate: [-1, 1], dynamicLapse: [0, 1], equityWeight: [0, 1] };

function checked(rule: Rule, name: RuleName): Rule {
  const [least, most] = RANGES[name];
  return (state) => {
    const answer = rule(state);
    if (typeof answer === 'number' && answer >= least && answer <= most) return answer;
    const problem = `returned ${show(answer)} in year ${state.year}, expected ${least} to ${most}. It was given ${JSON.stringify(state)}`;
    throw new InputError(Number.isFinite(answer) ? 'range' : 'type', `fund.management.${name}`, problem);
  };
}

/**
 * Gives a rule an object that behaves as a copy of the state, though it reads only the fields that are asked for. A
 * rule's own changes last for that call, so they reach neither the next cohort nor the accounts.
 */
function onCopy(rule: Rule): Rule {
  let source: ManagementState;
  let changes: Partial<RuleState> | undefined;
  let copy: ManagementState | undefined;
  const create = (): ManagementState => {
    const made = {} as ManagementState;
    for (const key of Object.keys(source) as (keyof RuleState)[]) {
      const get = (): number | undefined => (changes && key in changes ? changes[key] : source[key]);
      const set = (value: number): void => {
        changes = { ...changes, [key]: value };
      };
      Object.defineProperty(made, key, { get, set, enumerable: true });
    }
    // Node's console would otherwise print accessors in place of numbers.
    return Object.defineProperty(made, Symbol.for('nodejs.util.inspect.custom'), { value: () => ({ ...made }) });
  };
  return (state) => {
    source = state;
    changes = undefined;
    copy ??= create();
    return rule(copy);
  };
}

/** `slack` allows for rounding. */
export function requireWeights(
  planned: YearWeights,
  equityTilt: number,
  propertyTilt: number,
  field: string,
  slack = 1e-12,
): void {
  const [equity, property] = [planned.equity + equityTilt, planned.property + propertyTilt];
  if (Math.min(equity, property, 1 - equity - property - planned.cash) >= -slack) return;
  const problem = `gives weights of ${equity} in equity and ${property} in property in year ${planned.year}, which no fund can hold`;
  throw new InputError('range', field, problem);
}

export class ManagementCalls {
  readonly rules: Readonly<Partial<Record<RuleName, Rule>>>;
  /** Fields: what a rule sees, and where an answer for the whole fund goes. */
  readonly state: RuleState;
  readonly answer: number;

  constructor(
    private readonly tables: FundTables,
    context: TaskContext,
  ) {
    const entries = Object.entries(tables.plan.fund.management ?? {}).map(([name, rule]) => {
      const field = `fund.management.${name}`;
      const resolved = typeof rule === 'function' ? rule : context.resolve(rule, field);
      if (typeof resolved === 'function') return [name, checked(onCopy(resolved as Rule), name as RuleName)];
      throw new InputError('type', `${field}.custom`, `returned ${show(resolved)}, expected a function of the state`);
    });
    this.rules = Object.fromEntries(entries);
    const market = { year: 0, shortRate: 0, longRate: 0, competitorRate: 0, equityReturn: 0 };
    const reserves = { creditedRate: 0, mathematicalReserve: 0, profitSharingReserve: 0, capitalisationReserve: 0 };
    const blank = { state: { ...market, ...reserves, equityValue: 0, equityBook: 0 }, answer: 0 };
    ({ state: this.state, answer: this.answer } = tables.program.table(blank).fields);
  }

  /** `reserve` is the field that holds the mathematical reserve at this point of the year. */
  describe(reserve: number): Call[] {
    const { plan, weights, market, flows, accounts, holdings } = this.tables;
    return [
      call(describeMarket, this.state, weights.fields.year, market, market.curve[plan.fund.ladderYears], flows),
      call(describeFund, this.state, accounts, holdings.equity, reserve),
    ];
  }

  ask(name: RuleName, into: number): Call {
    return callInto(into, this.rules[name] as Rule, this.state);
  }

  /** The year's planned weights, and the calls that must come first. */
  weights(): { readonly weights: YearWeights; readonly calls: readonly Call[] } {
    const { weights: table, flows, accounts, program } = this.tables;
    if (!this.rules.equityWeight) return { weights: table.fields, calls: [] };
    const weights = { ...table.fields, equity: this.answer };
    const slack = program.single ? 1e-6 : undefined;
    const check = call(
      requireWeights,
      weights,
      accounts.equityTilt,
      accounts.propertyTilt,
      'fund.management.equityWeight',
      slack,
    );
    return { weights, calls: [...this.describe(flows.staying), this.ask('equityWeight', this.answer), check] };
  }
}
