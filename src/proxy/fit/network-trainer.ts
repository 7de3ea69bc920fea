// One dense network in a WebAssembly workspace: a forward pass, a backward pass and Adam's step on a batch of points.
import { floats, type NetworkKernels, type NetworkWorkspace } from '../../kernels/network.js';
import type { RandomStream } from '../../math/random.js';
import type { NetworkLayer } from '../kinds.js';

export const BATCH = 128;

/** The kernels take widths in multiples of 8. The padding's weights are zero and may not move. */
function padded(width: number): number {
  return 8 * Math.ceil(width / 8);
}

interface Layer {
  readonly inputs: number;
  readonly units: number;
  readonly rows: number;
  readonly columns: number;
  /** Where its weights start among the parameters, one row for each input. Its biases follow them. */
  readonly start: number;
  readonly values: Float32Array;
  readonly slopes: Float32Array;
  readonly errors: Float32Array;
  /** For a fit on slopes: how the values move along each point's direction. They follow the values in memory. */
  readonly tangents: Float32Array;
  /** The output's slope in each unit's sum. They follow the errors in memory. */
  readonly influences: Float32Array;
  /** The activation's second derivative, and then what that adds to the errors. */
  readonly curvatures: Float32Array;
}

/** The slopes to learn, of the standardised output in the scaled points. */
export interface SlopeTargets {
  /** One row for each point, with one slope for each factor. */
  readonly values: Float32Array;
  /** Of each factor, where a value's is 1. */
  readonly weights: Float64Array;
}

export class NetworkTrainer {
  /** The scaled points, one row of `width` each. */
  readonly points: Float32Array;
  readonly width: number;
  readonly parameters: Float32Array;
  private readonly kernels: NetworkKernels;
  private readonly layers: Layer[];
  private readonly state: Float32Array;
  private readonly batch: Float32Array;
  /** The output's slopes at the batch's points, and then the direction in which they are wrong. It follows the batch. */
  private readonly directions: Float32Array;
  private readonly indices: Int32Array;
  private readonly transposed: number;
  private readonly zeros: number;
  private steps = 0;

  /** `sizes` runs from the number of factors to the single output. */
  constructor(
    workspace: NetworkWorkspace,
    count: number,
    sizes: readonly number[],
    private readonly gated: boolean,
    private readonly slopeTargets?: SlopeTargets,
  ) {
    const adjacent = (length: number): Float32Array[] => {
      const both = floats(workspace, 2 * length);
      return [both.subarray(0, length), both.subarray(length)];
    };
    this.kernels = workspace.kernels;
    this.width = padded(sizes[0]);
    this.points = floats(workspace, count * this.width);
    let size = 0;
    this.layers = sizes.slice(1).map((units, index) => {
      const [rows, columns, start] = [padded(sizes[index]), padded(units), size];
      size += (rows + 1) * columns;
      const [[values, tangents], [errors, influences], [slopes, curvatures]] = [0, 1, 2].map(() =>
        adjacent(BATCH * columns),
      );
      return {
        inputs: sizes[index],
        units,
        rows,
        columns,
        start,
        values,
        slopes,
        errors,
        tangents,
        influences,
        curvatures,
      };
    });
    this.state = floats(workspace, 6 * size);
    this.parameters = this.state.subarray(0, size);
    [this.batch, this.directions] = adjacent(BATCH * this.width);
    for (let at = 0; at < BATCH; at++) this.layers[this.layers.length - 1].influences[8 * at] = 1;
    this.indices = workspace.integers(BATCH);
    this.transposed = floats(workspace, size).byteOffset;
    this.zeros = floats(workspace, padded(Math.max(...sizes))).byteOffset;
  }

  /** Starts again from random weights. */
  reset(random: RandomStream): void {
    const { state } = this;
    const size = this.parameters.length;
    state.fill(0);
    this.steps = 0;
    for (const { inputs, units, rows, columns, start } of this.layers) {
      for (let unit = 0; unit < units; unit++) {
        state[4 * size + start + rows * columns + unit] = 1;
        for (let input = 0; input < inputs; input++) {
          const at = start + input * columns + unit;
          state[at] = (2 * random.uniform() - 1) / Math.sqrt(inputs);
          state[4 * size + at] = state[5 * size + at] = 1;
        }
      }
    }
  }

  /** Runs up to {@link BATCH} points forward. {@link output} then reads their values. */
  forward(chosen: Int32Array): void {
    const { kernels } = this;
    this.indices.set(chosen);
    let input = this.batch.byteOffset;
    kernels.gatherRows(input, this.points.byteOffset, this.indices.byteOffset, BATCH, this.width);
    for (const layer of this.layers) {
      const { rows, columns, values } = layer;
      const weights = this.state.byteOffset + 4 * layer.start;
      const biases = weights + 4 * rows * columns;
      kernels.multiplyMatrices(values.byteOffset, input, 4 * rows, 4, weights, biases, BATCH, rows, columns);
      input = values.byteOffset;
      if (layer === this.layers.at(-1)) break;
      if (this.slopeTargets) kernels.curve(layer.curvatures.byteOffset, input, values.length, this.gated);
      kernels.activate(input, layer.slopes.byteOffset, values.length, this.gated);
    }
  }

  /** Carries something known of a layer's sums back to its inputs. */
  private carryBack({ start, rows, columns, units }: Layer, from: Float32Array, to: Float32Array): void {
    const { kernels, transposed, zeros } = this;
    kernels.transpose(transposed, this.state.byteOffset + 4 * start, rows, columns);
    kernels.multiplyMatrices(to.byteOffset, from.byteOffset, 4 * columns, 4, transposed, zeros, BATCH, units, rows);
  }

  /** After {@link forward}: the output's slopes less their targets, in one row of `width` for each point. */
  slopeErrors(chosen: Int32Array, { values, weights }: SlopeTargets): Float32Array {
    const { kernels, layers, directions, width } = this;
    for (let index = layers.length - 1; index > 0; index--) {
      const { influences, curvatures, slopes } = layers[index - 1];
      this.carryBack(layers[index], layers[index].influences, influences);
      kernels.multiplyEach(curvatures.byteOffset, influences.byteOffset, slopes.length);
      kernels.multiplyEach(influences.byteOffset, slopes.byteOffset, slopes.length);
    }
    this.carryBack(layers[0], layers[0].influences, directions);
    const factors = weights.length;
    for (let at = 0; at < chosen.length; at++) {
      for (let factor = 0, from = chosen[at] * factors; factor < factors; factor++)
        directions[at * width + factor] -= values[from + factor];
    }
    return directions.fill(0, chosen.length * width);
  }

  /**
   * The gradient of the slopes' squared errors is that of one slope, taken along those errors. So a single pass
   * forward along that direction serves any number of factors.
   */
  private followSlopeErrors(chosen: Int32Array, weights: Float64Array, targets: SlopeTargets): void {
    const { kernels, width, zeros } = this;
    const directions = this.slopeErrors(chosen, targets);
    const own = targets.weights;
    for (let at = 0; at < chosen.length; at++) {
      const weight = weights[chosen[at]] / BATCH;
      for (let factor = 0; factor < own.length; factor++) directions[at * width + factor] *= weight * own[factor];
    }
    let input = directions.byteOffset;
    for (const { start, rows, columns, tangents, curvatures, slopes } of this.layers.slice(0, -1)) {
      const matrix = this.state.byteOffset + 4 * start;
      kernels.multiplyMatrices(tangents.byteOffset, input, 4 * rows, 4, matrix, zeros, BATCH, rows, columns);
      input = tangents.byteOffset;
      kernels.multiplyEach(curvatures.byteOffset, input, slopes.length);
      kernels.multiplyEach(input, slopes.byteOffset, slopes.length);
    }
  }

  output(position: number): number {
    return this.layers[this.layers.length - 1].values[8 * position];
  }

  /** One step down the weighted squared error of these points. */
  learn(chosen: Int32Array, targets: Float64Array, weights: Float64Array, rate: number, decay: number): void {
    const { kernels, layers, zeros, slopeTargets } = this;
    this.forward(chosen);
    if (slopeTargets) this.followSlopeErrors(chosen, weights, slopeTargets);
    // Twice the rows reach the tangents and the influences, whose products are the slopes' part of the gradient.
    const depth = slopeTargets ? 2 * BATCH : BATCH;
    const { values, errors: last } = layers[layers.length - 1];
    for (let at = 0; at < BATCH; at++) {
      last[8 * at] = at < chosen.length ? (weights[chosen[at]] * (values[8 * at] - targets[chosen[at]])) / BATCH : 0;
    }
    for (let index = layers.length - 1; index >= 0; index--) {
      const { rows, columns, start } = layers[index];
      const errors = layers[index].errors.byteOffset;
      const below = index > 0 ? layers[index - 1] : undefined;
      const gradients = this.state.byteOffset + 4 * (this.parameters.length + start);
      const input = (below?.values ?? this.batch).byteOffset;
      kernels.multiplyMatrices(gradients, input, 4, 4 * rows, errors, zeros, rows, depth, columns);
      kernels.sumRows(gradients + 4 * rows * columns, errors, BATCH, columns);
      if (!below) break;
      this.carryBack(layers[index], layers[index].errors, below.errors);
      kernels.multiplyEach(below.errors.byteOffset, below.slopes.byteOffset, below.errors.length);
      if (slopeTargets) kernels.addEach(below.errors.byteOffset, below.curvatures.byteOffset, below.errors.length);
    }
    // These shares keep the running moments unbiased from the first step.
    const share = (memory: number): number => (1 - memory) / (1 - memory ** this.steps);
    this.steps++;
    kernels.adamStep(this.state.byteOffset, this.parameters.length, rate, decay, share(0.9), share(0.999));
  }

  /** The layers as plain data, with the output multiplied by `scale` and then moved by `shift`. */
  describe(scale: number, shift: number): NetworkLayer[] {
    return this.layers.map(({ inputs, units, rows, columns, start }, index) => {
      const isLast = index === this.layers.length - 1;
      // Nine digits hold a single-precision number.
      const at = (row: number, unit: number): number =>
        Number((this.parameters[start + row * columns + unit] * (isLast ? scale : 1)).toPrecision(9));
      return {
        weights: Array.from({ length: units }, (_, unit) => Array.from({ length: inputs }, (_, row) => at(row, unit))),
        biases: Array.from({ length: units }, (_, unit) => at(rows, unit) + (isLast ? shift : 0)),
      };
    });
  }
}
