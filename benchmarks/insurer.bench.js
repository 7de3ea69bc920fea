// The whole insurer's standard formula against the scalar C++ yardstick, its memory, and the cost of its bond lines.
import { fileURLToPath } from 'node:url';
import { eu2026Rules, ownFundsDistribution, standardFormulaScr } from 'solvency-kit';
import { wholeInsurer } from '../examples/support/whole-insurer.js';
import { bestOf, peakMegabytes, seconds } from './measure.js';
import { figures, goal } from './tables.js';
import { cppYardstick } from './yardstick.js';

const inputs = { ...wholeInsurer(), rules: eu2026Rules, symmetricAdjustment: 0 };
const full = (precision) => () => seconds(() => standardFormulaScr(inputs, { paths: 4096, precision }));

if (process.argv[2] === 'once') await full('double')();
else {
  const scalar = cppYardstick(1);
  const best = await bestOf(4, { scalar: () => scalar(200_000) / 1e6, double: full('double'), single: full('single') });
  const pathsOn =
    ({ market, fund }) =>
    () =>
      seconds(() => ownFundsDistribution({ market, fund }, { paths: 32_768, sampling: 'plain', probabilities: [] }));
  const lines = await bestOf(4, { usual: pathsOn(inputs), more: pathsOn(wholeInsurer({ lines: 20_000 })) });
  figures({
    'Seconds for `standardFormulaScr`, with and without the adjustment': best.double,
    'That in paths of scalar C++': goal(best.double / best.scalar, { atMost: 500_000 }),
    'The same in single precision': best.single / best.scalar,
    'Peak MB': goal(peakMegabytes(fileURLToPath(import.meta.url), 'once'), { atMost: 500 }),
    "A path's growth from 2,000 to 20,000 asset lines": goal(lines.more / lines.usual, { atMost: 1.15 }),
  });
}
