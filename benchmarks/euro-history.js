// The ECB's zero rates of AAA governments, and the EURO STOXX 50 price index. The series are not in the project.
import { existsSync, readFileSync } from 'node:fs';
import { readHistory } from 'solvency-kit/io';
import { skip } from './tables.js';

const folder = new URL('../../shared/data/market/', import.meta.url);
if (!existsSync(folder)) skip('../shared/data/market is absent');
const read = (name, options) => readHistory(readFileSync(new URL(`${name}.csv`, folder)), options);
export const maturities = [1, 5, 10, 30];
export const series = maturities.map((years) => `ecb_SR_${years}Y`);
export const history = {
  stoxx: read('stoxx50e_a'),
  ...Object.fromEntries(series.map((name) => [name, read(name, { units: { value: 'percent' } })])),
};
