import { inSlices, type Steps } from '../../../core/turns.js';
import type { Fund } from '../../fund/specification.js';
import { paidOutEarly } from '../cut-off.js';
import { PointChecks } from '../point-checks.js';
import { yearlyExpenses } from '../policy.js';
import { noTotals, type Product } from '../product.js';
import { runOff } from './cohorts.js';
import { EXIT_RATES, needsExitRates } from './exit-rates.js';
import { modelPointFields } from './model-point.js';
import { pointSlopes } from './point-slopes.js';
import { LIST } from './profiles.js';
import { rollPoints } from './roll-points.js';
import { close, credit, payClaims, stayingShare } from './savings.formula.generated.js';
import type { LapseSettings } from './savings.formula.js';
import { checkSavingsPoint } from './savings-checks.js';

export function lapseSettingsOf({ dynamicLapse = { trigger: 0, saturation: -1, maximum: 0 } }: Fund): LapseSettings {
  const { trigger, saturation, maximum, fall = { trigger: 0, saturation: 1, maximum: 0 } } = dynamicLapse;
  return {
    ...{ lapseTrigger: trigger, lapseBand: trigger - saturation, lapseMaximum: maximum },
    ...{ fallTrigger: fall.trigger, fallBand: fall.saturation - fall.trigger, fallMaximum: fall.maximum },
    lapsesCanFall: Boolean(dynamicLapse.fall),
  };
}

/** In a savings fund, the horizon is by definition when the policies mature. */
function* cutOffOf(fund: Fund, field: string): Steps<string | undefined> {
  if (fund.kind === 'savingsFund') return undefined;
  const left = yield* paidOutEarly(fund, LIST, fund.modelPoints, ({ reserve, premium = 0 }) => reserve + premium);
  return (
    left &&
    `${field}.horizon, ${fund.horizon}, cuts off the guarantees, loadings and expenses of ${LIST} while ${left} of the savings are in force. Lengthen it.`
  );
}

/** With-profit savings: the fund's `modelPoints`. Books of them are the largest, so their set-up is written for speed. */
export const savings: Product = {
  input: { pointFields: modelPointFields },
  *sectionsOf(fund, field) {
    const { modelPoints } = fund;
    const checks = new PointChecks(fund, LIST, field);
    yield* checks.each(modelPoints, (point) => checkSavingsPoint(point, checks));
    const totals = noTotals();
    yield* inSlices(modelPoints.length, (first, end) => {
      for (let index = first; index < end; index++) {
        const point = modelPoints[index];
        totals.reserves += point.reserve;
        if (point.premiumYears !== 0) totals.premiums += point.premium ?? 0;
        totals.expenses += yearlyExpenses(point);
      }
    });
    const absent = needsExitRates(fund) ? [] : [...EXIT_RATES, 'premiumCommissions', 'massCharges'];
    const settings = { ...lapseSettingsOf(fund), ...Object.fromEntries(absent.map((name) => [name, 0])) };
    return [
      {
        plan: { line: 'withProfit', isCredited: true, settings, cutOff: yield* cutOffOf(fund, field) },
        list: LIST,
        size: modelPoints.length,
        totals,
        *cohortsOf(life) {
          return (yield* runOff(fund, life)).cohorts;
        },
        pointSlopes: (life, sets) => pointSlopes(fund, life, sets),
        roll: (year, states, into) => rollPoints(fund, year, states, into),
      },
    ];
  },
  rulesOf: () => ({ payClaims, close, credit, stayingShare }),
};
