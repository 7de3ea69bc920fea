import { LANES, ROW_BYTES } from '../kernels/lanes.js';
import { createSimulationWorkspace, type SimulationWorkspace } from '../kernels/simulation.js';
import { type BridgeSplit, bridgeSplits } from './brownian-bridge.js';
import { QUANTILE_CENTRE, QUANTILE_TAIL } from './normal.js';
import { drawBits } from './random.js';
import type { SamplingPlan } from './sampling.js';
import { reversedCoordinate, SobolSequence } from './sobol.js';
import { type StreamKey, writeChildKey } from './stream-key.js';

/** How a path uses its normals: number `step * factors + factor` is that factor's increment over that step. */
export interface PathLayout {
  /** How many time steps a path has. */
  readonly steps: number;
  /** Every factor once, in groups of falling importance. Sobol's best coordinates go to the first group. */
  readonly importance: readonly (readonly number[])[];
  /** How fast later steps matter less, as a rate for each step. 0 by default. */
  readonly fading?: number;
}

/** Draws the normals of a block of paths. Set each lane's path, in any mix, and then call `finish`. */
export class NormalSampler {
  /** One row for each normal of a path. */
  readonly normals: Float64Array;
  readonly dimensions: number;
  /** The draws that `finish` turns into normals, as signed integers. */
  readonly bits: Int32Array;
  private readonly scratch: Int32Array;
  /** For each Sobol dimension, the reversed coordinates of its first points. Any aligned run is those under one XOR. */
  private readonly firstPoints: Int32Array;
  private readonly coefficients: Float64Array;
  private readonly state = new Int32Array(4);
  private readonly factors: number;
  private readonly splits: readonly BridgeSplit[];
  /** The row that each Sobol dimension fills. */
  readonly rowOfDimension: Int32Array;
  private sobol?: { readonly key: StreamKey; readonly sequence: SobolSequence };

  constructor(
    private readonly workspace: SimulationWorkspace,
    { steps, importance, fading }: PathLayout,
  ) {
    this.factors = importance.flat().length;
    this.dimensions = steps * this.factors;
    this.normals = workspace.rows(this.dimensions);
    this.bits = workspace.integers(this.dimensions * LANES);
    this.scratch = workspace.integers(this.dimensions * LANES + 2);
    this.firstPoints = workspace.integers(this.dimensions * LANES);
    this.coefficients = workspace.copyOf([...QUANTILE_CENTRE, ...QUANTILE_TAIL]);
    this.splits = bridgeSplits(steps, fading);
    const stepOrder = steps === 0 ? [] : [0, ...this.splits.map((split) => split.second)];
    this.rowOfDimension = Int32Array.from(
      importance.flatMap((group) => stepOrder.flatMap((step) => group.map((factor) => step * this.factors + factor))),
    );
  }

  /** The lane takes the stream `index` under `key`. */
  setRandom(lane: number, key: StreamKey, index: number): void {
    writeChildKey(key, index, this.state);
    drawBits(this.state, this.bits, lane, LANES, this.dimensions);
  }

  /** The lane takes the opposite of another lane's normals. */
  setOpposite(lane: number, of: number): void {
    const { bits } = this;
    for (let row = 0; row < bits.length; row += LANES) bits[row + lane] = ~bits[row + of];
  }

  /** `count` lanes from `lane` on take consecutive Sobol points, under scramble number `scramble` of `key`. */
  setSobol(lane: number, count: number, key: StreamKey, scramble: number, firstPoint: number): void {
    const { bits, firstPoints, dimensions } = this;
    if (this.sobol?.key !== key) {
      const sequence = new SobolSequence(dimensions, key);
      for (let at = 0; !this.sobol && at < firstPoints.length; at++) {
        const point = at % LANES;
        firstPoints[at] = reversedCoordinate(sequence.directions, (at - point) / LANES, point ^ (point >>> 1));
      }
      this.sobol = { key, sequence };
    }
    const { sequence } = this.sobol;
    sequence.useScramble(scramble);
    const isAligned = count >= 4 && (count & (count - 1)) === 0 && firstPoint % count === 0;
    const [{ scrambleSobol }, to, from] = [this.workspace.kernels, bits.byteOffset, firstPoints.byteOffset];
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const at = this.rowOfDimension[dimension] * LANES + lane;
      if (isAligned) {
        const first = reversedCoordinate(sequence.directions, dimension, firstPoint ^ (firstPoint >>> 1));
        scrambleSobol(to + 4 * at, from + 4 * dimension * LANES, count, first, sequence.seeds[dimension]);
      } else sequence.fill(dimension, firstPoint, count, bits, at);
    }
  }

  /** Turns the lanes' draws into normals. Sobol points need the bridge, and it does no harm to others. */
  finish(bridge: boolean): void {
    const { normals, bits, coefficients, scratch, factors } = this;
    const { kernels } = this.workspace;
    const start = normals.byteOffset;
    kernels.normalsFromBits(start, bits.byteOffset, bits.length, coefficients.byteOffset, scratch.byteOffset);
    if (!bridge) return;
    const stepBytes = factors * ROW_BYTES;
    for (const { first, second, cosine, sine } of this.splits) {
      for (let row = start; row < start + stepBytes; row += ROW_BYTES) {
        kernels.rotateRows(row + first * stepBytes, row + second * stepBytes, cosine, sine);
      }
    }
  }

  /** Draws the plan's paths from `firstPath` on, which is a multiple of the lanes. */
  draw({ sampling, key, groupSize }: SamplingPlan, firstPath: number): void {
    const together = Math.min(groupSize, LANES);
    for (let lane = 0; lane < LANES; lane += together) {
      const group = Math.floor((firstPath + lane) / groupSize);
      if (sampling === 'sobol') this.setSobol(lane, together, key, group, (firstPath + lane) % groupSize);
      else this.setRandom(lane, key, group);
      if (sampling === 'antithetic') this.setOpposite(lane + 1, lane);
    }
    this.finish(sampling === 'sobol');
  }
}

/** A sampler with a workspace of its own. */
export function createSampler(layout: PathLayout): Promise<NormalSampler> {
  return createSimulationWorkspace((workspace) => new NormalSampler(workspace, layout));
}
