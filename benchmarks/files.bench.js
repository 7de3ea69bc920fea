// Reading model points from CSV, beside the least that any reader must do: to split the text and convert its cells.
import { readModelPoints } from 'solvency-kit/io';
import { bestOf, inOwnProcess, seconds } from './measure.js';
import { modelPointFile } from './model-point-file.js';
import { figures, goal } from './tables.js';

const READERS = {
  library: readModelPoints,
  bare: (file) =>
    String(file)
      .split('\n')
      .map((line) => line.split(',').map(Number)),
};

const [reader, points] = process.argv.slice(2);
if (reader) {
  const file = modelPointFile(Number(points));
  console.log(await seconds(() => READERS[reader](file)));
} else {
  const run = (name, rows) => () => inOwnProcess(import.meta.url, name, rows);
  const { quarter, whole, bare } = await bestOf(3, {
    quarter: run('library', 250_000),
    whole: run('library', 1_000_000),
    bare: run('bare', 1_000_000),
  });
  figures({
    'Seconds for 1,000,000 points': whole,
    'Against a bare split with no checks': whole / bare,
    'Time a row, against that of 250,000 points': goal(whole / quarter / 4, { atMost: 1.25 }),
  });
}
