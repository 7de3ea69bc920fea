import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import * as kit from 'solvency-kit';
import { onTestFinished } from 'vitest';

export const SAVED = resolve('test/saved/format-1/study');
export const savedStudy = () => JSON.parse(readFileSync(join(SAVED, 'study.json'), 'utf8'));

/** The saved study, written out by hand for the library. */
export function savedInputs(curve = undefined) {
  const quotes = { quotes: 'swap', maturities: [1, 5, 10, 20], rates: [0.021, 0.025, 0.029, 0.032], ufr: 0.033 };
  return {
    market: kit.marketModel({
      rates: kit.hullWhite({ curve: curve ?? kit.smithWilson(quotes), meanReversion: 0.1, volatility: 0.01 }),
      equity: kit.blackScholes({ volatility: 0.15 }),
      correlation: 0,
    }),
    fund: kit.savingsFund({
      ...savedStudy().fund,
      modelPoints: [
        { reserve: 1250.5, guaranteedRate: 0.015, lapseRate: 0.03 },
        { reserve: 840, guaranteedRate: 0.005, lapseRate: 0.06 },
      ],
    }),
    rules: kit.deriveRules(kit.eu2026Rules, { riskMargin: { costOfCapital: 0.05 } }),
    symmetricAdjustment: 0.01,
  };
}

export const savedResult = () => kit.marketScr(savedInputs(), { paths: 256, seed: 'saved' });

export function emptyFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'solvency-kit-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A copy of the saved study with these parts replaced, and with these other files. */
export function studyFolder(changes = {}, files = {}) {
  const folder = emptyFolder();
  cpSync(SAVED, folder, { recursive: true });
  const all = { 'study.json': JSON.stringify({ ...savedStudy(), ...changes }), ...files };
  for (const [name, contents] of Object.entries(all)) writeFileSync(join(folder, name), contents);
  return folder;
}

export function start(cwd, parameters, { program = resolve('dist/esm/cli/index.js') } = {}) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SOLVENCY_KIT_')));
  const child = spawn(process.execPath, [program, ...parameters.split(' ')], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text;
    });
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...printed }));
  const said = (sign) =>
    new Promise((done, fail) => {
      child.stderr.on('data', () => printed.stderr.includes(sign) && done(undefined));
      ended.then(() => fail(new Error(`It ended without saying ${sign}: ${printed.stderr}`)));
    });
  return { child, ended, said };
}

export const command = (...parameters) => start(...parameters).ended;
