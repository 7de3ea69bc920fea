// The worker's half of the scenario generator: the engine's own draws and step, recorded at every date.
import type { Task } from '../../core/executor.js';
import { LANES, ROW_BYTES } from '../../kernels/lanes.js';
import * as layout from '../../kernels/market-layout.js';
import { createSimulationWorkspace } from '../../kernels/simulation.js';
import { rowsOf } from '../../kernels/workspace.js';
import { NormalSampler, type PathLayout } from '../../math/normal-sampler.js';
import type { PathRange } from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';

export interface ScenarioPlan {
  readonly sampling: SamplingPlan;
  readonly pathLayout: PathLayout;
  /** The coefficients of each step. */
  readonly steps: readonly Float64Array[];
  /** The mean of each of a step's normals: zero but for risk premia. */
  readonly normalMeans: readonly number[];
  readonly volatilities: { readonly rates: number; readonly equity: number; readonly property?: number };
  /** Absent when short rates are not kept. */
  readonly initialShortRate?: number;
  readonly maturities: readonly number[];
  /** g(s) for each maturity. */
  readonly loadings: readonly number[];
  /** Today's forward zero rates, at `date * maturities.length + maturity`. */
  readonly forwardRates: Float64Array;
}

/** Some scenarios, laid out as in `ScenarioData`. */
export interface ScenarioColumns {
  readonly deflators: Float64Array;
  readonly equity: Float64Array;
  readonly property?: Float64Array;
  readonly shortRates?: Float64Array;
  readonly zeroRates?: Float64Array;
}

export function emptyColumns(plan: ScenarioPlan, scenarios: number): ScenarioColumns {
  const series = (rows = 1): Float64Array => new Float64Array(rows * (plan.steps.length + 1) * scenarios);
  return {
    deflators: series(),
    equity: series(),
    ...(plan.volatilities.property !== undefined && { property: series() }),
    ...(plan.initialShortRate !== undefined && { shortRates: series() }),
    ...(plan.maturities.length > 0 && { zeroRates: series(plan.maturities.length) }),
  };
}

/** Writes one date of a block. `at` is the block's place among the `stride` scenarios, and `lanes` how many count. */
function record(
  plan: ScenarioPlan,
  table: Float64Array,
  into: ScenarioColumns,
  date: number,
  at: number,
  lanes: number,
  stride: number,
): void {
  const start = date * stride + at;
  const compound = (series: Float64Array, row: number): void => {
    if (date === 0) series.fill(1, start, start + lanes);
    else
      for (let lane = 0; lane < lanes; lane++)
        series[start + lane] = series[start + lane - stride] * table[row * LANES + lane];
  };
  compound(into.deflators, layout.DISCOUNT);
  compound(into.equity, layout.EQUITY_GROWTH);
  if (into.property) compound(into.property, layout.PROPERTY_GROWTH);
  into.shortRates?.set(rowsOf(table, layout.SHORT_RATE).subarray(0, lanes), start);
  const { zeroRates } = into;
  if (!zeroRates) return;
  for (let i = 0, row = date * plan.maturities.length; i < plan.maturities.length; i++, row++) {
    const forward = plan.forwardRates[row];
    const onFactor = plan.loadings[i] / plan.maturities[i];
    const onVariance = (onFactor * plan.loadings[i]) / 2;
    for (let lane = 0; lane < lanes; lane++) {
      zeroRates[row * stride + at + lane] =
        forward +
        onFactor * table[layout.FACTOR * LANES + lane] +
        onVariance * table[layout.FACTOR_VARIANCE * LANES + lane];
    }
  }
}

export const scenarioTask: Task<ScenarioPlan, PathRange, ScenarioColumns> = {
  name: 'scenarios',
  async start(plan) {
    const { sampler, table, steps, kernels } = await createSimulationWorkspace((workspace) => ({
      kernels: workspace.kernels,
      sampler: new NormalSampler(workspace, plan.pathLayout),
      table: workspace.rows(layout.MARKET_ROWS),
      steps: plan.steps.map((step) => workspace.copyOf(step).byteOffset),
    }));
    const { normals } = sampler;
    const { normalMeans, volatilities } = plan;

    function advance(step: number): void {
      const row = step * normalMeans.length;
      for (let i = 0; i < normalMeans.length; i++) {
        if (normalMeans[i] === 0) continue;
        for (let at = (row + i) * LANES; at < (row + i + 1) * LANES; at++) normals[at] += normalMeans[i];
      }
      const first = normals.byteOffset + row * ROW_BYTES;
      kernels.stepMarket(table.byteOffset, first, first + ROW_BYTES, first + 2 * ROW_BYTES, steps[step]);
      if (volatilities.property === undefined) return;
      kernels.stepProperty(table.byteOffset, first, first + ROW_BYTES, first + 3 * ROW_BYTES, steps[step]);
    }

    return function* ({ first, count }) {
      const columns = emptyColumns(plan, count);
      for (let done = 0; done < count; done += LANES) {
        sampler.draw(plan.sampling, first + done);
        table.fill(0);
        rowsOf(table, layout.SHORT_RATE).fill(plan.initialShortRate ?? 0);
        rowsOf(table, layout.RATE_VOLATILITY).fill(volatilities.rates);
        rowsOf(table, layout.EQUITY_VOLATILITY).fill(volatilities.equity);
        rowsOf(table, layout.PROPERTY_VOLATILITY).fill(volatilities.property ?? 0);
        for (let date = 0; date <= steps.length; date++) {
          if (date > 0) advance(date - 1);
          record(plan, table, columns, date, done, Math.min(LANES, count - done), count);
          if (date % 32 === 0) yield;
        }
      }
      return columns;
    };
  },
};
