import { expect, test } from 'vitest';
import { liftSource } from '../../scripts/lift.js';

const HEAD = "import { rarely } from './intrinsics.js';\n\n";

function expectRefusal(source, line, fault) {
  expect(() => liftSource(source, 'a.formula.ts')).toThrow(`a.formula.ts:${line}: a formula cannot hold ${fault}`);
}

test.each([
  ...['%', '**', '==', '!=', '??', '&', '|', '<<', 'in', ','].map((sign) => [
    `s.x = (s.x ${sign} s.y);`,
    `the operator ${sign}`,
  ]),
  ['s.x ||= 1;', 'the operator ||='],
  ['s.x = +s.y;', 'the operator in +s.y'],
  ['++s.x;', 'the operator in ++s.x'],
  ['s.x++;', '++ or -- outside the head of a loop'],
  ['s.x = s.y = 1;', 'an assignment inside an expression'],
  ['[s.x, s.y] = [s.y, s.x];', 'an assignment to a pattern'],
  ['s.x = Math.exp(s.y);', 'Math.exp with 1 arguments'],
  ['s.x = Math.max(s.x, s.y, 0);', 'Math.max with 3 arguments'],
  ['s.list.push(1);', 's.list.push with 1 arguments'],
  ['s.x = Number(s.y);', 'a call of Number, which is not a formula'],
  ['s.x = rarely(s.y > 0) ? 1 : 0;', 'rarely() anywhere but'],
  ['if (rarely(s.y > 0)) s.x = 1; else s.x = 2;', 'rarely() anywhere but'],
  ['for (let i = 0; i < s.y; i++) s.x += 1;', 'a loop whose bounds could differ'],
  ['for (let i = s.y; i < 3; i++) s.x += 1;', 'a loop whose bounds could differ'],
  ['for (let i = 0; i < 3; i += s.y) s.x += 1;', 'a loop whose bounds could differ'],
  ['for (;;) s.x += 1;', 'a loop whose bounds could differ'],
  ['s.x = s.list[s.y];', 'an index that could differ'],
  ['if (s.y > 0) return;', 'a return inside an if or a loop'],
  ['for (const y of s.list) { return; }', 'a return inside an if or a loop'],
  ['function inner() {}', 'a function inside another'],
  ['if (s.y > 0) { var y = 1; }', 'var'],
  ['const inner = () => 1;', 'ArrowFunction'],
  ['while (s.x > 0) s.x -= 1;', 'WhileStatement'],
  ['do s.x -= 1; while (s.x > 0);', 'DoStatement'],
  ['for (const key in s) s.x = 1;', 'ForInStatement'],
  ['for (const y of s.list) break;', 'BreakStatement'],
  ['for (const y of s.list) continue;', 'ContinueStatement'],
  ['switch (s.x) {}', 'SwitchStatement'],
  ['throw s;', 'ThrowStatement'],
  ['try {} finally {}', 'TryStatement'],
  ['s.x = new Date();', 'NewExpression'],
  ['s.x = typeof s.y;', 'TypeOfExpression'],
  ['s.x = s.list?.length;', 'QuestionDotToken'],
  ['s.x = this.x;', 'ThisKeyword'],
  ['const copy = [...s.list];', 'SpreadElement'],
])('the build refuses %s with its line', (statement, fault) => {
  expectRefusal(`${HEAD}export function run(s: State): void {\n  s.y = 1;\n  ${statement}\n}\n`, 5, fault);
});

test.each([
  ['let total = 0;', 'a variable outside a function'],
  ['function half() { return 0.5; } const HALF = half();', 'a call of half outside a function'],
  ['class Fund {}', 'ClassDeclaration'],
  ['async function run() {}', 'AsyncKeyword'],
  ["import { sum } from './helpers.js';", 'an import of ./helpers.js'],
  ["import { exp as log } from './intrinsics.js';", 'an import that is not a list of unchanged names'],
  ["import * as all from './b.formula.js';", 'an import that is not a list of unchanged names'],
  ["import './b.formula.js';", 'an import that is not a list of unchanged names'],
])('the build refuses %s outside a function', (statement, fault) => {
  expectRefusal(`${HEAD}${statement}\n`, 3, fault);
});

test('types are free, and no operator is left in the traced copy', () => {
  const source = `import type { State } from './state.js';
    interface Terms { readonly rates?: readonly number[] }
    export function run(s: State, terms: Terms): number { return s.x * 2 + -s.y; }`;
  expect(liftSource(source, 'a.formula.ts')).toContain('return $.add($.multiply(s.x, 2), $.negate(s.y));');
});
