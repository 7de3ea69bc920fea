// Random formula files, and one layout of tables on which they run both compiled and as ordinary JavaScript.
import seedrandom from 'seedrandom';
import { atOnce } from '../../src/core/turns.js';
import { call, callInto } from '../../src/formula/call.js';
import { Program } from '../../src/formula/program.js';
import { anyValues, mapLeaves } from '../../src/formula/table.js';
import { formulasOf } from './support.js';

const FIELDS = ['s.a', 's.b', 's.c', 's.list[0]', 's.list[1]', 's.list[2]', 'w[0].x', 'w[1].x', 'w[1].y'];
const SHARED = ['t[0].p', 't[0].q', 't[1].p'];
const EXTREMES = [0, -0, 1, -1, 0.5, 1e-200, 1e200, Infinity, -Infinity, Number.NaN];
const YEARS = 2;

/**
 * A tame source stays finite and of moderate size. In any source the left operand depends on data, so that no zero is
 * known when tracing, and a divisor's zero has no sign: those are the two ways in which compiled values may differ.
 */
function sourceOf(random, tame) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  let names = 0;

  function number(scope, depth) {
    if (depth === 0) return pick(scope.numbers);
    const a = () => number(scope, depth - 1);
    const b = () => (random() < 0.25 ? pick(['1', '2', '0.3', '(-1.5)', 'THIRD']) : number(scope, depth - 1));
    return pick([
      () => pick(scope.numbers),
      () => `(${a()} + ${b()})`,
      () => `(${a()} - ${b()})`,
      () => (tame ? `(squash(${a()}) * ${b()})` : `(${a()} * ${b()})`),
      () => `(${a()} / divisor(${b()}))`,
      () => `(-${a()})`,
      () => `Math.${pick(['min', 'max'])}(${random() < 0.5 ? [a(), b()] : [b(), a()]})`,
      () => `Math.abs(${a()})`,
      () => `${pick(['Math.sqrt', 'log'])}(${tame ? `divisor(${a()})` : a()})`,
      () => `exp(${tame ? `squash(${a()})` : a()})`,
      () => (tame ? a() : `jump(${a()}, 0.1)`),
      () => `(${condition(scope, depth - 1)} ? ${a()} : ${pick([b, () => '0'])()})`,
      () => `(${condition(scope, depth - 1)} ? 0 : ${a()})`,
      () => (scope.calls ? `helper(${a()}, ${a()})` : a()),
    ])();
  }

  function condition(scope, depth) {
    const inner = () => condition(scope, depth - 1);
    const signs = ['<', '<=', '>', '>=', '===', '!=='];
    const compare = () => `(${number(scope, depth)} ${pick(signs)} ${pick([...scope.numbers, '0', '0.5'])})`;
    if (depth === 0) return compare();
    return pick([
      compare,
      compare,
      () => `(${inner()} ${pick(['&&', '||', '&&', '||', '===', '!=='])} ${inner()})`,
      () => `(!${inner()})`,
      () => `(${inner()} ? ${inner()} : ${pick([inner, () => 'true', () => 'false'])()})`,
      () => `(${inner()} ${pick(['&&', '||'])} ${pick(['true', 'false'])})`,
    ])();
  }

  function statement(scope, depth) {
    const within = (changes) => `{\n${block({ ...scope, ...changes }, depth - 1)}}`;
    const withItem = (item) => ({ numbers: [...scope.numbers, item, item] });
    const name = `v${names++}`;
    const assign = () => {
      const sign = pick(['=', '=', '+=', '-=', '*=', '/=']);
      const wrap = sign === '/=' ? 'divisor' : tame ? 'squash' : '';
      return `${pick(scope.targets)} ${sign} ${wrap}(${number(scope, 2)});`;
    };
    const declare = () => {
      const text = `let ${name} = ${number(scope, 2)};`;
      scope.numbers = [...scope.numbers, name];
      scope.targets = [...scope.targets, name];
      return text;
    };
    if (depth === 0) return pick([assign, assign, declare])();
    const branches = [
      assign,
      declare,
      () => `if (${condition(scope, 1)}) ${within()}`,
      () => `if (${condition(scope, 1)}) ${within()} else ${pick([within, assign])()}`,
    ];
    if (!scope.calls) return pick(branches)();
    return pick([
      ...branches,
      () => `change(s, ${number(scope, 1)});`,
      () => `for (let ${name} = 1; ${name} < s.list.length; ${name}++) ${within(withItem(`s.list[${name} - 1]`))}`,
      () => `for (const ${name} of t) ${within(withItem(`${name}.q`))}`,
      () => (scope.rare ? assign() : `if (rarely(${condition(scope, 1)})) ${within({ rare: true, targets: FIELDS })}`),
    ])();
  }

  function block(outer, depth, ending = () => '') {
    const scope = { ...outer };
    const lines = Array.from({ length: 1 + depth + Math.floor(2 * random()) }, () => `${statement(scope, depth)}\n`);
    return lines.join('') + ending(scope);
  }

  const result = (scope) => `return ${number(scope, 2)};\n`;
  const step = { numbers: [...FIELDS, ...SHARED], targets: FIELDS, calls: true };
  return `const THIRD = 1 / 3;
function squash(x) { return x / Math.sqrt(1 + x * x); }
function divisor(x) { return ${tame ? '0.7 + Math.abs(x)' : 'x === 0 ? 0 : x'}; }
function helper(x, y) {\n${block({ numbers: ['x', 'y'], targets: ['x', 'y'] }, 1, result)}}
function change({ list }, x) { if (x > 0) list[1] = x; else list[2] -= x; }
function first(s, w, t) {\n${block(step, 2)}}
function second(s, w, t) {\n${block(step, 1, result)}}`;
}

/** Never lifted, like a user's rule. */
function userRule(s, w, t) {
  s.b = 0.5 * s.b + Math.min(s.a, 2) * t[0].q;
  if (s.c > 0) w[1].y = s.list[0];
}

export const numbersIn = (tree) => (typeof tree === 'number' ? [tree] : Object.values(tree).flatMap(numbersIn));

/** A source and its data. `plain(lane)` and `compiled(options)` both run it for two years, on moving windows. */
export function randomCase(seed, { tame, lanes }) {
  const random = seedrandom.xor4096(`formula ${seed}`);
  const source = sourceOf(random, tame);
  const { first, second } = formulasOf(source);
  const hasRule = seed % 3 === 0;
  const draw = () =>
    !tame && random() < 0.15 ? EXTREMES[Math.floor(random() * EXTREMES.length)] : Math.fround(4 * random() - 2);
  const terms = Array.from({ length: YEARS + 1 }, () => ({ p: draw(), q: draw() }));
  const paths = Array.from({ length: lanes }, () => ({
    state: { a: draw(), b: draw(), c: draw(), list: [draw(), draw(), draw()] },
    rows: terms.map(() => ({ x: draw(), y: draw() })),
  }));

  /** The path's final numbers, after `move` has changed a copy of its inputs. */
  function plain(lane, move = () => {}) {
    const inputs = mapLeaves({ ...paths[lane], terms }, (number) => number);
    move(inputs);
    for (let year = 0; year < YEARS; year++) {
      const parameters = [inputs.state, inputs.rows.slice(year, year + 2), inputs.terms.slice(year, year + 2)];
      first(...parameters);
      if (hasRule) userRule(...parameters);
      inputs.state.c = second(...parameters);
    }
    return numbersIn([inputs.state, inputs.rows]);
  }

  function compiled(options) {
    const program = new Program({ lanes, ...options });
    const state = program.table(anyValues(paths[0].state), { input: true });
    const rows = program.table({ x: 1, y: 1 }, { count: YEARS + 1, input: true });
    const shared = program.table({ p: 1, q: 1 }, { count: YEARS + 1, shared: true, input: true });
    const parameters = [state.fields, rows.cursor.window(2), shared.cursor.window(2)];
    const step = program.step(
      call(first, ...parameters),
      hasRule ? call(userRule, ...parameters) : [],
      callInto(state.fields.c, second, ...parameters),
    );
    program.keep(state.fields, rows.fields);
    atOnce(program.link());
    for (const [year, record] of terms.entries()) shared.write(year, record);
    for (const [lane, path] of paths.entries()) {
      state.write(0, path.state, lane);
      for (const [year, record] of path.rows.entries()) rows.write(year, record, lane);
    }
    for (let year = 0; year < YEARS; year++) {
      rows.moveTo(year);
      shared.moveTo(year);
      step();
    }
    const read = (lane, layer = 0) =>
      [state, rows, ...(layer > 0 ? [shared] : [])].flatMap((table) =>
        [...table.numbers(layer)].filter((_, at) => at % lanes === lane),
      );
    return { program, state, read };
  }

  return { source, paths, terms, plain, compiled };
}
