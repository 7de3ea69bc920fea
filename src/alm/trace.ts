import { fields, list, numberIn, optional, parse, wholeNumber } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { type Seed, seedSchema } from '../core/run.js';
import { deepFreeze } from '../core/specification.js';
import { version } from '../core/version.generated.js';
import { LANES } from '../kernels/lanes.js';
import { rowsOf } from '../kernels/workspace.js';
import type { NormalSampler } from '../math/normal-sampler.js';
import { MAXIMUM_PATHS } from '../math/sampling.js';
import { keyOfSeed } from '../math/stream-key.js';
import { NORMALS_PER_YEAR } from '../models/market-plan.js';
import { CREDITING_CASES, type CreditingCase } from './crediting.js';
import { planProjection } from './fund-plan.js';
import { Account, Flow, flows } from './ledger.js';
import { assetValue, type Scenario, totalReserve } from './scenario.js';
import { checkStressedInputs, type StressedFundInputs } from './valuation-inputs.js';
import { createSimulator, requireFinite } from './valuation-task.js';
import { exitRateIn } from './yearly-means.js';

export interface TraceOptions {
  /** Which path to draw, from 0. It is the same as that path of a `'plain'` run with the same seed. */
  readonly path?: number;
  readonly seed?: Seed;
  /** Instead of drawing: for each year, the normals of equity, of the rate, and of the rest of the rate's integral. */
  readonly normals?: readonly (readonly number[])[];
}

/** The flows of any year, the last included. */
export interface YearFlows {
  readonly year: number;
  readonly deflator: number;
  /** 1 today, before any stress. */
  readonly equityIndex: number;
  readonly benefits: number;
  /** The shareholders' cash flow. */
  readonly profit: number;
  /** Realised in the year. The equity gain includes latent gains that were taken. */
  readonly bondGain: number;
  readonly equityGain: number;
  readonly creditedRate: number;
}

/** A year's flows, and the accounts after its five steps. */
export interface YearAccounts extends YearFlows {
  readonly shortRate: number;
  readonly competitorRate: number;
  readonly case: CreditingCase;
  readonly nextExitRate: number;
  readonly mathematicalReserve: number;
  readonly profitSharingReserve: number;
  readonly capitalisationReserve: number;
  readonly equityBook: number;
  readonly equityUnits: number;
  readonly bondBook: number;
  readonly bondNominal: number;
  /** The market value of all that is held, the capitalisation reserve included. */
  readonly assets: number;
}

export interface FundTrace {
  /** This path's deflated cash flows. */
  readonly ownFunds: number;
  readonly bestEstimate: number;
  /** From year 1 to the year before the closing. */
  readonly years: readonly YearAccounts[];
  readonly closing: YearFlows;
  /** Pass them back to follow the same path under another stress. */
  readonly normals: readonly (readonly number[])[];
  readonly version: string;
}

function optionsSchema() {
  return fields({
    path: optional(wholeNumber(0, MAXIMUM_PATHS - 1)),
    seed: seedSchema(),
    normals: optional(list(list(numberIn(-40, 40), NORMALS_PER_YEAR, NORMALS_PER_YEAR), 1, 1000)),
  });
}

function yearFlows({ accounts }: Scenario, year: number, equityIndex: number): YearFlows {
  return {
    year,
    deflator: accounts[Account.Deflator],
    equityIndex,
    benefits: accounts[Account.Benefits],
    profit: accounts[Account.Profit],
    bondGain: flows[Flow.BondGain],
    equityGain: flows[Flow.RealisedGain],
    creditedRate: accounts[Account.CreditedRate],
  };
}

function yearAccounts(scenario: Scenario, year: number, equityIndex: number): YearAccounts {
  const { view, accounts } = scenario;
  return {
    ...yearFlows(scenario, year, equityIndex),
    shortRate: view.shortRate[0],
    competitorRate: flows[Flow.CompetitorRate],
    case: CREDITING_CASES[flows[Flow.CreditingCase]],
    nextExitRate: exitRateIn(scenario, year + 1, 0),
    mathematicalReserve: totalReserve(scenario, 0),
    profitSharingReserve: accounts[Account.ProfitReserve],
    capitalisationReserve: accounts[Account.CapitalisationReserve],
    equityBook: accounts[Account.EquityBook],
    equityUnits: equityIndex > 0 ? accounts[Account.EquityValue] / equityIndex : 0,
    bondBook: accounts[Account.BondBook],
    bondNominal: accounts[Account.BondNominal],
    assets: assetValue(scenario, 0),
  };
}

function drawNormals(sampler: NormalSampler, years: number, seed: Seed, path: number): number[][] {
  sampler.setRandom(0, keyOfSeed(seed), path);
  sampler.finish(false);
  return Array.from({ length: years }, (_, year) =>
    Array.from({ length: NORMALS_PER_YEAR }, (_, i) => sampler.normals[(year * NORMALS_PER_YEAR + i) * LANES]),
  );
}

/** The full accounts of one path, from the same engine that values the fund. */
export async function traceFund(inputs: StressedFundInputs, options: TraceOptions = {}): Promise<FundTrace> {
  const { market, fund, stress } = checkStressedInputs(inputs);
  const { path, seed, normals: given } = parse(optionsSchema, options, '');
  if (given && (path !== undefined || options.seed !== undefined)) {
    throw new InputError('inconsistent', 'normals', 'are given, so leave out path and seed, which draw them');
  }
  if (given && given.length !== fund.horizon) {
    throw new InputError(
      'inconsistent',
      'normals',
      `has ${given.length} years, expected ${fund.horizon} as in fund.horizon`,
    );
  }
  const { projection, sampler } = await createSimulator(planProjection(market, fund, [stress]));
  const normals = given ?? drawNormals(sampler, fund.horizon, seed, path ?? 0);
  for (const [row, normal] of normals.flat().entries()) rowsOf(sampler.normals, row).fill(normal);

  const years: YearAccounts[] = [];
  let equityIndex = 1 + ((stress.equity as number) ?? 0);
  const steps = projection.run(sampler.normals, (scenario, year) => {
    equityIndex *= scenario.view.equityGrowth[0];
    if (year < fund.horizon) years.push(yearAccounts(scenario, year, equityIndex));
  });
  while (!steps.next().done);
  requireFinite(projection, path ?? 0);
  const [scenario] = projection.scenarios;
  const closing = yearFlows(scenario, fund.horizon, equityIndex);
  const ownFunds = scenario.accounts[Account.OwnFunds];
  const bestEstimate = scenario.accounts[Account.BestEstimate];
  return deepFreeze({ ownFunds, bestEstimate, years, closing, normals, version });
}
