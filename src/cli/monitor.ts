import { basename } from 'node:path';
import { InputError, renamed } from '../core/errors.js';
import {
  type IndicatorHistory,
  loadMonitor,
  type MonitorReading,
  monitorHistory,
  monitorReading,
  type SolvencyMonitor,
} from '../monitoring/index.js';
import { validationWarnings } from '../report/readings.js';
import { readBytes } from './disk.js';
import { resolvePart } from './inputs.js';
import { readJson } from './json.js';
import { type OutputFlags, planOutputs } from './outputs.js';
import { reportBasis } from './report-basis.js';
import { openStudy, type SourceFlags } from './sources.js';
import { EXIT, interruptSignal, say } from './terminal.js';

export interface MonitorFlags extends OutputFlags, SourceFlags {
  readonly date?: string;
  readonly from?: string;
}

function doubtsOf({ flags }: MonitorReading): string[] {
  return [
    ...flags.outsideZone.map((factor) => `${factor} is outside the zone`),
    ...Object.entries(flags.stale).map(([name, date]) => `${name} has had no value since ${date}`),
    ...(flags.failedValidation ? ['the monitor failed its validation'] : []),
    ...(flags.pastAge ? ['the monitor is past its age'] : []),
    ...(flags.rulesNotInForce ? ['its rules are not in force'] : []),
  ];
}

/** Says what is wrong with a reading, and sets the exit code by the worst of it. */
function raiseAlarms(reading: MonitorReading): void {
  const { date, trusted, flags } = reading;
  if (!trusted) {
    say(`warning: the reading of ${date} cannot be trusted: ${doubtsOf(reading).join('; ')}`);
    process.exitCode = EXIT.untrusted;
  }
  for (const name of flags.underLimit) {
    const ratio = `${name === 'scrRatio' ? 'SCR' : 'MCR'} ratio of ${date}`;
    say(`breach: the ${ratio} is ${(100 * reading[name].value).toFixed(1)}%, under its limit`);
    process.exitCode = EXIT.breach;
  }
}

/** A calibration is usually written straight to a file, where nobody would see that it failed. */
export function warnOfFailedValidation(result: { readonly kind?: unknown }): void {
  if (result.kind !== 'solvencyMonitor') return;
  for (const warning of validationWarnings(result as SolvencyMonitor)) say(`warning: ${warning}`);
}

export async function monitorCommand(monitorPath: string, studyPath: string, flags: MonitorFlags): Promise<void> {
  const bytes = readBytes(monitorPath);
  const saved = readJson(monitorPath, bytes) as { kind?: unknown } | null;
  if (saved?.kind !== 'solvencyMonitor') {
    const remedy = 'Make one with: solvency-kit run study.json -c calibrateMonitor -o monitor.json';
    throw new InputError('format', monitorPath, `is not a saved monitor. ${remedy}`);
  }
  const monitor = loadMonitor(saved);
  const { study, sources } = openStudy(studyPath, flags);
  sources.list('monitor', basename(monitorPath), bytes);
  if (!study.history) throw new InputError('missing', 'history', `is missing from ${studyPath}`);
  const history = resolvePart('history', study.history, sources) as IndicatorHistory;
  const deliver = planOutputs(flags, [monitorPath, studyPath, ...sources.namedIn(study)]);
  let readings: readonly MonitorReading[] | undefined;
  let reading: MonitorReading;
  try {
    const date = flags.date ?? monitorHistory(monitor, history).at(-1)?.date;
    // The study's limits are today's, and may have changed since the calibration.
    const options = { limits: (study.monitor as { limits?: object } | undefined)?.limits };
    reading = monitorReading(monitor, { date, history }, options);
    if (flags.from !== undefined)
      readings = monitorHistory(monitor, history, { ...options, from: flags.from, to: date });
  } catch (error) {
    const names: Record<string, string> = { date: '--date', from: '--from' };
    throw sources.locate(renamed(error, (field) => names[field] ?? field.replace(/^limits/, 'monitor.limits')));
  }
  // A reading has its own date.
  const { valuationDate: _, ...record } = sources.record();
  await deliver(
    {
      result: readings ?? reading,
      title: study.title,
      inputs: { monitor },
      record,
      basis: reportBasis(study, sources),
    },
    interruptSignal(),
  );
  raiseAlarms(reading);
}
