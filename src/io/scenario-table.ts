import { type ScenarioSet, scenarioDataOf } from '../models/scenarios/scenario-data.js';

/**
 * A set as one table for `writeCsv`, with a row for each scenario and date. Zero rates stand under their maturities,
 * so `readScenarioSet` reads it back with `compounding: 'continuous'`.
 *
 * @example
 * ```js
 * const csv = writeCsv(scenarioTable(await generateScenarios(market, { years: 5, paths: 64 })));
 * ```
 */
export function scenarioTable(set: ScenarioSet): {
  /** `scenario`, `time`, the name of each series, and then each maturity in years. */
  columns: string[];
  /** A number for each column. Scenarios count from 1, and times are in years. */
  rows: number[][];
} {
  const data = scenarioDataOf(set, 'set');
  const { scenarios, times, maturities, further = {}, zeroRates = [] } = data;
  const series = [...set.series.map((name) => data[name] as Float64Array), ...Object.values(further)];
  const rows = Array.from({ length: scenarios * times.length }, (_, row) => {
    const [scenario, date] = [Math.floor(row / times.length), row % times.length];
    return [
      scenario + 1,
      times[date],
      ...series.map((values) => values[date * scenarios + scenario]),
      ...maturities.map((_, i) => zeroRates[(date * maturities.length + i) * scenarios + scenario]),
    ];
  });
  return { columns: ['scenario', 'time', ...set.series, ...Object.keys(further), ...maturities.map(String)], rows };
}
