import { InputError, renamed } from '../core/errors.js';
import { CALCULATIONS, monitorKeys } from './calculations.js';
import { checkDates } from './dates.js';
import { readBytes } from './disk.js';
import { type ExecutorFlags, openExecutor, underFlags } from './executors.js';
import { resolvePart } from './inputs.js';
import { warnOfFailedValidation } from './monitor.js';
import { movements, withOpeningAdjustment } from './opening-study.js';
import { type OutputFlags, planOutputs } from './outputs.js';
import { type Adjusted, reportingAdjustment, withOwnAdjustment } from './own-adjustment.js';
import { reportBasis, testedMarket } from './report-basis.js';
import type { RunContext } from './scenarios.js';
import { openStudy, type SourceFlags } from './sources.js';
import { type Data, type Study, studyParts } from './study.js';
import { Interruption, interruptSignal, say, withProgressBar } from './terminal.js';

export interface RunFlags extends ExecutorFlags, OutputFlags, SourceFlags {
  readonly calculation?: string;
  readonly seed?: string;
}

/** The library names a call's inputs and options alike, by their keys alone. A study nests some of them. */
function underStudy(error: unknown, study: Study, name: string): unknown {
  return renamed(error, (field) => {
    const [key] = field.split(/[.[]/);
    if (Object.hasOwn(study.options?.[name] ?? {}, key)) return `options.${name}.${field}`;
    if (key === 'monitor' || (studyParts() as string[]).includes(key)) return field;
    if (CALCULATIONS[name].parts.includes('monitor') && monitorKeys().includes(key)) return `monitor.${field}`;
    const isOption = /^(?:budget|paths|tolerance)$/.test(key) || (error as InputError).code === 'missing';
    return isOption ? `options.${name}.${field}` : field;
  });
}

export async function runCommand(path: string, flags: RunFlags): Promise<void> {
  const { study, sources } = openStudy(path, flags);
  const name = flags.calculation ?? study.calculation;
  if (!name) throw new InputError('missing', 'calculation', 'is missing. Name one in the study, or with --calculation');
  const { call, parts } = CALCULATIONS[name];
  if (flags.scenarios && name !== 'scenarioReport')
    throw new InputError('inconsistent', '--scenarios', `is for the calculation scenarioReport, not ${name}`);
  // A fit may write the model that its study's other calculations read.
  const named = sources.namedIn(name === 'fitRiskModel' ? { ...study, riskModel: undefined } : study);
  // Before the files are read, since a fit to quotes is work too.
  const deliver = planOutputs(flags, [path, ...named]);
  const given = studyParts().filter((part) => study[part] !== undefined);
  const resolved = given
    .filter((part) => parts.includes(part))
    .map((part) => [
      part,
      part === 'movements' ? movements(study[part], sources) : resolvePart(part, study[part], sources),
    ]);
  const { monitor, ...rest } = Object.fromEntries(resolved);
  const inputs: Data = { ...rest, ...monitor };
  checkDates(study, inputs, sources);
  const basis = reportBasis(study, sources, { comparesClosings: /^(standardFormula|internalModel)Scr$/.test(name) });
  if (sources.adopted.length > 0) planOutputs(flags, sources.adopted);
  // Nobody expects the parts that belong to one calculation to count in another.
  const unused = given.filter(
    (part) => !parts.includes(part) && !['monitor', 'history', 'comparison', 'movements'].includes(part),
  );
  if (unused.length > 0) say(`note: ${name} does not use the study's ${unused.join(', ')}`);
  for (const [i, module] of (flags.module ?? []).entries())
    sources.list(`modules[${i}]`, module, readBytes(module, '--module'));

  const executor = await openExecutor(flags).catch((error) => Promise.reject(underFlags(error, flags)));
  const signal = interruptSignal();
  const run = { seed: flags.seed ?? study.seed, executor, signal };
  const options = { ...study.options?.[name], ...run };
  const context: RunContext = { calibrations: sources.calibrations, valuationDate: study.valuationDate };
  let result: object;
  let adjusted: Adjusted;
  try {
    adjusted = await withOwnAdjustment(await withOpeningAdjustment(inputs, run, sources), run);
    result = await withProgressBar(name, (onProgress) =>
      call(adjusted.inputs as never, { ...options, onProgress } as never, context),
    );
  } catch (error) {
    // Closing would delete a checkpoint. A scheduler's SIGTERM, unlike Ctrl-C, does not say that the work is unwanted.
    if (!(error instanceof Interruption && error.signal === 'SIGTERM')) await executor.close().catch(() => {});
    throw sources.locate(underFlags(underStudy(error, study, name), flags));
  }
  // A result is worth more than a tidy Redis.
  await executor.close().catch(({ message }) => say(`note: ${message}`));
  result = reportingAdjustment(result, adjusted, sources);
  const testMarket = () =>
    testedMarket(adjusted.inputs, { ...study.options?.scenarioReport, seed: run.seed, signal }, context);
  await deliver(
    {
      result,
      title: study.title,
      inputs: adjusted.inputs,
      record: sources.record(),
      basis,
      scenarios: context.scenarios,
      testMarket,
    },
    signal,
  );
  warnOfFailedValidation(result);
}
