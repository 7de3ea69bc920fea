import { describe, expect, onTestFinished, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { call } from '../../src/formula/call.js';
import { Program } from '../../src/formula/program.js';
import { formulasOf, programOf, valuesOf } from './support.js';

const x = [1, -2, Infinity, Number.NaN];

/** One step on a record `s` by path and a shared record `t`. */
function linked(run, { state = { x: 1, out: 0 }, terms = { rate: 1 }, kept = ['x', 'out'], fixed, ...options } = {}) {
  const program = new Program({ lanes: 4, ...options });
  const [s, t] = [program.table(state), program.table(terms, { shared: true })];
  const step = program.step(call(run, s.fields, t.fields, fixed));
  program.keep(kept.map((name) => s.fields[name]));
  atOnce(program.link());
  return { program, s, t, step, row: (name) => program.row(s.fields[name]) };
}

describe('folding', () => {
  test('a known zero times anything, or over anything, is zero', () => {
    expect(valuesOf('s.out = 0 * s.x + 0 / s.x + (2 - 2) * s.x;', { x })).toEqual([0, 0, 0, 0]);
  });

  test('a field that stays zero is known, and one that only holds zero is not', () => {
    const { run } = formulasOf('function run(s, t) { s.out = s.x * t.rate; }');
    const outcome = (rate) => {
      const { row, step } = linked(run, { terms: { rate } });
      row('x').set(x);
      step();
      return Array.from(row('out'), (value) => value + 0);
    };
    expect(outcome(0)).toEqual([0, 0, 0, 0]);
    expect(outcome(1)).toEqual([0, 0, Number.NaN, Number.NaN]);
  });

  test('a zero field that a later line writes is read afresh on the next run', () => {
    const { run } = formulasOf('function run(s) { s.out = 2 * s.second; s.second = s.first; s.first += s.x; }');
    const { row, step } = linked(run, { state: { x: 1, first: 0, second: 0, out: 0 } });
    row('x').set([1, 2, 3, 4]);
    for (let year = 0; year < 4; year++) step();
    expect([...row('out')]).toEqual([4, 8, 12, 16]);
  });

  test('the arm that a known condition rules out is never traced', () => {
    const { run } = formulasOf('function run(s, t, option) { s.out = option ? option.share : 7; }');
    const outcome = (fixed) => {
      const { row, step } = linked(run, { fixed });
      step();
      return row('out')[0];
    };
    expect([outcome(undefined), outcome({ share: 0.5 })]).toEqual([7, 0.5]);
  });

  test('what leads to no kept field is never worked out', () => {
    const { run } = formulasOf('function run(s) { s.out = s.used; s.used = s.x + 1; s.unused = s.x + 2; }');
    const { s, step } = linked(run, { state: { x: 1, used: 0, unused: 0, out: 0 }, kept: ['out'] });
    s.write(0, { x: 5, used: 0, unused: 0, out: 0 });
    step();
    step();
    expect([...s.numbers()].filter((_, at) => at % 4 === 0)).toEqual([5, 6, 0, 6]);
  });
});

describe('conditions', () => {
  const columns = { x: [1, 1, -1, -1], y: [1, -1, 1, -1] };

  test('two of them can be compared', () => {
    expect(valuesOf('s.out = s.x > 0 === s.y > 0 ? 1 : 2;', columns)).toEqual([1, 2, 2, 1]);
    expect(valuesOf('s.out = true !== s.y > 0 ? 1 : 2;', columns)).toEqual([2, 1, 2, 1]);
  });

  test('a known value after && or || counts as true or false', () => {
    expect(valuesOf('s.out = s.x > 0 && [1, 2].length ? 0.3 : 7;', columns)).toEqual([0.3, 0.3, 7, 7]);
    expect(valuesOf('s.out = s.x > 0 || 3 ? 0.3 : 7;', columns)).toEqual([0.3, 0.3, 0.3, 0.3]);
    expect(valuesOf('s.out = (s.x > 0 ? s.y > 0 : 3) ? 0.3 : 7;', columns)).toEqual([0.3, 7, 0.3, 0.3]);
  });
});

describe('the cache', () => {
  const source = 'function run(s, t, power) { s.out = power * t.rate + s.x; }';
  const countModules = () => {
    const { Module } = WebAssembly;
    let count = 0;
    WebAssembly.Module = new Proxy(Module, {
      construct(_, [bytes]) {
        count++;
        return new Module(bytes);
      },
    });
    onTestFinished(() => {
      WebAssembly.Module = Module;
    });
    return () => count;
  };

  test('programs of one structure share a module, but no memory', () => {
    const [{ run }, modules] = [formulasOf(source), countModules()];
    const programs = [3, 4].map((rate) => ({ rate, ...linked(run, { fixed: 2, terms: { rate } }) }));
    for (const { t, rate } of programs) t.write(0, { rate });
    for (const { step } of programs) step();
    expect(programs.map(({ row }) => row('out')[0])).toEqual([6, 8]);
    expect(modules()).toBe(1);
  });

  test('any change of structure compiles again', () => {
    const [{ run }, modules] = [formulasOf(source), countModules()];
    const changes = [{}, { fixed: 3 }, { lanes: 8 }, { single: true }, { directions: 1 }, { terms: { rate: 0 } }];
    for (const change of [...changes, { kept: ['x'] }]) linked(run, { fixed: 2, ...change });
    linked(formulasOf(source).run, { fixed: 2 });
    expect(modules()).toBe(8);
  });

  test('it keeps the 64 modules that were used last', () => {
    const [{ run }, modules] = [formulasOf(source), countModules()];
    for (const fixed of [...Array(64).keys(), 0, 64, 0]) linked(run, { fixed });
    expect(modules()).toBe(65);
    linked(run, { fixed: 1 });
    expect(modules()).toBe(66);
  });
});

describe('guards', () => {
  test.each([
    ['if (s.x) s.out = 1;', /used as a condition/],
    ['s.out = !s.x ? 1 : 2;', /used as a condition/],
    ['if (s.x > 0 && s.x) s.out = 1;', /used as a condition/],
    ['if (s.x > 0 || s.x) s.out = 1;', /used as a condition/],
    ['if (s.x > 0 ? s.x > 1 : s.x) s.out = 1;', /used as a condition/],
    ['const LAST = s.x; for (let i = 0; i < LAST; i++) s.out += 1;', /needs a known one/],
    ['s.out = s.misspelt + s.x;', /met undefined/],
    ['s.misspelt = s.x;', /misspelt/],
    ['let y = 0; if (rarely(s.x > 0)) y = s.x; s.out = y;', /used after that block/],
    ['if (rarely(s.x > 0)) { if (rarely(s.x > 1)) s.out = 1; }', /cannot hold another/],
  ])('tracing refuses %s', (body, message) => {
    expect(() => programOf(body, { x })).toThrow(message);
  });

  test('a trace that failed inside a branch does not affect the next', () => {
    expect(() => programOf('if (s.x > 0) s.out = s.misspelt;', { x })).toThrow(TypeError);
    expect(valuesOf('s.out = s.x;', { x })).toEqual(x);
  });

  test('neither a formula nor a plain function may write to a shared table', () => {
    expect(() => linked(formulasOf('function run(s, t) { t.rate = s.x; }').run)).toThrow(/shared table/);
    expect(linked((s, t) => Object.assign(t, { rate: s.x })).step).toThrow(/all paths share/);
  });

  test('the caller cannot fill a field compiled as zero, read one not kept, or leave a table', () => {
    const { run } = formulasOf('function run(s, t) { s.out = s.x + t.rate; }');
    const { s, t, row } = linked(run, { terms: { rate: 0 }, kept: ['out'] });
    expect(() => t.write(0, { rate: 0.01 })).toThrow(/always 0/);
    expect(() => row('x')).toThrow(/not kept/);
    expect(() => s.write(1, { x: 1, out: 0 })).toThrow(/no record 1/);
    expect(() => s.cursor.ahead(-1)).toThrow(/earlier record/);
  });
});
