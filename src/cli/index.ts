#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../core/errors.js';
import { version } from '../core/version.generated.js';
import { CALCULATIONS } from './calculations.js';
import { workerCommand } from './executors.js';
import { initCommand } from './init.js';
import { monitorCommand } from './monitor.js';
import { FORMATS } from './outputs.js';
import { runCommand } from './run.js';
import { studySchemaText } from './schema.js';
import { EXIT, Interruption, say } from './terminal.js';

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function number(text: string): number {
  if (!/^\d+(?:\.\d+)?$/.test(text)) throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

function calculation(name: string): string {
  if (Object.hasOwn(CALCULATIONS, name)) return name;
  throw new InvalidArgumentError(`Expected one of ${Object.keys(CALCULATIONS).join(', ')}.`);
}

function withOutputs(command: Command): Command {
  const extensions = Object.values(FORMATS).map(({ extension }) => extension);
  const printable = Object.keys(FORMATS).filter((name) => name !== 'xlsx');
  return command
    .option('--strict', 'refuse a column that is neither read nor listed in ignoredColumns')
    .option('-o, --output <file>', `write ${extensions.join(', ')}; may be repeated`, collect)
    .addOption(
      new Option('-f, --format <format>', 'what is printed: text, unless a file is written').choices(printable),
    );
}

function withExecutor(command: Command, needsRedis: boolean): Command {
  const redis = new Option('--redis <url>', 'redis[s]://[user:password@]host[:port][/database]');
  return command
    .option('--threads <count>', 'one for each core by default', number)
    .option('--module <file>', 'a module of your own rules; may be repeated', collect)
    .addOption(redis.env('SOLVENCY_KIT_REDIS').makeOptionMandatory(needsRedis))
    .option('--queue <name>', 'keeps apart groups of workers that share one Redis')
    .option('--timeout <seconds>', 'how long to wait for Redis or a worker: 10 by default', number);
}

function program(): Command {
  const root = new Command('solvency-kit')
    .description('Solvency II capital for life insurers, from a study file')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: say });
  root
    .command('init')
    .description('write a study that runs, with its CSV files')
    .argument('[folder]', 'nothing in it is overwritten', '.')
    .option('--insurer', 'a small whole insurer, in place of a savings book')
    .action(initCommand);

  const run = root
    .command('run')
    .description('do a calculation, on all cores or on Redis')
    .argument('<study>', 'a study file')
    .option('-c, --calculation <name>', "in place of the study's", calculation)
    .option('--seed <seed>', "in place of the study's")
    .option('--scenarios <file>', 'with scenarioReport, write the scenarios as CSV');
  const calculations = Object.entries(CALCULATIONS).map(([name, { summary }]) => `  ${name.padEnd(22)}${summary}`);
  withExecutor(withOutputs(run), false)
    .option('--checkpoint <name>', 'keep finished work in Redis, to resume after a crash')
    .addHelpText('after', `\nCalculations:\n${calculations.join('\n')}`)
    .action(runCommand);

  withOutputs(root.command('monitor'))
    .description("give the day's reading of a saved monitor")
    .argument('<monitor>', 'the JSON output of calibrateMonitor')
    .argument('<study>', 'a study whose history names the series')
    .option('--date <date>', "such as 2026-01-09; by default the history's last")
    .option('--from <date>', 'give every reading from this date on')
    .addHelpText(
      'after',
      `\nExits with ${EXIT.breach} for a breach, or else ${EXIT.untrusted} for a reading that cannot be trusted.`,
    )
    .action(monitorCommand);

  withExecutor(root.command('worker'), true).description('serve runs that are sent to Redis').action(workerCommand);
  root
    .command('schema')
    .description("print the study file's JSON Schema")
    .action(() => void process.stdout.write(studySchemaText()));
  return root;
}

function exitCodeOf(error: unknown): number {
  // Commander has printed its own line.
  if (error instanceof CommanderError) return error.exitCode && EXIT.badInput;
  if (error instanceof Interruption) {
    say(error.message);
    return error.exitCode;
  }
  say(`error: ${error instanceof Error ? error.message : error}`);
  if (process.env.SOLVENCY_KIT_DEBUG) console.error(error);
  return error instanceof InputError ? EXIT.badInput : EXIT.failure;
}

// A reader that has seen enough, such as head, is no fault.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode = exitCodeOf(error);
});

try {
  await program().parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
