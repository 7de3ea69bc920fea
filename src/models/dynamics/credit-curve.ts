import { copyValues } from '../../formula/arithmetic.formula.generated.js';
import { call, callInto } from '../../formula/call.js';
import type { Program, Step } from '../../formula/program.js';
import { Cursor, type Table } from '../../formula/table.js';
import type { CreditClass } from '../credit-model.js';
import { AffinePrices, CHUNK } from './affine-prices.js';
import { weightedSum } from './market.formula.generated.js';
import type { MarketPart, MarketPaths } from './market-paths.js';
import type { Indexation, MarketPlan } from './market-plan.js';
import type { AffineCurve, CreditProcess } from './process.js';

/** A class of issuer on one path. Each figure is over what was expected today, so a bond's own spread is in none. */
export interface CreditView {
  /** The share of a holding that the defaults of the year just ended have left. */
  readonly survival: number;
  /** The share that is now expected to outlast each whole number of years from 0. */
  readonly outlook: readonly number[];
}

interface Outlook {
  readonly curve: AffineCurve;
  /** It is kept up to this date, and at least this far ahead. */
  readonly lastFlow: number;
  readonly ahead: number;
  /** For each year from 0, what its growth is multiplied by, where that is not already over what was expected. */
  readonly corrections?: readonly number[];
}

/** One class of issuer on a block of paths, or the price index. Every stressed fund sees the same. */
export class CreditCurve {
  readonly view: CreditView;
  private readonly prices: AffinePrices;
  private readonly open: Step;
  private readonly corrections?: { readonly table: Table<number[]>; readonly apply: Step };

  constructor(
    program: Program,
    private readonly paths: MarketPaths,
    part: MarketPart,
    private readonly outlook: Outlook,
  ) {
    const longest = Math.max(outlook.lastFlow, outlook.ahead);
    const length = longest + CHUNK + 1;
    const points = program.table({ price: 1, annuity: 1, change: 0 }, { count: length });
    const shares = new Cursor(points).window(longest + 1).map(({ price }) => price);
    let survival = part.growth;
    if (outlook.corrections) {
      const table = program.table([1], { count: outlook.corrections.length, shared: true });
      ({ survival } = program.table({ survival: 0 }).fields);
      this.corrections = { table, apply: program.step(callInto(survival, weightedSum, table.fields, [part.growth])) };
    }
    this.view = { survival, outlook: shares };
    this.prices = new AffinePrices(program, points, length, outlook.curve, part);
    this.open = program.step(
      call(
        copyValues,
        shares,
        shares.map(() => 1),
      ),
    );
  }

  /** Once the program is linked. */
  load(): void {
    this.prices.load([]);
    for (const [year, correction] of this.outlook.corrections?.entries() ?? [])
      this.corrections?.table.write(year, [correction]);
  }

  /** Brings the outlook into line with the paths, as far as any bond still runs. */
  update(): void {
    const { date } = this.paths;
    const ahead = Math.max(this.outlook.lastFlow - date, this.outlook.ahead);
    if (date === 0) this.open();
    else if (ahead > 0) this.prices.update(date, ahead);
    this.corrections?.table.moveTo(date);
    if (date > 0) this.corrections?.apply();
  }
}

export function issuerCurve(program: Program, plan: MarketPlan, paths: MarketPaths, name: CreditClass): CreditCurve {
  const part = paths.parts[name];
  const outlook = {
    curve: (part.plan as CreditProcess).curve,
    lastFlow: plan.lastFlows[name] ?? 0,
    ahead: plan.creditMaturities[name] ?? 0,
  };
  return new CreditCurve(program, paths, part, outlook);
}

/** A stress on the volatility of rates leaves this outlook alone, though it changes their small covariance with the index. */
export function indexationCurve(program: Program, indexation: Indexation, paths: MarketPaths): CreditCurve {
  return new CreditCurve(program, paths, { ...paths.parts.inflation, scale: 1 }, { ...indexation, ahead: 0 });
}
