import { liftSource } from '../../scripts/lift.js';
import { atOnce } from '../../src/core/turns.js';
import { call } from '../../src/formula/call.js';
import * as intrinsics from '../../src/formula/intrinsics.js';
import * as operators from '../../src/formula/operators.js';
import { Program } from '../../src/formula/program.js';

const NAMES = 'exp, log, jump, rarely';

/** What the build makes of a formula file: its functions as written, each known to the compiler. */
export function formulasOf(source) {
  const functions = [...source.matchAll(/function (\w+)/g)].map(([, name]) => name);
  const load = (body, scope) =>
    new Function('$', `'use strict'; const { ${NAMES} } = $;\n${body}\nreturn { ${functions} };`)(scope);
  const plain = load(source, intrinsics);
  const traced = load(liftSource(`import { ${NAMES} } from './intrinsics.js';\n${source}`, 'a.formula.ts'), operators);
  for (const name of functions) operators.formula(plain[name], traced[name]);
  return plain;
}

/** A linked program with one step, which runs `body` on a record `s`. Lane i starts with item i of each column. */
export function programOf(body, columns, options = {}) {
  const { run } = formulasOf(`function run(s) { ${body} }`);
  const program = new Program({ lanes: 4, ...options });
  const template = Object.fromEntries(Object.keys(columns).map((name) => [name, 1]));
  const { fields } = program.table({ ...template, out: 0 }, { input: true });
  const step = program.step(call(run, fields));
  program.keep(fields);
  atOnce(program.link());
  for (const [name, values] of Object.entries(columns)) program.row(fields[name]).set(values);
  return { program, fields, step };
}

/** `s.out` on each lane. */
export function valuesOf(body, columns, options) {
  const { program, fields, step } = programOf(body, columns, options);
  step();
  return [...program.row(fields.out)];
}

/** The slope of `s.out` in each column, on each lane. Adding 0 drops the sign of a zero. */
export function slopesOf(body, columns) {
  const { program, fields, step } = programOf(body, columns, { directions: 1 });
  step();
  program.row(fields.out, 0, 1).fill(1);
  atOnce(program.backward());
  const slopes = (name) => Array.from(program.row(fields[name], 0, 1), (slope) => slope + 0);
  return Object.fromEntries(Object.keys(columns).map((name) => [name, slopes(name)]));
}
