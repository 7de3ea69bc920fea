// From the outputs' changes to a fund's figures. Outputs are found by name once, since a reading moves each in turn.
import type { FundFigures } from '../standard-formula/fund-figures.js';
import { bothBases, type NamedLosses, type ShockName, scaledLoss } from '../standard-formula/named-losses.js';
import type { Loss } from '../standard-formula/tree.js';
import type { SolvencyMonitor } from './monitor.js';

type Changes = readonly number[];

/** Figures at some changes, where `growthOf` multiplies each shock's loss and `given` stands in for some. */
type FiguresAt<Figures> = (changes: Changes, growthOf: (shock: ShockName) => number, given?: NamedLosses) => Figures;

export function placeOf({ outputs }: SolvencyMonitor, output: string): number {
  return outputs.findIndex(({ name }) => name === output);
}

/** Plain data in which each number moves by the output that is named after its path, if there is one. */
function moving<T>(monitor: SolvencyMonitor, value: T, path: string): (changes: Changes) => T {
  const at = placeOf(monitor, path);
  if (at >= 0) return (changes) => ((value as number) + changes[at]) as T;
  if (!monitor.outputs.some(({ name }) => name.startsWith(`${path}.`))) return () => value;
  const children = Object.entries(value as object).map(
    ([key, child]) => [key, moving(monitor, child, `${path}.${key}`)] as const,
  );
  return (changes) => {
    const copy = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
    for (const [key, childAt] of children) copy[key] = childAt(changes);
    return copy as T;
  };
}

/** For the whole, or for the ring-fenced fund whose outputs start with `prefix`. */
export function compileFigures<Figures extends FundFigures>(
  monitor: SolvencyMonitor,
  base: Figures,
  prefix = '',
): FiguresAt<Figures> {
  const place = (output: string): number => placeOf(monitor, prefix + output);
  const [assetsAt, netAt, benefitsAt] = ['assets', 'netAssets', 'discretionaryBenefits'].map(place);
  const shocks = (Object.keys(base.losses) as ShockName[]).map(
    (name) => [name, bothBases(base.losses[name]), place(`${name}.gross`), place(`${name}.net`)] as const,
  );
  const businessAt = base.business && moving(monitor, base.business, `${prefix}business`);
  const fundsAt = base.ringFenced?.map((fund, index) => {
    const path = `ringFenced.${index}`;
    const { riskMarginShare, futureTransfers } = fund;
    const fundAt = compileFigures(monitor, fund, `${path}.`);
    const restAt = moving(monitor, { riskMarginShare, futureTransfers }, path);
    return (changes: Changes, growthOf: (shock: ShockName) => number) => {
      const moved = { ...fundAt(changes, growthOf), ...restAt(changes) };
      moved.riskMarginShare = Math.max(0, Math.min(1, moved.riskMarginShare));
      return moved;
    };
  });
  return (changes, growthOf, given) => {
    const losses: Partial<Record<ShockName, Loss>> = {};
    for (const [name, loss, gross, net] of shocks) {
      const moved = gross < 0 ? loss : { gross: loss.gross + changes[gross], net: loss.net + changes[net] };
      losses[name] = given?.[name] ?? scaledLoss(moved, growthOf(name));
    }
    const fund = {
      ...base,
      assets: base.assets + changes[assetsAt],
      bestEstimate: base.bestEstimate + changes[assetsAt] - changes[netAt],
      discretionaryBenefits: base.discretionaryBenefits + changes[benefitsAt],
      losses,
    };
    if (!businessAt && !fundsAt) return fund;
    return {
      ...fund,
      business: businessAt?.(changes),
      ringFenced: fundsAt?.map((fundAt) => fundAt(changes, growthOf)),
    };
  };
}
