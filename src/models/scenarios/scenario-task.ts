// The worker's half of the scenario generator: the engine's own draws and step, recorded at every date.
import type { Task } from '../../core/executor.js';
import { inTurns } from '../../core/turns.js';
import { Program } from '../../formula/program.js';
import { listOf } from '../../formula/table.js';
import { LANES } from '../../kernels/lanes.js';
import { createSampler, type PathLayout } from '../../math/normal-sampler.js';
import type { PathRange } from '../../math/path-means.js';
import type { SamplingPlan } from '../../math/sampling.js';
import { MarketPaths } from '../dynamics/market-paths.js';
import type { Dynamics } from '../dynamics/process.js';

export interface ScenarioPlan {
  readonly sampling: SamplingPlan;
  readonly pathLayout: PathLayout;
  readonly dynamics: Dynamics;
  /** The mean of each of a step's normals: zero but for risk premia. */
  readonly normalMeans: readonly number[];
  /** Absent when short rates are not kept. */
  readonly initialShortRate?: number;
  readonly maturities: readonly number[];
  /** Today's forward zero rates, at `date * maturities.length + maturity`. */
  readonly forwardRates: Float64Array;
  /** For each class of issuer and each step, today's mean survival, which its process leaves out. */
  readonly survivals: Readonly<Record<string, readonly number[]>>;
}

/** Some scenarios, laid out as in `ScenarioData`. Its further series are here under their own names, which have a dot. */
export type ScenarioColumns = Readonly<Record<string, Float64Array>>;

/** Where a series comes from: a process's growth, which compounds from 1, or one number of its state. */
interface Source {
  readonly name: string;
  readonly part: string;
  readonly place?: number;
}

export function seriesOf({ rates, indices, inflation, credit = {} }: Dynamics): Source[] {
  const levelOf = (part: string): string => {
    if (part === 'rates') return 'deflators';
    return part === 'equity' || part === 'property'
      ? part
      : `${part}.${Object.hasOwn(credit, part) ? 'remaining' : 'index'}`;
  };
  return Object.entries({ rates, ...indices, ...(inflation && { inflation }), ...credit }).flatMap(
    ([part, { shown }]) => [
      { name: levelOf(part), part },
      ...Object.entries(shown ?? {}).map(([quantity, place]) => ({ name: `${part}.${quantity}`, part, place })),
    ],
  );
}

export function emptyColumns(plan: ScenarioPlan, scenarios: number): ScenarioColumns {
  const series = (rows = 1): Float64Array => new Float64Array(rows * (plan.pathLayout.steps + 1) * scenarios);
  return {
    ...Object.fromEntries(seriesOf(plan.dynamics).map(({ name }) => [name, series()])),
    ...(plan.initialShortRate !== undefined && { shortRates: series() }),
    ...(plan.maturities.length > 0 && { zeroRates: series(plan.maturities.length) }),
  };
}

export const scenarioTask: Task<ScenarioPlan, PathRange, ScenarioColumns> = {
  name: 'scenarios',
  async start(plan, context) {
    const { normalMeans, maturities, pathLayout } = plan;
    const sampler = await createSampler(pathLayout);
    const program = new Program({ lanes: LANES });
    const paths = new MarketPaths(program, plan.dynamics, { steps: pathLayout.steps, context });
    const { shortRate } = paths.outcomes.fields;
    const sources = seriesOf(plan.dynamics).map((source) => {
      const { growth, state } = paths.parts[source.part];
      return { ...source, field: source.place === undefined ? growth : listOf(state)[source.place] };
    });
    program.keep(shortRate, sources);
    await inTurns(program.link());
    paths.load();

    /** Writes the present date of a block. `at` is its place among the `stride` scenarios, and `lanes` how many count. */
    function record(into: ScenarioColumns, at: number, lanes: number, stride: number): void {
      const { date } = paths;
      const start = date * stride + at;
      for (const { name, part, place, field } of sources) {
        const [series, row] = [into[name], program.row(field)];
        const mean = Object.hasOwn(plan.survivals, part) ? plan.survivals[part][date - 1] : 1;
        if (place !== undefined) series.set(row.subarray(0, lanes), start);
        else if (date === 0) series.fill(1, start, start + lanes);
        else
          for (let lane = 0; lane < lanes; lane++)
            series[start + lane] = series[start + lane - stride] * row[lane] * mean;
      }
      if (date === 0) into.shortRates?.fill(plan.initialShortRate ?? 0, start, start + lanes);
      else into.shortRates?.set(program.row(shortRate).subarray(0, lanes), start);
      for (let i = 0, row = date * maturities.length; into.zeroRates && i < maturities.length; i++, row++) {
        paths.writeZeroRates(i, maturities[i], plan.forwardRates[row], into.zeroRates, row * stride + at, lanes);
      }
    }

    return function* ({ first, count }) {
      const columns = emptyColumns(plan, count);
      const { normals } = sampler;
      for (let done = 0; done < count; done += LANES) {
        sampler.draw(plan.sampling, first + done);
        for (let row = 0; row < sampler.dimensions; row++) {
          const mean = normalMeans[row % normalMeans.length];
          for (let at = row * LANES; mean !== 0 && at < (row + 1) * LANES; at++) normals[at] += mean;
        }
        paths.reset();
        paths.setNormals(normals);
        for (let date = 0; date <= pathLayout.steps; date++) {
          if (date > 0) paths.advance();
          record(columns, done, Math.min(LANES, count - done), count);
          if (date % 32 === 0) yield;
        }
      }
      return columns;
    };
  },
};
