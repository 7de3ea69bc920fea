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
  ) {
    this.kernels = workspace.kernels;
    this.width = padded(sizes[0]);
    this.points = floats(workspace, count * this.width);
    let size = 0;
    this.layers = sizes.slice(1).map((units, index) => {
      const [rows, columns, start] = [padded(sizes[index]), padded(units), size];
      size += (rows + 1) * columns;
      const [values, slopes, errors] = [0, 1, 2].map(() => floats(workspace, BATCH * columns));
      return { inputs: sizes[index], units, rows, columns, start, values, slopes, errors };
    });
    this.state = floats(workspace, 6 * size);
    this.parameters = this.state.subarray(0, size);
    this.batch = floats(workspace, BATCH * this.width);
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
      if (layer !== this.layers.at(-1)) kernels.activate(input, layer.slopes.byteOffset, values.length, this.gated);
    }
  }

  output(position: number): number {
    return this.layers[this.layers.length - 1].values[8 * position];
  }

  /** One step down the weighted squared error of these points. */
  learn(chosen: Int32Array, targets: Float64Array, weights: Float64Array, rate: number, decay: number): void {
    const { kernels, layers, zeros, transposed } = this;
    this.forward(chosen);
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
      kernels.multiplyMatrices(gradients, input, 4, 4 * rows, errors, zeros, rows, BATCH, columns);
      kernels.sumRows(gradients + 4 * rows * columns, errors, BATCH, columns);
      if (!below) break;
      kernels.transpose(transposed, this.state.byteOffset + 4 * start, rows, columns);
      const { units } = layers[index];
      kernels.multiplyMatrices(below.errors.byteOffset, errors, 4 * columns, 4, transposed, zeros, BATCH, units, rows);
      kernels.multiplyEach(below.errors.byteOffset, below.slopes.byteOffset, below.errors.length);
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
