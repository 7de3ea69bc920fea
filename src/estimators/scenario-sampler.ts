// The normals of outer scenarios and of their inner paths, each a function of a stream and its indices alone.
import { LANES } from '../kernels/lanes.js';
import type { SimulationWorkspace } from '../kernels/simulation.js';
import { NormalSampler, type PathLayout } from '../math/normal-sampler.js';
import { drawBits } from '../math/random.js';
import type { Sampling } from '../math/sampling.js';
import { reverseBits, reversedCoordinate, scramble, sobolDirections } from '../math/sobol.js';
import { childKey, type StreamKey, writeChildKey } from '../math/stream-key.js';
import type { NestedProblem } from './problem.js';

/** Scenario `i` is Sobol point `floor(i / 32)` under scramble `i % 32`, so a sample can grow by any number. */
export const SCRAMBLES = 32;

export interface Draws {
  readonly key: StreamKey;
  /** Outer scenarios are Sobol points or independent. */
  readonly sobolOuter: boolean;
  readonly inner: Sampling;
}

function layoutOf(dimensions: number, layout?: PathLayout): PathLayout {
  return layout ?? { steps: 1, importance: [Array.from({ length: dimensions }, (_, index) => index)] };
}

/**
 * A scenario's inner Sobol paths come in nets: the first points of the sequence, each net under its own digital shift.
 * Nets are independent, because two halves of one net can share an error, which would hide the bias that it causes.
 * The first net's shift is made of further coordinates of the scenario's own point, so that inner errors also cancel
 * between scenarios. A scramble on top would undo that.
 */
export class ScenarioSampler {
  readonly outer: NormalSampler;
  private readonly inner: NormalSampler;
  private readonly directions: Int32Array;
  /** For each scramble: the seeds of the outer coordinates, and then of the shifts. */
  private readonly seeds: Int32Array;
  private readonly stride: number;
  /** A table with a row for each inner dimension. */
  private readonly shifts: Int32Array;
  /** The first 64 points of a net, before its shift. */
  private readonly firstPoints: Int32Array;
  private readonly point: Int32Array;
  private readonly state = new Int32Array(4);
  private readonly laneKeys: StreamKey[] = [];
  private stream = -1;
  private outerKey: StreamKey;
  private innerKey: StreamKey;
  private lanesEach = 1;
  private netSize = 1;
  private scenarios: Int32Array = new Int32Array(LANES);
  /** The net of the first lane, whose shifts are in the table. */
  private net = -1;

  constructor(
    workspace: SimulationWorkspace,
    { outerDimension, innerDimension, outerLayout, innerLayout }: NestedProblem,
    private readonly draws: Draws,
  ) {
    this.outer = new NormalSampler(workspace, layoutOf(outerDimension, outerLayout));
    this.inner = new NormalSampler(workspace, layoutOf(innerDimension, innerLayout));
    const dimensions = (draws.sobolOuter ? outerDimension : 0) + (draws.inner === 'sobol' ? innerDimension : 0);
    this.directions = sobolDirections(Math.max(1, dimensions));
    this.stride = outerDimension + innerDimension;
    this.seeds = new Int32Array(SCRAMBLES * this.stride);
    this.shifts = new Int32Array(innerDimension * LANES);
    this.firstPoints = new Int32Array(draws.inner === 'sobol' ? innerDimension * LANES : 0).map((_, at) =>
      reverseBits(reversedCoordinate(this.directions, Math.floor(at / LANES), at % LANES)),
    );
    this.point = new Int32Array(outerDimension + innerDimension);
    this.outerKey = this.innerKey = draws.key;
  }

  /** Streams are independent of each other. */
  useStream(stream: number): void {
    if (stream === this.stream) return;
    this.stream = stream;
    this.outerKey = childKey(this.draws.key, stream, 0);
    this.innerKey = childKey(this.draws.key, stream, 1);
    drawBits(Int32Array.from(childKey(this.draws.key, stream, 2)), this.seeds, 0, 1, this.seeds.length);
  }

  /** Writes coordinates of each lane's Sobol point to a table, as signed integers. */
  private writePoints(scenarios: Int32Array, first: number, count: number, table: Int32Array, rows?: Int32Array): void {
    const { point, seeds, directions } = this;
    for (let lane = 0, known = -1; lane < LANES; lane++) {
      const index = Math.floor(scenarios[lane] / SCRAMBLES);
      if (index !== known) for (let i = 0; i < count; i++) point[i] = reversedCoordinate(directions, first + i, index);
      known = index;
      const at = (scenarios[lane] % SCRAMBLES) * this.stride + first;
      for (let i = 0; i < count; i++) {
        table[(rows ? rows[i] : i) * LANES + lane] = reverseBits(scramble(point[i], seeds[at + i])) ^ (1 << 31);
      }
    }
  }

  /** Fills `outer.normals` with the scenario of each lane. */
  drawOuter(scenarios: Int32Array): void {
    const { outer } = this;
    if (this.draws.sobolOuter) {
      this.writePoints(scenarios, 0, outer.dimensions, outer.bits, outer.rowOfDimension);
    } else {
      for (let lane = 0; lane < LANES; lane++) outer.setRandom(lane, this.outerKey, scenarios[lane]);
    }
    outer.finish(this.draws.sobolOuter);
  }

  /** Prepares the inner paths of scenarios that each fill `lanesEach` neighbouring lanes. Both sizes are powers of two. */
  startInner(scenarios: Int32Array, lanesEach: number, netSize: number): void {
    const { state } = this;
    this.scenarios = scenarios;
    this.lanesEach = lanesEach;
    this.netSize = netSize;
    this.net = -1;
    for (let lane = 0; lane < LANES; lane++) {
      writeChildKey(this.innerKey, scenarios[lane], state);
      this.laneKeys[lane] = [state[0], state[1], state[2], state[3]];
    }
  }

  private shiftNets(firstPath: number): void {
    const { shifts, state, firstPoints, lanesEach, netSize } = this;
    const { dimensions } = this.inner;
    const joint = firstPath < netSize && this.draws.sobolOuter;
    if (joint) this.writePoints(this.scenarios, this.outer.dimensions, dimensions, shifts);
    for (let lane = 0; lane < LANES; lane++) {
      const net = Math.floor((firstPath + (lane & (lanesEach - 1))) / netSize);
      if (joint && net === 0) continue;
      writeChildKey(this.laneKeys[lane], net, state);
      drawBits(state, shifts, lane, LANES, dimensions);
    }
    const within = Math.min(lanesEach, netSize) - 1;
    for (let at = 0; within > 0 && at < shifts.length; at++) shifts[at] ^= firstPoints[(at & -LANES) | (at & within)];
    this.net = Math.floor(firstPath / netSize);
  }

  /** Each scenario's lanes take its inner paths from `firstPath` on, which is a multiple of `lanesEach`. */
  drawInner(firstPath: number): Float64Array {
    const { inner, shifts, netSize } = this;
    const { bits, dimensions, rowOfDimension } = inner;
    const sobol = this.draws.inner === 'sobol';
    if (sobol && this.net !== Math.floor(firstPath / netSize)) this.shiftNets(firstPath);
    for (let i = 0; sobol && i < dimensions; i++) {
      const coordinate = reverseBits(reversedCoordinate(this.directions, i, firstPath % netSize));
      for (let from = i * LANES, end = from + LANES, to = rowOfDimension[i] * LANES; from < end; from++, to++) {
        bits[to] = coordinate ^ shifts[from];
      }
    }
    const paired = this.draws.inner === 'antithetic' && netSize > 1;
    for (let lane = 0; !sobol && lane < LANES; lane++) {
      const path = firstPath + (lane & (this.lanesEach - 1));
      inner.setRandom(lane, this.laneKeys[lane], paired ? path >>> 1 : path);
      if (paired && path & 1) inner.setOpposite(lane, lane);
    }
    inner.finish(sobol);
    return inner.normals;
  }
}
