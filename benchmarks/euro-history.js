// The ECB's zero rates of AAA governments, and the EURO STOXX 50 price index. The series are not in the project.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readHistory } from 'solvency-kit/io';
import { folderOrSkip } from './tables.js';

const folder = folderOrSkip('data/market');
const read = (name, options) => readHistory(readFileSync(join(folder, `${name}.csv`)), options);
export const maturities = [1, 5, 10, 30];
export const series = maturities.map((years) => `ecb_SR_${years}Y`);
export const history = {
  stoxx: read('stoxx50e_a'),
  ...Object.fromEntries(series.map((name) => [name, read(name, { units: { value: 'percent' } })])),
};
