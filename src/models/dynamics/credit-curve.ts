import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { call } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { Cursor } from '../../formula/table.js';
import type { CreditClass } from '../credit-model.js';
import { AffinePrices, CHUNK } from './affine-prices.js';
import type { MarketPaths } from './market-paths.js';
import type { MarketPlan } from './market-plan.js';
import type { CreditProcess } from './process.js';

/** A class of issuer on one path. Each figure is over what was expected today, so a bond's own spread is in none. */
export interface CreditView {
  /** The share of a holding that the defaults of the year just ended have left. */
  readonly survival: number;
  /** The share that is now expected to outlast each whole number of years from 0. */
  readonly outlook: readonly number[];
}

/** One class of issuer on a block of paths. Every stressed fund sees the same. */
export class CreditCurve {
  readonly view: CreditView;
  private readonly lastFlow: number;
  private readonly prices: AffinePrices;
  private readonly open: Step;

  constructor(
    program: Program,
    plan: MarketPlan,
    private readonly paths: MarketPaths,
    name: CreditClass,
  ) {
    const part = paths.parts[name];
    this.lastFlow = plan.lastFlows[name] ?? 0;
    const length = this.lastFlow + CHUNK + 1;
    const points = program.table({ price: 1, annuity: 1, change: 0 }, { count: length });
    const outlook = new Cursor(points).window(this.lastFlow + 1).map(({ price }) => price);
    this.view = { survival: part.growth, outlook };
    this.prices = new AffinePrices(program, points, length, (part.plan as CreditProcess).curve, part);
    this.open = program.step(
      call(
        copyValues,
        outlook,
        outlook.map(() => 1),
      ),
    );
  }

  /** Once the program is linked. */
  load(): void {
    this.prices.load([]);
  }

  /** Brings the outlook into line with the paths, as far as any bond still runs. */
  update(): void {
    const { date } = this.paths;
    if (date === 0) this.open();
    else if (date < this.lastFlow) this.prices.update(date, this.lastFlow - date);
  }
}
