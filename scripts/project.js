// What the checks share: a user's project, a way to run programs in it, and a queue that fills the cores.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const COMMAND = resolve('dist/esm/cli/index.js');
export const tool = (name) => resolve('node_modules/.bin', name);

/** What a program prints. It throws, with all that the program wrote, unless its exit status is one of `statuses`. */
export async function run(cwd, program, parameters, { env, statuses = [0] } = {}) {
  const child = spawn(program, parameters, {
    cwd,
    env: { ...process.env, SOLVENCY_KIT_REDIS: undefined, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: 900_000,
  });
  const textOf = async (stream) => (await stream.setEncoding('utf8').toArray()).join('');
  const [output, errors, [status, signal]] = await Promise.all([
    textOf(child.stdout),
    textOf(child.stderr),
    once(child, 'close'),
  ]);
  if (statuses.includes(status)) return output;
  throw new Error(`${[program, ...parameters].join(' ')} ended with ${status ?? signal}:\n${output}${errors}`);
}

/** Copies examples into a project as examples/README.md says to, so that they run whatever the project's `type`. */
export function copyExamples(examples, folder) {
  cpSync(examples, join(folder, 'examples'), { recursive: true });
  writeFileSync(join(folder, 'examples/package.json'), '{ "type": "module" }\n');
}

/** Does `work` in a new folder that has this build as its one dependency, and a copy of `examples`. */
export async function inProject(examples, work) {
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-project-'));
  try {
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(resolve('.'), join(folder, 'node_modules/solvency-kit'));
    copyExamples(examples, folder);
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Runs `[title, check]` pairs, one on each core, and prints what each returns or throws. A throw fails the process. */
export async function runChecks(checks) {
  const waiting = [...checks];
  async function work() {
    while (waiting.length > 0) {
      const [title, check] = waiting.shift();
      try {
        console.log(`${title}: ${(await check()) ?? 'no fault'}`);
      } catch (error) {
        console.log(`${title} FAILS: ${error.message}`);
        process.exitCode = 1;
      }
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}
