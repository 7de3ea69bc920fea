// Another generator's scenarios as the source of a valuation's paths.
import { fields, flag, nested, parse, withDefault } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { deepFreeze } from '../../core/specification.js';
import { CREDIT_CLASSES } from '../credit-model.js';
import { type MartingaleTest, martingaleTest } from './martingale-test.js';
import { type ScenarioSet, scenarioDataOf } from './scenario-data.js';

/** The input of {@link importedMarket}. */
export interface ImportedMarketInput {
  /** Risk-neutral, with zero curves at every whole year. */
  readonly scenarios: ScenarioSet;
  /** Takes scenarios that fail the martingale test. Expect them to show as leakage. */
  readonly acceptFailedTest?: boolean;
}

/** Takes the place of a market model in any valuation today. It has as many paths as scenarios. */
export interface ImportedMarket extends Required<ImportedMarketInput> {
  readonly kind: 'importedMarket';
  /** The test that the scenarios were put to. */
  readonly martingaleTest: MartingaleTest;
}

function schema() {
  return fields({ scenarios: nested('a scenario set'), acceptFailedTest: withDefault(flag(), false) });
}

/**
 * Runs the martingale test, and refuses scenarios that fail it.
 *
 * @example
 * ```js
 * const scenarios = await generateScenarios(market, { years: 15, paths: 256, maturities: [1, 5, 10] });
 * const imported = importedMarket({ scenarios });
 * ```
 */
export function importedMarket(input: ImportedMarketInput): ImportedMarket {
  const { scenarios, acceptFailedTest } = parse(schema, input, '') as Required<ImportedMarketInput>;
  const { zeroRates, groupSize, further, credit } = scenarioDataOf(scenarios, 'scenarios');
  if (!zeroRates) throw new InputError('missing', 'scenarios.zeroCurves', 'is missing, but bonds are priced on them');
  if (groupSize & (groupSize - 1))
    throw new InputError('range', 'scenarios.groupSize', `is ${groupSize}, expected a power of two`);
  for (const name of CREDIT_CLASSES) {
    const series = [`${name}.remaining`, `${name}.intensity`].find((key) => further?.[key]);
    if (!series || credit?.[name]) continue;
    const problem = `is missing, so a fund would ignore the series ${series}. Give the set its credit model, or leave the series out`;
    throw new InputError('missing', `scenarios.credit.${name}`, problem);
  }
  const test = martingaleTest(scenarios);
  if (!test.passed && !acceptFailedTest) {
    const remedy = 'See martingaleTest(scenarios) for where, or pass acceptFailedTest: true';
    throw new InputError('inconsistent', 'scenarios', `do not give back today's prices within their noise. ${remedy}`);
  }
  return deepFreeze({ kind: 'importedMarket', scenarios, acceptFailedTest, martingaleTest: test });
}
