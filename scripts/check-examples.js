// Runs every example at its full size, on all the cores. Each must end well and print figures.
import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';

async function faultOf(name) {
  try {
    const { stdout } = await promisify(execFile)(process.execPath, [`examples/${name}`], { timeout: 300_000 });
    if (!/\d\.\d/.test(stdout)) return 'prints no figure';
    return stdout.match(/.*(NaN|undefined|Infinity).*/)?.[0];
  } catch (error) {
    return error.message;
  }
}

const waiting = readdirSync('examples', { recursive: true }).filter((name) => /^(?!support\/).*\.js$/.test(name));
async function work() {
  for (let name = waiting.shift(); name; name = waiting.shift()) {
    const fault = await faultOf(name);
    console.log(`examples/${name}: ${fault ?? 'no fault'}`);
    if (fault) process.exitCode = 1;
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work));
