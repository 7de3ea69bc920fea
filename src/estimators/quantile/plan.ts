// A pilot run, which finds where the tail lies and how to divide a budget between scenarios and inner paths.
import { inverseNormal, normalDensity } from '../../math/normal.js';
import { measureRisk, scenariosNeeded } from '../../math/statistics/risk-measures.js';
import { nearestPowerOfTwo, powerOfTwoBelow } from '../options.js';
import { SCRAMBLES } from '../scenario-sampler.js';
import { firstScenarios, type Losses, type LossRun, type ScenarioStream } from './scenario-losses.js';

/** Every scenario's loss is kept, so their number has a limit. */
export const MAXIMUM_SCENARIOS = 1_048_576;
const PILOT_STREAM = 0;
const PROBED = 32;
const TILTED_SHARE = 0.75;

export interface QuantileSettings {
  readonly budget: number;
  readonly confidence: number;
  readonly sobol: boolean;
  readonly importanceSampling: boolean;
  readonly innerPaths?: number;
}

export interface QuantilePlan extends QuantileSettings {
  /** The fewest scenarios that can show the tail. */
  readonly fewest: number;
  /** The inner paths for each scenario that balance bias against noise, if `paths` are spread evenly, or a share of them. */
  innerPathsFor(paths: number, share?: number): number;
  /** The scenarios that `paths` can give `innerPaths` each, as whole scrambles. */
  scenariosFor(paths: number, innerPaths: number): number;
  streamOf(stream: number, scenarios: number): ScenarioStream;
}

/** Enough to leave four scenarios beyond the quantile, in a number that a tilt can divide. */
export function fewestScenarios(confidence: number): number {
  return 4 * SCRAMBLES * Math.ceil(scenariosNeeded(confidence) / SCRAMBLES);
}

/** The variance of a loss on all of its inner paths, from the gap between its halves. */
export function innerVariance({ first, second }: Pick<Losses, 'first' | 'second'>, scenario: number): number {
  return (first[scenario] - second[scenario]) ** 2 / 4;
}

/** The mean normals of the tail, less those that may be chance, or nothing when the tail lies on no one side. */
function tailCentre(normals: readonly number[][], shares: readonly number[]): number[] | undefined {
  const noise = Math.sqrt(shares.reduce((sum, share) => sum + share ** 2, 0));
  const threshold = Math.sqrt(2 * Math.log(normals[0].length + 1));
  const centre = normals[0].map((_, i) => {
    const mean = normals.reduce((sum, row, k) => sum + shares[k] * row[i], 0);
    const spread = Math.sqrt(normals.reduce((sum, row, k) => sum + shares[k] * (row[i] - mean) ** 2, 0));
    return Math.abs(mean) > threshold * noise * Math.max(1, spread) ? mean : 0;
  });
  return centre.reduce((sum, mean) => sum + mean ** 2, 0) > 0.5 ? centre : undefined;
}

function normalShortfall(confidence: number): number {
  return normalDensity(inverseNormal(confidence)) / (1 - confidence);
}

export async function planQuantile(run: LossRun, settings: QuantileSettings): Promise<QuantilePlan> {
  const { budget, confidence } = settings;
  const count = Math.max(256, Math.min(8192, powerOfTwoBelow(budget / 16 / 8)));
  const pilotPaths = Math.max(2, Math.min(256, powerOfTwoBelow(budget / 16 / count)));
  const pilot = await run.value({ stream: PILOT_STREAM }, firstScenarios(count), pilotPaths);
  // A small pilot sees only the start of the tail, which still shows its direction.
  const seen = Math.min(confidence, 1 - Math.min(48, count / 8) / count);
  const { valueAtRisk, expectedShortfall, ...measured } = await run.inTurns(measureRisk(pilot, seen));
  const tail = measured.tail();
  const indices = Int32Array.from(tail, ({ index }) => index);
  const shares = tail.map(({ share }) => share);
  const found = settings.importanceSampling
    ? tailCentre(await run.normals({ stream: PILOT_STREAM }, indices), shares)
    : undefined;
  const centre = found?.map((normal) => (normal * normalShortfall(confidence)) / normalShortfall(seen));

  // The bias of a quantile is about the inner variance over twice the tail's scale. Noise has widened that scale.
  const mean = pilot.losses.reduce((sum, loss) => sum + loss / count, 0);
  const variance = pilot.losses.reduce((sum, loss) => sum + (loss - mean) ** 2 / count, 0);
  const noise = pilot.losses.reduce((sum, _, scenario) => sum + innerVariance(pilot, scenario) / count, 0);
  const scale = (expectedShortfall.value - valueAtRisk.value) ** 2 * Math.max(0.1, 1 - noise / variance);
  // What counts is the noise in the tail, with enough paths for Sobol points to gain what they will in the run.
  const probed = indices.slice(0, PROBED);
  const probePaths = Math.min(512, powerOfTwoBelow(budget / 32 / probed.length));
  const probe = await run.value({ stream: PILOT_STREAM, fresh: true }, probed, probePaths);
  const tailNoise = probe.losses.reduce((sum, _, scenario) => sum + innerVariance(probe, scenario) / probed.length, 0);
  const pilotNoise = probed.reduce((sum, scenario) => sum + innerVariance(pilot, scenario) / probed.length, 0);
  // The inner variance falls as a power of the paths, which is 1 for independent ones and up to 2 for Sobol points.
  const fitted = Math.log(pilotNoise / tailNoise) / Math.log(probePaths / pilotPaths);
  const power = settings.sobol && probePaths > pilotPaths && fitted > 1 ? Math.min(2, fitted) : 1;
  const noiseRatio =
    Math.max(tailNoise * probePaths ** power, (pilotNoise * pilotPaths ** power) / 2) / (scale || tailNoise || 1);
  // The variance of the share of scenarios in the tail, relative to its square, for one scenario.
  const relativeVariance = centre ? Math.min(4, 1 / (1 - confidence)) : 1 / (1 - confidence);
  const fewest = centre ? 256 : fewestScenarios(confidence);
  return {
    ...settings,
    fewest,
    innerPathsFor(paths, share = 1) {
      const balanced = share * (noiseRatio * Math.sqrt(paths / relativeVariance)) ** (1 / (power + 0.5));
      const least = Math.max(2, powerOfTwoBelow((share * paths) / MAXIMUM_SCENARIOS));
      return (
        settings.innerPaths ??
        nearestPowerOfTwo(balanced, least, Math.max(2, powerOfTwoBelow((share * paths) / fewest)))
      );
    },
    scenariosFor(paths, innerPaths) {
      const most = Math.min(MAXIMUM_SCENARIOS, paths / innerPaths);
      const unit = Math.max(4 * SCRAMBLES, powerOfTwoBelow(most) / 16);
      return unit * Math.floor(most / unit);
    },
    streamOf(stream, scenarios) {
      return { stream, tilt: centre && { centre, from: scenarios * (1 - TILTED_SHARE), share: TILTED_SHARE } };
    },
  };
}
