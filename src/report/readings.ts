// A monitor's flags as sentences.
import type { DailyMonitorReading } from '../monitoring/history.js';
import type { SolvencyMonitor } from '../monitoring/monitor.js';
import type { MonitorReading } from '../monitoring/reading.js';
import { capitalised, inWords } from './wording.js';

function flagsOf({ flags }: MonitorReading): string[] {
  return [
    ...flags.underLimit.map((ratio) => `${inWords(ratio)} under its limit`),
    ...flags.outsideZone.map((factor) => `${inWords(factor)} outside the zone`),
    ...Object.keys(flags.stale).map((series) => `stale value of ${series}`),
    ...(flags.failedValidation ? ['monitor failed its validation'] : []),
    ...(flags.pastAge ? ['monitor past its age'] : []),
    ...(flags.rulesNotInForce ? ['rules not in force'] : []),
    ...(flags.nearTie ? ['interest shocks near a tie'] : []),
  ];
}

export function readingWarnings(reading: MonitorReading): string[] {
  return flagsOf(reading).map((flag) => `${capitalised(flag)}.`);
}

export function validationWarnings({ validation }: SolvencyMonitor): string[] {
  if (!validation || validation.passed) return [];
  const { error, worstError, tolerance, heldOutPoints } = validation;
  const percent = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;
  const found = `On ${heldOutPoints} held-out points its ratio has an error of ${percent(error)}, and ${percent(worstError)} at worst, for a tolerance of ${percent(tolerance)}`;
  return [
    `The monitor failed its validation, so no reading is trusted. ${found}. Narrow the zone, or use more transitions and paths.`,
  ];
}

export function historyWarnings(readings: readonly DailyMonitorReading[]): string[] {
  const dates = new Map<string, string[]>();
  for (const reading of readings) {
    for (const flag of flagsOf(reading)) dates.set(flag, [...(dates.get(flag) ?? []), reading.date]);
  }
  return [...dates].map(([flag, days]) => {
    const when = days.length === 1 ? days[0] : `${days.length} days, from ${days[0]} to ${days.at(-1)}`;
    return `${capitalised(flag)} on ${when}.`;
  });
}

export function historyDigest(readings: readonly DailyMonitorReading[]): object[] {
  return readings.map((reading) => {
    const { date, scrRatio, averageScrRatio, eligibleOwnFunds, scr, trusted } = reading;
    const amounts = { eligibleOwnFunds: eligibleOwnFunds.value, scr: scr.value };
    return { date, scrRatio, averageScrRatio, ...amounts, trusted, flags: flagsOf(reading).join(', ') };
  });
}
