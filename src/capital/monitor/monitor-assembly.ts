// From valued transitions to a validated monitor, sealed with its checksum.
import { InputError } from '../../core/errors.js';
import { version } from '../../core/version.generated.js';
import { checkMonitor, type SolvencyMonitor } from '../../monitoring/monitor.js';
import { compileUnchecked } from '../../monitoring/position.js';
import { checksumOf } from '../../proxy/checksum.js';
import { economicPosition } from '../../standard-formula/economic-position.js';
import { uncoveredRisks } from '../../standard-formula/tree.js';
import { fitSample, joinFits, type MonitorAnchor, type Sample, sampleOf, type ValuedPoint } from './monitor-fit.js';
import { formatOf } from './monitor-format.js';
import { type HeldOutOptions, validateOnHeldOut } from './monitor-held-out.js';

export interface Evidence {
  /** They validate every output, and fit those that `lsmc` lacks. */
  readonly valued: readonly ValuedPoint[];
  readonly lsmc?: Sample;
  readonly calibration: SolvencyMonitor['calibration'];
}

export async function assembleMonitor(
  anchor: MonitorAnchor,
  { valued, lsmc, calibration }: Evidence,
  { tolerance, signal }: HeldOutOptions,
): Promise<SolvencyMonitor> {
  const { levels, ...settings } = anchor;
  const { scr } = economicPosition(anchor.base, anchor.base.riskMargin, anchor.undertaking, anchor.rules);
  if (!(scr.total > 0)) throw new InputError('unsolvable', 'base', 'has an SCR of 0, which has no ratio');
  const byPath = lsmc ? await fitSample(anchor, lsmc, signal) : [];
  const others = Object.keys(levels).filter((name) => !lsmc?.values[name]);
  const fittedTo = async (points: readonly ValuedPoint[]): Promise<Omit<SolvencyMonitor, 'checksum'>> => ({
    kind: 'solvencyMonitor',
    formatVersion: 2,
    version,
    ...settings,
    ...joinFits([...byPath, ...(await fitSample(anchor, sampleOf(points, others), signal))]),
    notCovered: uncoveredRisks(scr.root),
    calibration,
  });
  const whole = await fittedTo(valued);
  const trialOn = async (points: readonly ValuedPoint[]) =>
    compileUnchecked({ ...(await fittedTo(points)), checksum: '' });
  const validation = await validateOnHeldOut(valued, levels, trialOn, { tolerance, signal });
  const outputs = whole.outputs.map((output) => ({
    ...output,
    misfit: validation.widening * output.misfit,
    selectionFactor: validation.widening * output.selectionFactor,
  }));
  // The checksum must be that of what JSON keeps.
  const content = JSON.parse(JSON.stringify({ ...whole, ...formatOf({ ...anchor, validation }), outputs, validation }));
  return checkMonitor({ ...content, checksum: checksumOf(content) });
}
