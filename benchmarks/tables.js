// A benchmark's whole output is Markdown tables, which go into the manual as they are.
import { thirdParty } from '../test/support/third-party.js';
import { coverage, mean, rootMeanSquareError } from './measure.js';

/** The exit code of a benchmark that ran to its end, but missed a target. */
export const MISSED = 2;

export function shown(cell) {
  if (typeof cell !== 'number') return cell;
  if (cell !== 0 && Math.abs(cell) < 1e-4) return cell.toExponential(1);
  return cell.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export const percent = (share) => `${shown(100 * share)}%`;

/** A figure beside its target. A miss is marked, and fails the run. */
export function goal(figure, { atLeast, atMost }, show = shown) {
  const met = figure >= (atLeast ?? -Infinity) && figure <= (atMost ?? Infinity);
  if (!met) process.exitCode = MISSED;
  const bounds = [atLeast && `≥ ${show(atLeast)}`, atMost && `≤ ${show(atMost)}`].filter(Boolean).join(', ');
  return `${show(figure)} (${met ? '' : '**missed:** '}${bounds})`;
}

export function table(header, rows) {
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(shown).join(' | ')} |`);
  console.log(`${lines.join('\n')}\n`);
}

export const figures = (byName) => table(['Figure', 'Measured'], Object.entries(byName));

/** A column for each contender, from its figures by name. */
export function sideBySide(contenders) {
  const columns = Object.values(contenders);
  const rows = Object.keys(columns[0]).map((name) => [name, ...columns.map((column) => column[name])]);
  table(['Figure', ...Object.keys(contenders)], rows);
}

export const ACCURACY = ['Error', 'Mean standard error', 'Within two'];

/** The cells under {@link ACCURACY}, as shares of the truth. `atMost` is the error's target, if it has one. */
export function accuracy(estimates, truth, atMost) {
  const error = rootMeanSquareError(estimates, truth) / truth;
  return [
    atMost ? goal(error, { atMost }, percent) : percent(error),
    percent(mean(estimates.map(({ standardError }) => standardError)) / truth),
    percent(coverage(estimates, truth)),
  ];
}

/** Ends a benchmark that lacks something from outside the project. The manual then keeps its figures. */
export function skip(reason) {
  console.error(`Skipped: ${reason}`);
  process.exit();
}

/** The path of a third-party folder. Where that is absent, the benchmark skips. */
export function folderOrSkip(name) {
  const { path, absent } = thirdParty(name);
  if (absent) skip(absent);
  return path;
}
