// Figures from insurers' solvency and financial condition reports for 2025, in their reporting units.
import { readFileSync } from 'node:fs';
import { basicScr, eligibleOwnFunds, eu2026Rules, minimumCapitalRequirement } from 'solvency-kit';
import { expect, test } from 'vitest';
import { expectNear } from '../support/assertions.js';
import { testWithShared } from '../support/files.js';
import { nodeAt } from './support.js';

function expectBasicScr(name, market, counterparty, life, health, nonLife, published) {
  expectNear(basicScr({ market, counterparty, life, health, nonLife }, eu2026Rules).total, published, 1, name);
}

testWithShared('17 published basic SCRs are met within one unit', 'regulation/sfcr_s2501_bscr.csv', (path) => {
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(1);
  expect(rows).toHaveLength(17);
  for (const [name, ...figures] of rows.map((row) => row.split(','))) expectBasicScr(name, ...figures.map(Number));
});

test.each([
  ['Credit Agricole Vita', 1467105, 3952, 1022431, 0, 0, 1988141],
  ['Poste Vita', 7516764, 525602, 12354448, 34939, 0, 16168575],
  ['Cardif Vita', 1676862.34, 5697.63, 617808.66, 16104.54, 0, 1933105.53],
  ['HDI', 253657, 83119, 144417, 32133, 287140, 527697],
])('the basic SCR of %s is met within one unit', expectBasicScr);

test.each([
  ['Helvetia Vita', 291691, 73388, 1001, 136129, 61258, 359756, 303943],
  ['CNP Vita Assicura', 1914325, 453926, 0, 656625, 295481, 2242638, 1973421],
  ['Athora Italia', 283711, 81858, 49152, 200750, 90338, 384086, 301778],
  ['HDI', 740145, 167419, 0, 430089, 193540, 907564, 778853],
])(
  'the capped MCR and eligible own funds of %s are met within one unit',
  (_, tier1, tier2, tier3, scr, ...published) => {
    // Their linear MCRs are not in these reports' own-funds template. Any above the cap gives the same.
    const mcr = minimumCapitalRequirement({ scr, linear: scr, absoluteFloor: 4000 }, eu2026Rules);
    const { forScr, forMcr } = eligibleOwnFunds({ tier1, tier2, tier3, scr, mcr: mcr.total }, eu2026Rules);
    expect(mcr.binding).toBe('cap');
    for (const [i, figure] of [mcr, forScr, forMcr].entries()) expectNear(figure.total, published[i], 1);
  },
);

test("MACIF's tier 3 stops at 15% of its SCR", () => {
  const { forScr } = eligibleOwnFunds({ tier1: 5e6, tier3: 1e6, scr: 2964220, mcr: 1e6 }, eu2026Rules);
  expectNear(nodeAt(forScr.tree, 'tier3').charge, 444633, 1);
});
