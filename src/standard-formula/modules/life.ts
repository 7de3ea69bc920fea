// The life underwriting module: Articles 136 to 143.

import { fields, optional, parse, type Schema } from '../../core/checks.js';
import { deepFreeze } from '../../core/specification.js';
import type { StressInput } from '../../core/stress.js';
import { chargeOr, detailForm, lossOr } from '../forms.js';
import type { RuleSet } from '../rules/rule-set.js';
import { checkRules } from '../rules/rules.js';
import {
  type CapitalResult,
  correlated,
  given,
  isLoss,
  type Loss,
  type Part,
  toResult,
  worstScenario,
} from '../tree.js';

export const LIFE_SHOCKS = [
  'mortality',
  'longevity',
  'expense',
  'lapseUp',
  'lapseDown',
  'massLapse',
  'catastrophe',
] as const;
/** The life shocks that a fund is valued under. */
export type LifeShockName = (typeof LIFE_SHOCKS)[number];

/** The loss under each shock. One that is left out counts as zero, and the result lists it in `notCovered`. */
export interface LifeRiskInputs {
  /** Under a lasting rise in death rates. */
  readonly mortality?: Loss;
  /** Under a lasting fall in death rates. */
  readonly longevity?: Loss;
  /** Under a rise in disability rates and a fall in recovery rates. */
  readonly disability?: Loss;
  /** Under a rise in expenses and in their inflation. */
  readonly expense?: Loss;
  /** Under a rise in the annuities that can be revised. */
  readonly revision?: Loss;
  /** The sub-module's charge, or the losses under its three shocks. */
  readonly lapse?:
    | Loss
    | {
        /** Under a lasting rise in lapse rates. */
        readonly up: Loss;
        /** Under a lasting fall in lapse rates. */
        readonly down: Loss;
        /** When a share of the policies leave at once. */
        readonly mass: Loss;
      };
  /** Under a rise in the next twelve months' death rates. */
  readonly catastrophe?: Loss;
}

/** The life underwriting module. Its `total` is gross of what discretionary benefits absorb. */
export interface LifeRisk extends CapitalResult {
  /** The amount net of what they absorb. */
  readonly netTotal: number;
}

export function lifeFields() {
  const loss = optional(lossOr());
  const lapse = optional(chargeOr(detailForm({ up: lossOr(), down: lossOr(), mass: lossOr() })));
  return {
    mortality: loss,
    longevity: loss,
    disability: loss,
    expense: loss,
    revision: loss,
    lapse,
    catastrophe: loss,
  };
}

function lapsePart(input: LifeRiskInputs['lapse']): Part {
  if (isLoss(input)) return given('lapse', '142', input);
  return worstScenario('lapse', '142', [
    given('up', '142(2)', input.up),
    given('down', '142(3)', input.down),
    given('mass', '142(6)', input.mass),
  ]);
}

export function lifePart(inputs: LifeRiskInputs, rules: RuleSet): Part {
  const risks = [
    given('mortality', '137', inputs.mortality),
    given('longevity', '138', inputs.longevity),
    given('disability', '139', inputs.disability),
    given('expense', '140', inputs.expense),
    given('revision', '141', inputs.revision),
    lapsePart(inputs.lapse),
    given('catastrophe', '143', inputs.catastrophe),
  ];
  return correlated('life', '136', risks, rules.correlations.life);
}

function schema(): Schema<LifeRiskInputs> {
  return fields(lifeFields());
}

/**
 * The life module, from the losses under its shocks.
 * @example
 * ```js
 * const lapse = { up: 12, down: 3, mass: { gross: 40, net: 25 } };
 * const { total, netTotal } = lifeRisk({ mortality: 5, expense: 9, lapse }, rules);
 * ```
 */
export function lifeRisk(inputs: LifeRiskInputs, rules: RuleSet): LifeRisk {
  const checked = parse(schema, inputs, '');
  const ruleSet = checkRules(rules, 'rules');
  const life = lifePart(checked, ruleSet);
  return toResult(life, ruleSet, { netTotal: life.net });
}

/**
 * The life shocks that a stress can express. Those of disability and revision are in `rules.life`. The law applies all
 * but `expense` only to the policies on which they raise the best estimate: add `modelPoints`.
 * @example
 * ```js
 * const { massLapse } = lifeStresses(rules);
 * const { ownFunds } = await valueFund({ market, fund, stress: massLapse }, { paths: 512 });
 * ```
 */
export function lifeStresses(rules: RuleSet): Readonly<Record<LifeShockName | 'massLapseGroupPensions', StressInput>> {
  const { mortality, longevity, expense, lapse, catastrophe } = checkRules(rules, 'rules').life;
  return deepFreeze({
    mortality: { mortality: { relative: mortality } },
    longevity: { mortality: { relative: 0 - longevity } },
    expense: { expenses: { relative: expense.level, inflation: expense.inflation } },
    lapseUp: { lapses: { relative: lapse.up } },
    lapseDown: { lapses: { relative: 0 - lapse.down, maximumFall: lapse.maximumFall } },
    massLapse: { lapses: { mass: lapse.mass, groupPensionMass: lapse.massGroupPensions } },
    massLapseGroupPensions: { lapses: { mass: lapse.massGroupPensions } },
    catastrophe: { mortality: { firstYear: catastrophe } },
  });
}
