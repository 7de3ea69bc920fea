// Proxies on the DAV's internal-model data, beside NumPy. Needs python3, NumPy and that data, which is not in the project.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { evaluateProxy, fitNetwork, fitProxy, randomStream, validateProxy } from 'solvency-kit';
import { davFiles, readDav } from '../test/support/dav.js';
import { bestOf, mean, overSeeds, seconds } from './measure.js';
import { folderOrSkip, goal, sideBySide } from './tables.js';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
const TARGETS = { Portfolio1: { validation: 0.015, nested: 0.02 }, Portfolio2: { validation: 0.012, nested: 0.015 } };

function numpySeconds(folder) {
  const env = { ...process.env, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' };
  // Some hosts pin OpenBLAS to an old kernel, which would flatter us.
  for (const name of ['OPENBLAS_CORETYPE', 'OPENBLAS_L2_SIZE']) delete env[name];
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

const columns = {};
for (const [portfolio, targets] of Object.entries(TARGETS)) {
  const folder = folderOrSkip(`data/dav/${portfolio}`);
  const data = readDav(folder, 'train');
  const large = tenfold(data);
  const fit = (points) => fitProxy(points, { maxTerms: 150 });
  const time = await bestOf(3, {
    ours: () => seconds(() => fit(data)),
    NumPy: () => numpySeconds(folder),
    large: () => seconds(() => fit(large)),
  });
  const proxy = await fit(data);
  const { pass } = await bestOf(3, {
    pass: () => seconds(() => data.inputs.map((point) => evaluateProxy(proxy, point))),
  });
  let networks;
  const training = await seconds(async () => {
    networks = await overSeeds(5, (seed) => fitNetwork(data, { seed }));
  });
  const errorOn = (set) => {
    const points = readDav(folder, set);
    const errors = networks.map((network) => validateProxy(network, points, { scale: 1 }).meanAbsoluteError);
    return goal(mean(errors), { atMost: targets[set] });
  };
  columns[portfolio.replace(/\d/, ' $&')] = {
    'Seconds to select 150 terms': time.ours,
    "That over NumPy's": goal(time.ours / time.NumPy, { atMost: 1.2 }),
    'Its growth with ten times the points': goal(time.large / time.ours, { atMost: 12 }),
    'Microseconds for one evaluation': (pass * 1e6) / data.inputs.length,
    "Training the default network, over NumPy's time": goal(training / 5 / time.NumPy, { atMost: 60 }),
    'Its mean absolute error over five seeds, on the validation set': errorOn('validation'),
    'On the nested set': errorOn('nested'),
  };
}
sideBySide(columns);
