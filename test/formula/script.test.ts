import { expect, test } from 'vitest';
import { atOnce } from '../../src/core/turns.js';
import { call } from '../../src/formula/call.js';
import { Program } from '../../src/formula/program.js';
import { formulasOf } from './support.js';

const { grow } = formulasOf('function grow(s, t) { s.value = s.value * t.factor + 1; }');

/** Three runs over a table of factors, each from its own start. `during` is called after each year. */
function repeated({ run = grow, years = 3, during = () => {} } = {}) {
  const program = new Program({ lanes: 2 });
  const state = program.table({ value: 1 });
  const terms = program.table({ factor: 1 }, { count: 3, shared: true });
  const step = program.step(call(run, state.fields, terms.fields));
  program.keep(state.fields);
  atOnce(program.link());
  terms.writeColumns(0, { factor: [2, 0.125, 4] });
  let written = 0;
  function* steps() {
    written++;
    for (let year = 0; year < years; year++) {
      terms.moveTo(year % 3);
      step();
      during({ program, state });
      if (year === 1) yield;
    }
  }
  const runs = [0, 10, 20].map((value) => {
    state.write(0, { value });
    terms.moveTo(1);
    return { yields: [...program.repeat(steps)].length, value: program.row(state.fields.value)[1] };
  });
  // The factors multiply to 1, so every three years add (0.125 + 1) * 4 + 1.
  expect(runs).toEqual([0, 10, 20].map((value) => ({ yields: 1, value: value + (5.5 * years) / 3 })));
  return written;
}

test('a run of kernels is written down once, and replayed on new values with the same yields', () => {
  expect(repeated()).toBe(1);
});

test.each([
  ['calls a plain function', { run: (s, t) => grow(s, t) }],
  ['reads a row', { during: ({ program, state }) => program.row(state.fields.value) }],
  ['is longer than a script', { years: 300_000 }],
])('a run that %s is made afresh each time', (_, options) => {
  expect(repeated(options)).toBe(3);
});
