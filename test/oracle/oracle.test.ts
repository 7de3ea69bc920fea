import { readFileSync } from 'node:fs';
import * as kit from 'solvency-kit';
import { describe, expect, it } from 'vitest';
import { casesOf } from './cases.js';
import { differences } from './figures.js';

const record = JSON.parse(readFileSync(new URL('release-1.0.0.json', import.meta.url), 'utf8'));
const cases = casesOf(kit);

describe('the figures of release 1.0.0', () => {
  it('are recorded for every case, and for no other', () => {
    expect(cases.map(({ name }) => name)).toEqual(Object.keys(record.cases));
  });

  for (const { name, run } of cases) {
    it(`hold for the ${name}`, async () => {
      const found = differences(record, name, await run());
      expect(found.length, `${found.slice(0, 12).join('\n')}\nFigures that differ`).toBe(0);
    });
  }
});
