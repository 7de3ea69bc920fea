// Calendar dates as ISO text, which sorts in order and has no time zone.
import { leaf, type Schema } from './checks.js';

export function isIsoDate(value: unknown): boolean {
  return typeof value === 'string' && value.length === 10 && new Date(value).toJSON()?.slice(0, 10) === value;
}

export function dateSchema(): Schema<string> {
  const hint = (value: string): string =>
    /^\d\d?\D\d\d?\D/.test(value) ? '. This spelling could be day-month or month-day' : '';
  return leaf(isIsoDate, { text: "a calendar date written as '2026-03-31'", type: 'string', hint });
}

export function daysBetween(first: string, second: string): number {
  return (Date.parse(second) - Date.parse(first)) / 86_400_000;
}

/** A month's last day goes to a last day, so that quarter ends follow each other. */
export function addMonths(date: string, months: number): string {
  const [year, month, day] = date.split('-').map(Number);
  const lastDay = (shift: number): number => new Date(Date.UTC(year, month + shift, 0)).getUTCDate();
  const target = day === lastDay(0) ? lastDay(months) : Math.min(day, lastDay(months));
  return new Date(Date.UTC(year, month - 1 + months, target)).toJSON().slice(0, 10);
}
