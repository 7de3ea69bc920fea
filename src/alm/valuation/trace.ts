import { fields, list, numberIn, optional, parse, wholeNumber } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Executor, Task } from '../../core/executor.js';
import { runOnce, runOptionFields, type Seed } from '../../core/run.js';
import { deepFreeze } from '../../core/specification.js';
import { inTurns } from '../../core/turns.js';
import { version } from '../../core/version.generated.js';
import { LANES } from '../../kernels/lanes.js';
import { createSampler } from '../../math/normal-sampler.js';
import { MAXIMUM_PATHS } from '../../math/sampling.js';
import { keyOfSeed } from '../../math/stream-key.js';
import { type MarketPlan, pathLayout } from '../../models/dynamics/market-plan.js';
import { totalOf } from '../assets/holdings.js';
import { equityLevel } from '../assets/index-holdings.js';
import { combineRecords, rateWeights } from '../engine/combine.js';
import { deflatorWarnings } from '../engine/heavy-deflators.js';
import { givenLossWarnings, movesMarket } from '../engine/plan-warnings.js';
import { Projection } from '../engine/projection.js';
import { NO_STRESS, type ProjectionPlan, planProjection } from '../engine/projection-plan.js';
import { importedBlock } from '../engine/simulator.js';
import { singleFunds } from '../fund/specification.js';
import { type AnyValuationInputs, parseValuationInputs } from './valuation-inputs.js';
import { AccountsReader, type PathYearFlows, type YearAccounts } from './year-accounts.js';

/** Which path `traceFund` follows. */
export interface TraceFundOptions {
  /** Which path to draw, from 0. It is the same as that path of a `'plain'` run with the same seed. */
  readonly path?: number;
  /** The seed of the run that the path is drawn from. The default is that of every other call. */
  readonly seed?: Seed;
  /**
   * Instead of drawing: for each year, the normals of equity, of the rate, of the rest of the rate's integral and,
   * where the market has it, of property. Those of any further model follow, as `marketNormals` lists them.
   */
  readonly normals?: readonly (readonly number[])[];
  /** Needed only to look up a `{ custom: name }` management rule. */
  readonly executor?: Executor;
}

/** The accounts of one path, year by year. */
export interface FundTrace {
  /** The sum of this path's deflated cash flows to the shareholders, with their own assets. */
  readonly ownFunds: number;
  /** The sum of this path's deflated benefits and expenses, less premiums. */
  readonly bestEstimate: number;
  /** The accounts from year 1 to the year before the closing. */
  readonly years: readonly YearAccounts[];
  /** The flows of the last year, in which whoever is left is paid out. */
  readonly closing: PathYearFlows;
  /** Each one's own, where there are several. Above, their amounts add up and their rates are weighted by today's with-profit reserves. */
  readonly funds?: readonly Pick<FundTrace, 'ownFunds' | 'bestEstimate' | 'years' | 'closing'>[];
  /** The path's standard normals, by year. Pass them back to follow the same path under another stress. */
  readonly normals: readonly (readonly number[])[];
  /** The version of this library. */
  readonly version: string;
  /** Reasons to distrust a mean over such paths. `traceFund` always gives them. */
  readonly warnings?: readonly string[];
}

interface TraceInput {
  readonly plan: ProjectionPlan;
  readonly seed: Seed;
  readonly path: number;
  readonly normals?: number[][];
  /** For each fund. */
  readonly equityLevels: readonly number[];
}

async function drawNormals(
  { years, normalsPerYear, dynamics }: MarketPlan,
  seed: Seed,
  path: number,
): Promise<number[][]> {
  const sampler = await createSampler(pathLayout(years, dynamics));
  sampler.setRandom(0, keyOfSeed(seed), path);
  sampler.finish(false);
  return Array.from({ length: years }, (_, year) =>
    Array.from({ length: normalsPerYear }, (_, i) => sampler.normals[(year * normalsPerYear + i) * LANES]),
  );
}

export const traceTask: Task<TraceInput, null, FundTrace> = {
  name: 'trace',
  async start({ plan, seed, path, normals: given, equityLevels }, context) {
    const { market } = plan;
    const normals = given ?? (market.imported ? [] : await drawNormals(market, seed, path));
    const table = market.imported
      ? importedBlock(market, path)
      : new Float64Array(market.years * market.normalsPerYear * LANES);
    for (const [row, normal] of normals.flat().entries()) table[row * LANES] = normal;
    const projection = new Projection(plan, context, { lanes: 1 });
    const readers = projection.funds.map(
      (fund, index) => new AccountsReader(projection.program, fund, equityLevels[index]),
    );
    await inTurns(projection.link(), context.signal);
    return function* () {
      const rows: PathYearFlows[][] = readers.map(() => []);
      projection.open();
      projection.applyShocks();
      yield* projection.run(table, (shock, year) => {
        for (const [index, { horizon }] of plan.funds.entries()) {
          if (year <= horizon)
            rows[index].push(year < horizon ? readers[index].accounts(shock, year) : readers[index].flows(year));
        }
      });
      projection.requireFinite(path);
      const funds = projection.funds.map((fund, index) => {
        const [[ownFunds], [bestEstimate]] = [fund.tables.accounts.ownFunds, fund.tables.accounts.bestEstimate].map(
          (field) => fund.row(0, field),
        );
        return {
          ownFunds,
          bestEstimate,
          years: rows[index].slice(0, -1) as YearAccounts[],
          closing: rows[index].at(-1) as PathYearFlows,
        };
      });
      const together = Array.from({ length: market.years }, (_, year) => {
        const present = [...rows.keys()].filter((index) => year < rows[index].length);
        // A fund that closes before the others has flows in that year, but no accounts.
        const isOpen = present.map((index) => year + 1 < rows[index].length || year + 1 === market.years);
        return combineRecords(
          present.map((index) => rows[index][year]),
          rateWeights(
            present.map((index) => plan.funds[index]),
            isOpen,
          ),
        );
      });
      return {
        ownFunds: totalOf(funds, (fund) => fund.ownFunds),
        bestEstimate: totalOf(funds, (fund) => fund.bestEstimate),
        years: together.slice(0, -1) as YearAccounts[],
        closing: together[market.years - 1],
        ...(funds.length > 1 && { funds }),
        normals,
        version,
      };
    };
  },
};

function optionsSchema() {
  const { seed, executor } = runOptionFields();
  const normals = optional(list(list(numberIn(-40, 40), 1, 4096), 1, 1000));
  return fields({ path: optional(wholeNumber(0, MAXIMUM_PATHS - 1)), seed, normals, executor });
}

function checkShape(normals: readonly number[][], { years, normalsPerYear }: MarketPlan): void {
  const odd = normals.findIndex((year) => year.length !== normalsPerYear);
  if (odd >= 0)
    throw new InputError(
      'inconsistent',
      `normals[${odd}]`,
      `has ${normals[odd].length} items, expected ${normalsPerYear}`,
    );
  if (normals.length !== years) {
    throw new InputError(
      'inconsistent',
      'normals',
      `has ${normals.length} years, expected ${years} as in fund.horizon`,
    );
  }
}

/**
 * The full accounts of one path, from the same engine that values the fund.
 * @example
 * ```js
 * const { years } = await traceFund({ market, fund }, { path: 3 });
 * const creditedRates = years.map((year) => year.creditedRate);
 * ```
 */
export async function traceFund(
  inputs: AnyValuationInputs,
  options: TraceFundOptions = {},
): Promise<FundTrace & Required<Pick<FundTrace, 'warnings'>>> {
  const { market, fund, stress } = parseValuationInputs(inputs);
  const { path, seed, normals, executor } = parse(optionsSchema, options, '');
  if (normals && (path !== undefined || options.seed !== undefined)) {
    throw new InputError('inconsistent', 'normals', 'are given, so leave out path and seed, which draw them');
  }
  const plan = await inTurns(planProjection({ market, fund }, [NO_STRESS], { transition: stress }));
  const { imported } = plan.market;
  if (imported && (normals || (path ?? 0) >= imported)) {
    throw new InputError(
      'inconsistent',
      normals ? 'normals' : 'path',
      `is not one of the ${imported} imported scenarios`,
    );
  }
  if (normals) checkShape(normals, plan.market);
  const equityLevels = singleFunds(fund).map((single) => equityLevel(single, stress));
  const input = { plan, seed, path: path ?? 0, normals, equityLevels };
  const warnings = deflatorWarnings(plan, {
    consequence: 'This path is exact, but a mean over such paths may be far off',
  });
  if (movesMarket(plan)) warnings.push(...givenLossWarnings(plan));
  return deepFreeze({ ...(await runOnce(traceTask, input, { executor })), warnings });
}
