// From a point of the zone to the fitted figures, and from those to the solvency position. Nothing here checks input.
import { compileProxy } from '../proxy/compile.js';
import {
  type EconomicPosition,
  economicPosition,
  type FundFigures,
  referenceScr,
  type Undertaking,
} from '../standard-formula/economic-position.js';
import { recoverablesOf } from '../standard-formula/fund-figures.js';
import { equityShock } from '../standard-formula/modules/equity.js';
import { EQUITY_SHOCKS, type ShockName, scaledLoss } from '../standard-formula/named-losses.js';
import type { Loss } from '../standard-formula/tree.js';
import { factorsOf, type MonitorFactor } from './factors.js';
import { compileFigures, placeOf } from './fitted-figures.js';
import { checkMonitor, type SolvencyMonitor, type VolumeCharge } from './monitor.js';

type Rules = Pick<SolvencyMonitor, 'rules' | 'symmetricAdjustmentLine'>;

export function adjustmentAt({ rules, symmetricAdjustmentLine: { unbounded, slope } }: Rules, equity = 0): number {
  const limit = rules.equity.symmetricAdjustmentLimit;
  return Math.max(-limit, Math.min(limit, unbounded + slope * equity)) + 0;
}

/** The growth of an equity shock with the adjustment. Losses are fitted without it, which spares them the corridor's kink. */
export function shockGrowth(monitor: Rules, shock: string, equity?: number): number {
  const held = EQUITY_SHOCKS[shock as keyof typeof EQUITY_SHOCKS];
  const before = held && equityShock(held, adjustmentAt(monitor), monitor.rules);
  return before ? equityShock(held, adjustmentAt(monitor, equity), monitor.rules) / before : 1;
}

/** A tax liability that was given moves by the rate times the change in the value in force, as in the paper's 4.1.5. */
export function withUpdatedTax(
  { undertaking, base }: SolvencyMonitor,
  fund: FundFigures,
  riskMargin: number,
): Undertaking {
  const tax = undertaking.deferredTax;
  if (tax?.netLiability === undefined) return undertaking;
  const assets = fund.assets - base.assets + (recoverablesOf(fund) - recoverablesOf(base));
  const gain = assets - (fund.bestEstimate - base.bestEstimate) - (riskMargin - base.riskMargin);
  return { ...undertaking, deferredTax: { ...tax, netLiability: tax.netLiability + tax.rate * gain } };
}

export interface MonitorState {
  readonly fund: FundFigures;
  readonly position: EconomicPosition;
  readonly scrRatio: number;
  readonly mcrRatio: number;
}

export interface CompiledMonitor {
  readonly monitor: SolvencyMonitor;
  readonly factors: readonly MonitorFactor[];
  readonly ranges: readonly (readonly number[])[];
  /** Between the outputs' errors, row after row. */
  readonly correlations: Float64Array;
  /** Each output's change since the full calculation, and its standard error. */
  changesAt(point: readonly number[]): number[];
  errorsAt(point: readonly number[]): number[];
  /** `losses` stand in for the fitted ones. */
  stateAt(point: readonly number[], changes?: readonly number[], losses?: FundFigures['losses']): MonitorState;
}

/** For a monitor that is still being made, and has no checksum yet. */
export function compileUnchecked(monitor: SolvencyMonitor): CompiledMonitor {
  const { base, outputs, rules, unmonitored, zone } = monitor;
  const factors = factorsOf(zone);
  const ranges = factors.map((name) => zone[name] as readonly number[]);
  const proxies = outputs.map(({ proxy }) => proxy && compileProxy(proxy));
  const [assetsAt, netAt, marginAt] = ['assets', 'netAssets', 'riskMargin'].map((name) => placeOf(monitor, name));
  const figuresAt = compileFigures(monitor, base);
  const followers = Object.keys(unmonitored).filter((name) => name in (monitor.undertaking.charges ?? {}));
  const referenceAt = (fund: FundFigures): number =>
    referenceScr(fund, monitor.undertaking, rules, monitor.referenceCharges);
  const baseReference = referenceAt(base) || 1;
  const equityAt = factors.indexOf('equity');

  const changesAt = (point: readonly number[]): number[] => {
    // Beyond the zone a polynomial soon runs wild, so it is continued along its tangent at the nearest point.
    const edge = point.map((move, i) => Math.max(ranges[i][0], Math.min(ranges[i][1], move)));
    const inner = edge.some((move, i) => move !== point[i]) && edge.map((move, i) => move - (point[i] - move) / 1024);
    return proxies.map((proxy) => {
      const value = proxy?.value(edge) ?? 0;
      return proxy && inner ? value + 1024 * (value - proxy.value(inner)) : value;
    });
  };
  return {
    monitor,
    factors,
    ranges,
    correlations: Float64Array.from(monitor.correlations.flat()),
    changesAt,
    errorsAt(point) {
      // The fit is exact at the base, so its misfit is taken to build up over the first half of the way to the edge.
      const away = Math.max(...point.map((move, i) => Math.abs(move) / Math.max(-ranges[i][0], ranges[i][1])));
      return outputs.map(({ baseError, misfit, selectionFactor }, i) =>
        Math.hypot(
          baseError,
          misfit * Math.min(1, 2 * away),
          selectionFactor * (proxies[i]?.fittingError([[1, point]]) ?? 0),
        ),
      );
    },
    stateAt(point, changes = changesAt(point), given) {
      const assets = base.assets + changes[assetsAt];
      const bestEstimate = base.bestEstimate + changes[assetsAt] - changes[netAt];
      const growth = { frozen: 1, assets: assets / base.assets, bestEstimate: bestEstimate / base.bestEstimate };
      const growthOf = (shock: ShockName): number => {
        const rule = unmonitored[shock];
        return rule ? growth[rule] : shockGrowth(monitor, shock, point[equityAt]);
      };
      const fund = figuresAt(changes, growthOf, given);
      const riskMargin = unmonitored.riskMargin
        ? base.riskMargin * growth[unmonitored.riskMargin]
        : Math.max(0, (monitor.marginPerScr ?? base.riskMargin) + changes[marginAt]) *
          (monitor.marginFollowsScr ? referenceAt(fund) / baseReference : 1);
      let undertaking = withUpdatedTax(monitor, fund, riskMargin);
      for (const name of followers as VolumeCharge[]) {
        const charge = scaledLoss(undertaking.charges?.[name] as Loss, growth[unmonitored[name] ?? 'frozen']);
        undertaking = { ...undertaking, charges: { ...undertaking.charges, [name]: charge } };
      }
      const position = economicPosition(fund, riskMargin, undertaking, rules);
      const scrRatio = position.eligibleForScr / position.scr.total;
      return { fund, position, scrRatio, mcrRatio: position.eligibleForMcr / position.mcr };
    },
  };
}

const compiled = /* @__PURE__ */ new WeakMap<object, CompiledMonitor>();

/** Checks a monitor, and compiles it the first time that it is seen. */
export function compileMonitor(given: SolvencyMonitor): CompiledMonitor {
  const monitor = checkMonitor(given);
  if (!compiled.has(monitor)) compiled.set(monitor, compileUnchecked(monitor));
  return compiled.get(monitor) as CompiledMonitor;
}
