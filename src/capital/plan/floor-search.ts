// The most of an objective under a floor on a ratio, where each evaluation is dear. The objective and the ratio's two terms
// are interpolated through all trials by cubic radial functions, and the best point of those is tried next.
import { Matrix, solve } from 'ml-matrix';
import { dot } from '../../math/linear/dot.js';

export interface Trial {
  /** In the unit cube. */
  readonly point: readonly number[];
  readonly objective: number;
  readonly eligible: number;
  readonly scr: number;
  /** Of their ratio. */
  readonly standardError: number;
}

type Figures = Pick<Trial, 'objective' | 'eligible' | 'scr'>;

type Proposal = Figures & Pick<Trial, 'point'>;

export const ratioOf = ({ eligible, scr }: Figures): number => eligible / scr;

/** Points nearer than this are one, which also keeps the interpolation well posed. */
const SAME = 1e-4;
/** A search ends when it expects to gain less than this share of the spread between its trials. */
const LEAST_GAIN = 5e-4;
/** An interpolant knows nothing between its trials. Before a search ends, it tries the best points that are this far from them all. */
const CLEARANCES = [0.3, 0.15, 0.07];
const ZOOMS = 18;

function distance(first: readonly number[], second: readonly number[]): number {
  let squares = 0;
  for (let axis = 0; axis < first.length; axis++) squares += (first[axis] - second[axis]) ** 2;
  return Math.sqrt(squares);
}

/** Any point that meets the floor beats all that do not, and among those the highest ratio wins. */
function beats(first: Figures, second: Figures, floor: number): boolean {
  const [own, other] = [ratioOf(first), ratioOf(second)];
  return own >= floor && other >= floor ? first.objective > second.objective : own > other;
}

export class FloorSearch<Own extends Trial> {
  readonly trials: Own[] = [];

  /** For each axis, `steps` is the number of equal steps that it is cut into, or Infinity. */
  constructor(
    private readonly steps: readonly number[],
    private readonly evaluate: (point: readonly number[]) => Promise<Own>,
  ) {}

  /** The centre and the two ends of each axis through it, which fix a parabola along each. A ladder's ratio has a sharp peak, so it gets two more. */
  async start(): Promise<void> {
    const centre = this.snapped(this.steps.map(() => 0.5));
    await this.at(centre);
    for (const axis of centre.keys())
      for (const value of this.steps[axis] === Infinity ? [0, 1] : [0, 0.25, 0.75, 1])
        await this.at(this.snapped(centre.map((own, other) => (other === axis ? value : own))));
  }

  best(floor: number): Own {
    return this.trials.reduce((best, trial) => (beats(trial, best, floor) ? trial : best));
  }

  /** One trial where the best point for this floor seems to be. */
  probe(floor: number): Promise<Own> {
    return this.at((this.propose(floor) as Proposal).point);
  }

  /** Tries at most `most` points. Returns false if it still expects a gain after them. */
  async refine(floor: number, most: number): Promise<boolean> {
    const spreadOf = (figure: (trial: Figures) => number): number =>
      Math.max(...this.trials.map(figure)) - Math.min(...this.trials.map(figure));
    const limit = this.trials.length + most;
    for (let explored = 0; ; ) {
      const best = this.best(floor);
      // Aiming at the floor itself would land just under it every other time.
      const aim = floor + 0.25 * best.standardError + 2e-4 * floor;
      const figure = ratioOf(best) >= floor ? ({ objective }: Figures) => objective : ratioOf;
      const gains = (own: Figures, share: number): boolean =>
        ratioOf(best) < floor === ratioOf(own) < floor
          ? figure(own) - figure(best) > share * spreadOf(figure)
          : ratioOf(own) >= floor;
      const next = this.propose(aim) as Proposal;
      const isPromising = gains(next, LEAST_GAIN) && !this.known(next.point);
      if (!isPromising && explored === CLEARANCES.length) {
        if (ratioOf(best) >= floor || !(await this.improvesAround(best, limit))) return true;
        continue;
      }
      if (this.trials.length >= limit) return !isPromising;
      const chosen = isPromising ? next : this.propose(aim, CLEARANCES[explored++]);
      // A long step that gains has found other ground, which is then explored in turn.
      if (
        chosen &&
        gains(await this.at(chosen.point), 10 * LEAST_GAIN) &&
        distance(chosen.point, best.point) > CLEARANCES[1]
      )
        explored = 0;
    }
  }

  /** The ratio jumps where the other interest shock takes over. So a floor is given up only after a step each way along each axis. */
  private async improvesAround(best: Own, limit: number): Promise<boolean> {
    for (const [axis, steps] of this.steps.entries())
      for (const step of steps === Infinity ? [-0.25, 0.25] : [-1 / steps, 1 / steps]) {
        if (this.trials.length >= limit) return false;
        const next = await this.at(this.snapped(best.point.map((own, other) => (other === axis ? own + step : own))));
        if (ratioOf(next) > ratioOf(best)) return true;
      }
    return false;
  }

  private snapped(point: readonly number[]): number[] {
    return point.map((value, axis) => {
      const [inside, steps] = [Math.min(1, Math.max(0, value)), this.steps[axis]];
      return steps === Infinity ? inside : Math.round(inside * steps) / steps;
    });
  }

  private known(point: readonly number[]): Own | undefined {
    return this.trials.find((trial) => distance(trial.point, point) < SAME);
  }

  private async at(point: readonly number[]): Promise<Own> {
    const known = this.known(point);
    if (known) return known;
    const trial = await this.evaluate(point);
    this.trials.push(trial);
    return trial;
  }

  private interpolant(): (point: readonly number[]) => Figures {
    const { trials, steps } = this;
    // An axis with two values has no curvature to fit.
    const trend = (point: readonly number[]): number[] => [
      1,
      ...point,
      ...point.filter((_, axis) => steps[axis] > 1).map((own) => own * own),
    ];
    const row = (point: readonly number[]): number[] => [
      ...trials.map((trial) => distance(trial.point, point) ** 3),
      ...trend(point),
    ];
    const terms = trend(trials[0].point);
    const system = [
      ...trials.map(({ point }) => row(point)),
      ...terms.map((_, term) => [...trials.map(({ point }) => trend(point)[term]), ...terms.map(() => 0)]),
    ];
    const values = [
      ...trials.map(({ objective, eligible, scr }) => [objective, eligible, scr]),
      ...terms.map(() => [0, 0, 0]),
    ];
    const [objective, eligible, scr] = solve(new Matrix(system), new Matrix(values)).transpose().to2DArray();
    // Far from its trials an interpolated SCR may fall to 0, and its ratio would then promise anything.
    const least = Math.min(...trials.map((trial) => trial.scr)) / 2;
    return (point) => {
      const own = row(point);
      return { objective: dot(objective, own), eligible: dot(eligible, own), scr: Math.max(least, dot(scr, own)) };
    };
  }

  /** By a lattice over the whole cube, which then shrinks around its best point. That needs no slope, and takes whole steps. */
  private propose(floor: number, clearance = 0): Proposal | undefined {
    const [figuresAt, { length }] = [this.interpolant(), this.steps];
    const side = length > 2 ? 7 : 13;
    let best: Proposal | undefined = clearance > 0 ? undefined : this.best(floor);
    for (let [zoom, width] = [0, 1]; zoom < ZOOMS; zoom++, width *= 0.62) {
      const centre = best && zoom > 0 ? best.point : this.steps.map(() => 0.5);
      for (let node = 0; node < side ** length; node++) {
        const offset = (axis: number): number => (Math.floor(node / side ** axis) % side) / (side - 1) - 0.5;
        const point = this.snapped(centre.map((value, axis) => value + width * offset(axis)));
        if (clearance > 0 && this.trials.some((trial) => distance(trial.point, point) < clearance)) continue;
        const figures = figuresAt(point);
        if (!best || beats(figures, best, floor)) best = { ...figures, point };
      }
    }
    return best;
  }
}
