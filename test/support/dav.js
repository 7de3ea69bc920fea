// The internal-model data that Jonen, Meyhöfer and Nikolić published with the Deutsche Aktuarvereinigung.
import { readFileSync } from 'node:fs';

function readRows(path) {
  const lines = readFileSync(path, 'utf8').trim().split(/\r?\n/).slice(1);
  return lines.map((line) => line.split(',').slice(1).map(Number));
}

export function davFiles(folder, set) {
  return [`${folder}/${set}_input${set === 'train' ? '_RECONSTRUCTED' : ''}.csv`, `${folder}/${set}_result.csv`];
}

/** One portfolio's `train`, `validation` or `nested` set. */
export function readDav(folder, set) {
  const [inputs, outputs] = davFiles(folder, set).map(readRows);
  return { inputs, outputs: outputs.flat() };
}
