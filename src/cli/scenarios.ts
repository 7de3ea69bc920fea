// The calculation that reports on a market's scenarios, and the file of those scenarios.
import { InputError } from '../core/errors.js';
import { LIMITS } from '../io/formats/limits.js';
import { scenarioTable, writeCsv } from '../io/index.js';
import type { AnyCalibration } from '../models/calibration/fit-summary.js';
import { generateScenarios, type ImportedMarket, type ScenarioSet, scenarioReport } from '../models/index.js';
import type { Fields } from '../report/data.js';

/** What passes between a run and its calculation, beside inputs and result. */
export interface RunContext {
  readonly calibrations: ReadonlyMap<string, AnyCalibration>;
  readonly valuationDate?: string;
  /** Set by a calculation that has scenarios to write. */
  scenarios?: ScenarioSet;
}

const DEFAULTS = { years: 30, maturities: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20, 30] };

export async function reportOnScenarios(
  { market, stress }: Fields,
  options: Fields,
  context: RunContext,
): Promise<object> {
  if (stress) throw new InputError('unknownKey', 'stress', 'is given, but the scenario report takes none');
  const { confidence, relativeTolerance, ...generation } = options;
  const settings = { confidence, relativeTolerance, calibrations: Object.fromEntries(context.calibrations) };
  if ((market as Fields | undefined)?.kind !== 'importedMarket') {
    context.scenarios = await generateScenarios(market as never, { ...DEFAULTS, ...generation });
    return scenarioReport(context.scenarios, { ...settings, market } as never);
  }
  const stray = Object.keys(generation).find((key) => !['seed', 'executor', 'signal', 'onProgress'].includes(key));
  if (stray) throw new InputError('unknownKey', stray, 'is not a known field for scenarios that are imported');
  context.scenarios = (market as ImportedMarket).scenarios;
  return scenarioReport(context.scenarios, settings as never);
}

/** Refuses a file that the readers would refuse in their turn. */
export function scenarioCsv(set: ScenarioSet): string {
  const refuse = (size: string): never => {
    const problem = `would have ${size}, more than can be read back. Ask for fewer paths, years or maturities`;
    throw new InputError('range', '--scenarios', problem);
  };
  const rows = set.scenarios * set.times.length + 1;
  const cells = rows * (2 + set.series.length + (set.furtherSeries?.length ?? 0) + set.maturities.length);
  if (rows > LIMITS.rows || cells > LIMITS.cells) refuse(`${cells} cells in ${rows} rows`);
  const text = cells * 16 > LIMITS.bytes ? refuse(`${cells} numbers`) : writeCsv(scenarioTable(set));
  return text.length > LIMITS.bytes ? refuse(`${text.length} bytes`) : text;
}
