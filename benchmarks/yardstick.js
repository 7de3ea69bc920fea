// The hand-written programs that times are measured against. The C++ one needs g++.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const beside = (path) => fileURLToPath(new URL(path, import.meta.url));

function microsecondsPerPath(program, ...parameters) {
  return JSON.parse(execFileSync(program, parameters.map(String))).microsecondsPerPath;
}

/** Compiles the benchmark's market SCR in C++, for `lanes` paths at once. The result runs it, and gives its microseconds a path. */
export function cppYardstick(lanes) {
  mkdirSync(beside('.build'), { recursive: true });
  const program = beside(`.build/fund-${lanes}`);
  const flags = `-std=c++20 -O3 -march=native -mprefer-vector-width=512 -fno-math-errno -DLANES=${lanes}`;
  execFileSync('g++', [...flags.split(' '), beside('yardsticks/fund.cpp'), '-o', program]);
  return (paths) => microsecondsPerPath(program, paths);
}

export const numpyYardstick = (paths) => microsecondsPerPath('python3', beside('yardsticks/fund_numpy.py'), paths);
