// A module for executors to load, whose work goes on until it is cancelled.
import { writeFileSync } from 'node:fs';
import { square } from '../estimators/problems.js';

/** One chunk of it never ends. It writes `started` when it begins, and `freed` once its memory has been collected. */
export function endless({ started, freed }) {
  const table = new Float64Array(2 ** 24);
  registry.register(table, freed);
  const block = () => ({
    *outer() {
      writeFileSync(started, '');
      for (;;) {
        table[0]++;
        yield;
      }
    },
    inner: (normals) => normals,
  });
  return { ...square(), block };
}

const registry = new FinalizationRegistry((file) => writeFileSync(file, ''));
