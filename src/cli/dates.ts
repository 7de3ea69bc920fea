// A study's parts must be of one date. Against its `valuationDate` a clash is an error. Without one, nobody can say
// which part is wrong, so every output carries a warning.
import { daysBetween } from '../core/dates.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { eu2026Rules, type RuleSet, rulesInForce } from '../standard-formula/index.js';
import type { Sources } from './sources.js';
import type { Data, Study } from './study.js';

/** A month-end curve serves until the next one is published. */
const CURVE_LIFE_DAYS = 40;

/** Why rules that are the law are not that of a date. Others, such as a proposal's, belong to no date. */
function rulesClash(rules: RuleSet | undefined, date: string): string | undefined {
  if (!rules?.isLaw) return undefined;
  // The opening balance sheet of Solvency II was struck the day before it began.
  const { name } = date < '2016-01-01' ? eu2026Rules : rulesInForce(date);
  return name === rules.name ? undefined : `are ${rules.name}, but those in force on ${date} are ${name}`;
}

/** The fields that give the year of the valuation. The parts are not checked yet, so they may be anything. */
function calendarYears({ fund, undertaking }: Data): [field: string, year: unknown][] {
  const at = (value: unknown, key: string): unknown => (isRecord(value) ? value[key] : undefined);
  const funds = at(fund, 'funds');
  return [
    ['fund.valuationYear', at(fund, 'valuationYear')],
    ...(Array.isArray(funds) ? funds : []).map((named, index): [string, unknown] => [
      `fund.funds[${index}].fund.valuationYear`,
      at(at(named, 'fund'), 'valuationYear'),
    ]),
    ['undertaking.transitional.year', at(at(undertaking, 'transitional'), 'year')],
  ];
}

function requireOneDate(date: string, inputs: Data, { curveDates }: Sources): void {
  const clash = (field: string, problem: string): never => {
    throw new InputError('inconsistent', field, `${problem}, but valuationDate is ${date}`);
  };
  for (const [field, own] of curveDates) if (own !== date) clash(field, `is a curve of ${own}`);
  const problem = rulesClash(inputs.rules as RuleSet | undefined, date);
  const remedy = 'For an impact study, give them "changes": {}, which marks them as not the law';
  if (problem) throw new InputError('inconsistent', 'rules', `${problem}, the valuationDate. ${remedy}`);
  if (inputs.date !== undefined && inputs.date !== date) clash('monitor.date', `is ${inputs.date}`);
  // The first year of a projection from 31 December is the next.
  for (const [field, year] of calendarYears(inputs)) {
    const yearsAhead = typeof year === 'number' ? year - Number(date.slice(0, 4)) : 0;
    if (yearsAhead !== 0 && yearsAhead !== 1) clash(field, `is ${year}`);
  }
}

/** `inputs` are the parts that the calculation takes, with their files read. */
export function checkDates(study: Study, inputs: Data, sources: Sources): void {
  if (study.valuationDate) requireOneDate(study.valuationDate, inputs, sources);
  else {
    const inForce = inputs.rules && (study.rules as { inForce?: string }).inForce;
    for (const [field, date] of sources.curveDates) {
      const problem = rulesClash(inputs.rules as RuleSet | undefined, date);
      if (problem) sources.warn(`The curve (${field}) is of ${date}. The rules ${problem}`);
      else if (typeof inForce === 'string' && Math.abs(daysBetween(date, inForce)) > CURVE_LIFE_DAYS) {
        sources.warn(`The curve (${field}) is of ${date}, but the rules are those in force on ${inForce}`);
      }
    }
  }
}
