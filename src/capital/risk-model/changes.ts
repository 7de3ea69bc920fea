// From dated series to their changes over one year.
import { checkArgument, nested } from '../../core/checks.js';
import { addMonths, daysBetween } from '../../core/dates.js';
import { InputError } from '../../core/errors.js';
import { aligner, type IndicatorHistory } from '../../monitoring/series.js';
import type { CurveSeries, SeriesFactor } from './fit-options.js';

/** The series that a model reads. */
export interface RiskIndicators {
  /** The series of the curve. */
  readonly rates?: CurveSeries;
  /** The factors that each follow one series. */
  readonly factors: readonly SeriesFactor[];
}

export interface YearlyChange {
  readonly from: string;
  readonly to: string;
  /** Of the annually compounded rate at each maturity. */
  readonly rates: number[];
  /** For each other factor, its difference or the logarithm of its ratio. */
  readonly others: number[];
}

export interface Calendar {
  readonly from?: string;
  readonly to?: string;
  readonly stepMonths: number;
  /** A month, from 1 to 12, at whose end some changes start. */
  readonly month: number;
  /** The fewest whole years that will do. */
  readonly leastYears: number;
  /** A value older than this shows a gap in its series. */
  readonly staleMonths: number;
}

/** A month's last quote may come this long before its end. */
const HOLIDAYS = 5;

const seriesNames = ({ rates, factors }: RiskIndicators): string[] => [
  ...(rates?.series ?? []),
  ...factors.map(({ series }) => series),
];

/** Checks the series, each as an index or as a rate. */
function levelsOf(history: IndicatorHistory, indicators: RiskIndicators) {
  checkArgument(nested('series by name'), history, 'history');
  const names = seriesNames(indicators);
  const absent = names.find((name) => !Object.hasOwn(history, name));
  if (absent !== undefined) {
    const known = Object.keys(history).join(', ') || 'no series';
    throw new InputError('missing', `history.${absent}`, `is missing. The history has ${known}`);
  }
  const indices = indicators.factors.flatMap(({ series, change }) => (change === 'relative' ? series : []));
  const basket = (members: string[]) => Object.fromEntries(members.map((name) => [name, 1]));
  return aligner(history, {
    equity: basket(indices),
    rateLevel: basket(names.filter((name) => !indices.includes(name))),
  });
}

/** The month ends of the calendar that every series covers. Too few are blamed on whatever limits them most. */
function monthEnds(history: IndicatorHistory, names: readonly string[], calendar: Calendar): string[] {
  const { from, to, stepMonths, month, leastYears } = calendar;
  const spans = names.map((name) => {
    const { dates } = history[name];
    return { field: `history.${name}`, first: dates[0], last: dates[dates.length - 1] };
  });
  const first = [from ?? '', ...spans.map((span) => span.first)].sort()[spans.length];
  const [last] = spans.map((span) => span.last).sort();
  const ends: string[] = [];
  let date = addMonths(`${first.slice(0, 4)}-01-31`, month - 13);
  for (; daysBetween(last, date) <= HOLIDAYS && date <= (to ?? date); date = addMonths(date, stepMonths)) {
    if (date >= first) ends.push(date);
  }
  const years = (Math.max(0, ends.length - 1) * stepMonths) / 12;
  if (years >= leastYears) return ends;
  const lengthOf = (span: (typeof spans)[number]): number => daysBetween(span.first, span.last);
  const shortest = spans.reduce((a, b) => (lengthOf(b) < lengthOf(a) ? b : a));
  const culprit =
    lengthOf(shortest) < 366 * leastYears
      ? shortest.field
      : to && to < last
        ? 'to'
        : first === from
          ? 'from'
          : spans.find((span) => span.first === first)?.field;
  const span = ends.length > 1 ? `, from ${ends[0]} to ${ends.at(-1)}` : '';
  const problem = `leaves ${Number(years.toFixed(1))} years that all series share${span}. That is too short for a horizon of one year, which needs ${leastYears}`;
  throw new InputError('range', culprit as string, problem);
}

export function yearlyChanges(
  history: IndicatorHistory,
  indicators: RiskIndicators,
  calendar: Calendar,
): YearlyChange[] {
  const on = levelsOf(history, indicators);
  const dates = monthEnds(history, seriesNames(indicators), calendar);
  const { rates, factors } = indicators;
  const annual = rates?.compounding === 'continuous' ? Math.expm1 : Number;
  const rows = dates.map((date) => {
    const { levels, asOf } = on(date);
    for (const [name, known] of Object.entries(asOf)) {
      if (known >= addMonths(date, -calendar.staleMonths)) continue;
      const remedy = 'Fill the gap, leave it out with from and to, or fit with a larger stepMonths';
      throw new InputError('missing', `history.${name}`, `has no value between ${known} and ${date}. ${remedy}`);
    }
    return {
      rates: (rates?.series ?? []).map((name) => annual(levels[name])),
      others: factors.map(({ series, change }) => (change === 'relative' ? Math.log(levels[series]) : levels[series])),
    };
  });
  const perYear = 12 / calendar.stepMonths;
  return rows.slice(perYear).map((end, start) => ({
    from: dates[start],
    to: dates[start + perYear],
    rates: end.rates.map((level, at) => level - rows[start].rates[at]),
    others: end.others.map((level, at) => level - rows[start].others[at]),
  }));
}

/** Refuses a series with no risk to measure: one that is constant, or on a fixed trend, in most years. */
export function requireMovement(changes: readonly YearlyChange[], indicators: RiskIndicators): void {
  const rows = changes.map(({ rates, others }) => [...rates, ...others]);
  for (const [at, name] of seriesNames(indicators).entries()) {
    const column = rows.map((row) => row[at]).sort((a, b) => a - b);
    const middle = column[column.length >> 1];
    const alike = column.filter((change) => Math.abs(change - middle) < 1e-12).length;
    if (2 * alike <= column.length) continue;
    const fault = Math.abs(middle) < 1e-12 ? 'is constant over' : 'moves by the same amount in';
    const problem = `${fault} ${alike} of its ${column.length} one-year periods, so no distribution fits it. Give its factor by judgement`;
    throw new InputError('unsolvable', `history.${name}`, problem);
  }
}
