import type { PointChecks } from '../point-checks.js';
import type { ModelPoint } from './model-point.js';

export function checkSavingsPoint(point: ModelPoint, checks: PointChecks): void {
  const { horizon, dynamicLapse } = checks.fund;
  const { dynamicLapseRate = 0 } = point;
  if (point.laterGuaranteedRate !== undefined && point.guaranteeYears === undefined)
    checks.missing('guaranteeYears', 'a later guarantee is given');
  checks.expenses(point);
  checks.lapses(point);
  if (point.canSurrender === false && dynamicLapseRate !== 0)
    checks.inconsistent('dynamicLapseRate', `is ${dynamicLapseRate}, but canSurrender is false`);
  if (dynamicLapseRate < 0 && !dynamicLapse?.fall)
    checks.inconsistent(
      'dynamicLapseRate',
      `is ${dynamicLapseRate}, expected 0 to 1 in a fund with no dynamicLapse.fall`,
    );
  checks.life(point, Math.min(horizon, point.term ?? horizon));
}
