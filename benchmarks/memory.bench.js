import { fileURLToPath } from 'node:url';
import { benchmarkRules, marketScr } from 'solvency-kit';
import { benchmarkFund, benchmarkMarket } from '../examples/support/benchmark.js';
import { peakMegabytes } from './measure.js';
import { figures, goal } from './tables.js';

if (process.argv[2]) {
  const inputs = { market: benchmarkMarket(), fund: benchmarkFund(), rules: benchmarkRules };
  await marketScr(inputs, { paths: Number(process.argv[2]), sampling: 'plain' });
} else {
  const [few, many] = [200_000, 2_000_000].map((paths) => peakMegabytes(fileURLToPath(import.meta.url), paths));
  figures({ 'Peak MB at 200,000 paths': few, 'At 2,000,000': many, Growth: goal(many / few, { atMost: 1.2 }) });
}
