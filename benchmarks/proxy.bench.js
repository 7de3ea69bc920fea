// Proxies on the DAV's internal-model data, beside NumPy. Needs python3, NumPy and that data, which is not in the project.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { evaluateProxy, fitNetwork, fitProxy, randomStream, validateProxy } from 'solvency-kit';
import { davFiles, readDav } from '../test/support/dav.js';
import { bestOf, mean, overSeeds, report, seconds } from './measure.js';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
const TARGETS = { Portfolio1: { validation: 0.015, nested: 0.02 }, Portfolio2: { validation: 0.012, nested: 0.015 } };

function numpySeconds(folder) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  return JSON.parse(
    execFileSync('python3', [pathOf('yardsticks/adaptive_numpy.py'), ...davFiles(folder, 'train'), '150'], { env }),
  ).seconds;
}

/** Each point ten times over, slightly moved. */
function tenfold({ inputs, outputs }) {
  const random = randomStream('tenfold');
  const copies = (values, change) => Array.from({ length: 10 }, () => values.map(change)).flat();
  return {
    inputs: copies(inputs, (point) => point.map((x) => x + 1e-4 * random.uniform())),
    outputs: copies(outputs, (y) => y),
  };
}

for (const [portfolio, targets] of Object.entries(TARGETS)) {
  const folder = pathOf(`../../shared/data/dav/${portfolio}`);
  if (!existsSync(folder)) {
    console.log(`Skipping ${portfolio}: ${folder} is absent`);
    continue;
  }
  console.log(`${portfolio}, on fitting inputs reconstructed from their Sobol sequence`);
  const data = readDav(folder, 'train');
  const large = tenfold(data);
  const fit = (points) => fitProxy(points, { maxTerms: 150 });
  const time = await bestOf(3, {
    ours: () => seconds(() => fit(data)),
    NumPy: () => numpySeconds(folder),
    large: () => seconds(() => fit(large)),
  });
  report('150 terms, seconds', time.ours);
  report('150 terms over NumPy', time.ours / time.NumPy, { atMost: 1.2 });
  report('ten times the points, over the time at 32,768', time.large / time.ours, { atMost: 12 });
  const proxy = await fit(data);
  const pass = () => seconds(() => data.inputs.map((point) => evaluateProxy(proxy, point)));
  report('one evaluation, microseconds', ((await bestOf(3, { pass })).pass * 1e6) / data.inputs.length);

  let networks;
  const training = await seconds(async () => {
    networks = await overSeeds(5, (seed) => fitNetwork(data, { seed }));
  });
  report('a network over NumPy', training / 5 / time.NumPy, { atMost: 60 });
  for (const [set, atMost] of Object.entries(targets)) {
    const errors = networks.map(
      (network) => validateProxy(network, readDav(folder, set), { scale: 1 }).meanAbsoluteError,
    );
    report(`the network's mean absolute error on the ${set} set`, mean(errors), { atMost });
  }
}
