// The backward pass against brute force: every slope beside a bump, and the life charges beside revaluing each point.
import { fundSensitivities } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { bookMarket, exampleBook } from '../examples/support/book.js';
import { gapsFromBumps } from '../test/support/bumps.js';
import { compareLifeCharges, lifeBooks } from '../test/support/life-shocks.js';
import { goal, percent, table } from './tables.js';

const slopes = [];
for (const [name, inputs, paths] of [
  ['The benchmark', { market: benchmarkMarket(), fund: benchmarkFund() }, 32_768],
  ['The book', { market: bookMarket(), fund: exampleBook() }, 4096],
]) {
  const result = await fundSensitivities(inputs, { paths });
  const years = result.ownFunds.zeroRates.map((_, index) => index + 1);
  const gaps = await gapsFromBumps(inputs, result, years, { paths });
  const worst = gaps.reduce((most, gap) => (gap.share > most.share ? gap : most));
  slopes.push([name, gaps.length, goal(worst.share, { atMost: 1 }), `\`${worst.name}\``]);
}
table(['Fund', 'Slopes', 'Largest gap, over what is allowed', 'Its slope'], slopes);

const charges = [];
for (const [name, inputs] of Object.entries(lifeBooks(60))) {
  const rows = (await compareLifeCharges(inputs, 4096)).filter(({ expected }) => expected > 0);
  const least = Math.min(...rows.map(({ loss, expected }) => (loss.value + 2 * loss.standardError) / expected));
  const { touched, losing } = rows.find((row) => row.name === 'massLapse');
  charges.push([name, goal(least, { atLeast: 0.98 }, percent), touched, losing]);
}
table(
  [
    'Book of 60 points',
    "Least life charge plus two errors, over brute force's",
    'Points in the mass lapse',
    'By brute force',
  ],
  charges,
);
