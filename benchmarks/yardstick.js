// The hand-written programs that times are measured against. The C++ one needs g++.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

function microsecondsPerPath(program, ...parameters) {
  return JSON.parse(execFileSync(program, parameters.map(String))).microsecondsPerPath;
}

function compiled(source, name, ...more) {
  mkdirSync(beside('.build'), { recursive: true });
  const program = beside(`.build/${name}`);
  const flags = '-std=c++20 -O3 -march=native -mprefer-vector-width=512 -fno-math-errno'.split(' ');
  execFileSync('g++', [...flags, ...more, beside(`yardsticks/${source}`), '-o', program]);
  return program;
}

/** Compiles a plain loop over protection policies, given as numbers. The result runs it, and gives its seconds and sums. */
export function protectionYardstick(numbers) {
  const [program, file] = [compiled('protection.cpp', 'protection'), beside('.build/protection.bin')];
  writeFileSync(file, numbers);
  return () => JSON.parse(execFileSync(program, [file]));
}

/** Compiles the benchmark's market SCR in C++, for `lanes` paths at once. The result runs it, and gives its microseconds a path. */
export function cppYardstick(lanes) {
  const program = compiled('fund.cpp', `fund-${lanes}`, `-DLANES=${lanes}`);
  return (paths) => microsecondsPerPath(program, paths);
}

export const numpyYardstick = (paths) => microsecondsPerPath('python3', beside('yardsticks/fund_numpy.py'), paths);
