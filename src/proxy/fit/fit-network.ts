import {
  decimal,
  fields,
  list,
  numberIn,
  oneOf,
  optional,
  parse,
  positive,
  wholeNumber,
  withDefault,
} from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import type { Estimate } from '../../core/estimate.js';
import { runOptionFields, type Seed } from '../../core/run.js';
import { pause } from '../../core/turns.js';
import { createNetworkWorkspace } from '../../kernels/network.js';
import { type RandomStream, randomStream } from '../../math/random.js';
import { addSamples, emptyMoments, estimateOf } from '../../math/statistics/moments.js';
import { finishProxy } from '../checksum.js';
import { checkFittingData, type ProxyData } from '../data.js';
import type { NetworkLayer, NetworkProxy } from '../kinds.js';
import { sumOfSquares, weightedMean } from '../points.js';
import { BATCH, NetworkTrainer, type SlopeTargets } from './network-trainer.js';
import { pilotWeights } from './slope-weights.js';

/** The options of `fitNetwork`. */
export interface FitNetworkOptions {
  /** The defaults of the options below. `'oneLayer'` is the thesis's: one network of 10 sigmoid units on all points. */
  readonly preset?: 'ensemble' | 'oneLayer';
  /** The units in each hidden layer. */
  readonly hiddenLayers?: readonly number[];
  /** Of the hidden units: `'silu'` by default, which is x times the sigmoid of x. */
  readonly activation?: 'silu' | 'sigmoid';
  /** How many networks are averaged. */
  readonly members?: number;
  /** The share of the points that each member holds out, to know when to stop. With 0 it runs every epoch. */
  readonly holdout?: number;
  /** The most passes over the points. By default, enough for about 14,000 steps of 128 points, but 10 to 1,000. */
  readonly epochs?: number;
  /** Adam's first step size, which falls to zero along a cosine. */
  readonly learningRate?: number;
  /** How strongly each step shrinks the weights: 0.04 by default. */
  readonly weightDecay?: number;
  /** The same seed gives the same result. */
  readonly seed?: Seed;
  /** Aborts the work when it fires. */
  readonly signal?: AbortSignal;
  /** Called with the epochs done and planned, over all the members. */
  onProgress?(done: number, total: number): void;
}

function optionsSchema() {
  const { seed, signal, onProgress } = runOptionFields();
  return fields({
    preset: withDefault(oneOf('ensemble', 'oneLayer'), 'ensemble'),
    hiddenLayers: optional(list(wholeNumber(1, 256), 1, 6)),
    activation: optional(oneOf('silu', 'sigmoid')),
    members: optional(wholeNumber(1, 100)),
    holdout: optional(decimal(0, 0.5)),
    epochs: optional(wholeNumber(1, 1_000_000)),
    learningRate: optional(positive(1)),
    weightDecay: optional(numberIn(0, 1)),
    seed,
    signal,
    onProgress,
  });
}

export function checkNetworkOptions(options: unknown, field = '') {
  return parse(optionsSchema, options, field);
}

const PRESETS = {
  ensemble: {
    hiddenLayers: [32, 32],
    activation: 'silu',
    members: 5,
    holdout: 0.1,
    learningRate: 0.03,
    weightDecay: 0.04,
  },
  oneLayer: { hiddenLayers: [10], activation: 'sigmoid', members: 1, holdout: 0, learningRate: 0.03, weightDecay: 0 },
} as const;
const USUAL_STEPS = 14_000;
const FEWEST_POINTS = 20;
/** The most that a standardised slope weighs. Beyond it, Adam's steps go to holding a nearly constant slope, and the rest is never learnt. */
const STIFFEST = 30;

/** The passes over the points that take about so many steps. */
export function epochsFor(steps: number, points: number): number {
  return Math.max(10, Math.min(1000, Math.round(steps / Math.ceil(points / BATCH))));
}

function shuffle(indices: Int32Array, random: RandomStream): void {
  for (let index = indices.length - 1; index > 0; index--) {
    const other = Math.floor(random.uniform() * (index + 1));
    const value = indices[index];
    indices[index] = indices[other];
    indices[other] = value;
  }
}

interface Training {
  readonly trainer: NetworkTrainer;
  /** Standardised. */
  readonly targets: Float64Array;
  readonly slopeTargets?: SlopeTargets;
  readonly weights: Float64Array;
  readonly epochs: number;
  readonly learningRate: number;
  readonly weightDecay: number;
  readonly signal?: AbortSignal;
}

/** At each of the chosen points: the network's value less the target, and the square of that and of the slopes' errors. */
async function errorsAt({ trainer, targets, slopeTargets, weights, signal }: Training, chosen: Int32Array) {
  const [errors, squares] = [new Float64Array(chosen.length), new Float64Array(chosen.length)];
  for (let start = 0; start < chosen.length; start += BATCH) {
    const batch = chosen.subarray(start, start + BATCH);
    trainer.forward(batch);
    const misses = slopeTargets && trainer.slopeErrors(batch, slopeTargets);
    for (let at = 0; at < batch.length; at++) {
      errors[start + at] = trainer.output(at) - targets[batch[at]];
      let square = errors[start + at] ** 2;
      for (let factor = 0; misses && factor < slopeTargets.weights.length; factor++)
        square += slopeTargets.weights[factor] * misses[at * trainer.width + factor] ** 2;
      squares[start + at] = weights[batch[at]] * square;
    }
    await pause(signal);
  }
  return { errors, squares };
}

/** `units` has the change in the output, for a unit of each factor, that is a slope of 1 to the network. */
function standardSlopes(
  slopes: readonly Float64Array[],
  slopeWeights: number[],
  units: number[],
  scale: number,
): SlopeTargets {
  const values = new Float32Array(slopes.length * slopes[0].length);
  slopes.forEach((column, factor) => {
    for (let at = 0; at < column.length; at++) values[at * slopes.length + factor] = column[at] / units[factor];
  });
  return {
    values,
    weights: Float64Array.from(slopeWeights, (weight, factor) =>
      Math.min(STIFFEST, weight * (units[factor] / scale) ** 2),
    ),
  };
}

function rootMeanSquare(errors: Float64Array, weights: Float64Array): number {
  return Math.sqrt(sumOfSquares(errors, weights) / weights.reduce((sum, weight) => sum + weight));
}

function meanDifference(first: Float64Array, second: Float64Array): Estimate {
  const moments = emptyMoments(1);
  addSamples(
    moments,
    first.map((value, at) => value - second[at]),
    first.length,
    first.length,
  );
  return estimateOf(moments, 0);
}

/**
 * Leaves the trainer at the last epoch whose error on the held-out points is within one standard error of the least.
 * Fitting values are so noisy that the least itself often belongs to a lucky, half-trained network.
 */
async function trainMember(
  training: Training,
  used: Int32Array,
  heldOut: Int32Array,
  random: RandomStream,
  onEpoch: (epoch: number) => void,
): Promise<{ epoch: number; error: number }> {
  const { trainer, targets, weights, epochs, learningRate, weightDecay, signal } = training;
  const heldWeights = Float64Array.from(heldOut, (index) => weights[index]);
  const batches = Math.ceil(used.length / BATCH);
  trainer.reset(random);
  let least: Float64Array | undefined;
  let kept = { epoch: epochs, error: Infinity, parameters: trainer.parameters };
  for (let epoch = 1, step = 0; epoch <= epochs; epoch++) {
    shuffle(used, random);
    for (let batch = 0; batch < batches; batch++, step++) {
      const chosen = used.subarray(
        Math.floor((batch * used.length) / batches),
        Math.floor(((batch + 1) * used.length) / batches),
      );
      const rate = (learningRate * (1 + Math.cos((Math.PI * step) / (epochs * batches)))) / 2;
      trainer.learn(chosen, targets, weights, rate, weightDecay);
      if (step % 4 === 0) await pause(signal);
    }
    onEpoch(epoch);
    if (heldOut.length === 0) continue;
    const { errors, squares } = await errorsAt(training, heldOut);
    const excess = least && meanDifference(squares, least);
    if (!excess || excess.value < 0) least = squares;
    if (!excess || excess.value <= excess.standardError) {
      kept = { epoch, error: rootMeanSquare(errors, heldWeights), parameters: trainer.parameters.slice() };
    } else if (epoch - kept.epoch > epochs / 2) break;
  }
  trainer.parameters.set(kept.parameters);
  return kept;
}

/**
 * Fits a neural network: by default the mean of five, each stopped early on its own tenth of the points.
 * @example
 * ```js
 * const factors = [{ name: 'equity', range: [-0.5, 0.5], base: 0 }];
 * const inputs = fittingDesign({ factors, count: 64 }).scenarios.map(({ point }) => point);
 * const data = { factors, inputs, outputs: inputs.map(([equity]) => 100 + 40 * equity - 20 * equity ** 2) };
 * const proxy = await fitNetwork(data, { members: 2, epochs: 200 });
 * ```
 */
export async function fitNetwork(data: ProxyData, options: FitNetworkOptions = {}): Promise<NetworkProxy> {
  const checked = checkFittingData(data);
  const { factors, columns, outputs, slopes, weights } = checked;
  const given = checkNetworkOptions(options);
  const settings = { ...PRESETS[given.preset], ...given } as typeof given & (typeof PRESETS)[typeof given.preset];
  const { hiddenLayers, activation, holdout, seed, signal, onProgress } = settings;
  const points = outputs.length;
  if (points < FEWEST_POINTS) {
    throw new InputError('range', 'inputs', `has ${points} points, but a network needs at least ${FEWEST_POINTS}`);
  }
  signal?.throwIfAborted();
  const standardise = (values: Float64Array) => {
    const centre = weightedMean(values, weights);
    return {
      centre,
      scale: rootMeanSquare(
        values.map((value) => value - centre),
        weights,
      ),
    };
  };
  const scaling = columns.map(standardise);
  const { centre, scale } = standardise(outputs);
  const slopeWeights = slopes && (await pilotWeights({ ...checked, slopes }, signal));
  const units = scaling.map((factor) => (scale || 1) / factor.scale);
  const slopeTargets = slopes && slopeWeights && standardSlopes(slopes, slopeWeights, units, scale || 1);
  const sizes = [factors.length, ...hiddenLayers, 1];
  const trainer = await createNetworkWorkspace(
    (room) => new NetworkTrainer(room, points, sizes, activation === 'silu', slopeTargets),
  );
  for (const [factor, { centre, scale }] of scaling.entries()) {
    for (let at = 0; at < points; at++)
      trainer.points[at * trainer.width + factor] = (columns[factor][at] - centre) / scale;
    await pause(signal);
  }
  const targets = outputs.map((output) => (output - centre) / (scale || 1));
  const held = holdout > 0 ? Math.max(2, Math.ceil(holdout * points)) : 0;
  const epochs = settings.epochs ?? epochsFor(USUAL_STEPS, points - held);
  const training = { ...settings, trainer, targets, slopeTargets, weights, epochs };

  const all = Int32Array.from(outputs, (_, index) => index);
  const order = all.slice();
  shuffle(order, randomStream(seed));
  const members: NetworkLayer[][] = [];
  const kept: { epoch: number; error: number }[] = [];
  const ensembleErrors = new Float64Array(points);
  for (let member = 0; member < settings.members; member++) {
    const turned = all.map((index) => order[(index + member * held) % points]);
    const report = (epoch: number): void => onProgress?.(member * epochs + epoch, settings.members * epochs);
    kept.push(
      await trainMember(training, turned.subarray(held), turned.subarray(0, held), randomStream(seed, member), report),
    );
    // As in a regression with a constant, the residuals are made to average zero.
    const { errors } = await errorsAt(training, all);
    const bias = weightedMean(errors, weights);
    if (!Number.isFinite(bias))
      throw new InputError('unsolvable', 'learningRate', 'is too large: the training diverged');
    for (let at = 0; at < points; at++) ensembleErrors[at] += (errors[at] - bias) / settings.members;
    members.push(trainer.describe(scale, centre - scale * bias));
  }
  return finishProxy<NetworkProxy>({
    kind: 'networkProxy',
    factors,
    scaling,
    activation,
    members,
    fit: {
      points,
      seed,
      epochs: kept.map(({ epoch }) => epoch),
      rootMeanSquareError: scale * rootMeanSquare(ensembleErrors, weights),
      holdoutErrors: held > 0 ? kept.map(({ error }) => scale * error) : [],
      ...(slopeTargets && {
        slopeWeights: units.map((unit, factor) => slopeTargets.weights[factor] * ((scale || 1) / unit) ** 2),
      }),
    },
  });
}
