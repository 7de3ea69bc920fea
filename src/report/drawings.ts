// Which charts a result and its inputs get.
import { show } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { checkCurve } from '../curves/curve.js';
import { checkMonitor } from '../monitoring/monitor.js';
import { checkRules } from '../standard-formula/rules/rules.js';
import { CURVE_DEFAULTS, curvesChart } from './charts/curves.js';
import type { Drawing } from './charts/drawing.js';
import { type Fields, hasFields } from './data.js';
import { presentationOf } from './kinds/presentations.js';
import { labelOf } from './wording.js';

export function checkInputs(inputs: unknown): Fields {
  if (inputs === undefined || isRecord(inputs)) return inputs ?? {};
  throw new InputError('type', 'inputs', `is ${show(inputs)}, expected a plain object, such as { market, fund }`);
}

/** A result's own charts. Of any other record, those of the results in it, each under its field's name. */
export function drawingsOf(result: Fields, inputs: Fields): Drawing[] {
  const kind = presentationOf(result);
  if (kind) {
    return kind.charts?.(hasFields(inputs.monitor, 'kind') ? checkMonitor(inputs.monitor) : undefined) ?? [];
  }
  return Object.entries(result).flatMap(([key, part]) => {
    const record = Array.isArray(part) ? { result: part } : part;
    if (!isRecord(record) || (Array.isArray(part) && !presentationOf(record))) return [];
    return drawingsOf(record, inputs).map((chart) => ({ ...chart, title: `${labelOf([key])}: ${chart.title}` }));
  });
}

/** The curve among a calculation's inputs, with the shocks of their rules. */
export function inputDrawings(inputs: Fields): Drawing[] {
  const { market, rules } = inputs;
  const holder = isRecord(market) ? (market.rates ?? market.scenarios ?? market) : inputs;
  if (!isRecord(holder) || !isRecord(holder.curve) || presentationOf(holder.curve)?.title !== 'Curve') return [];
  // Whether the curve suits the rules was the calculation's business, and its result says so.
  const shocks = hasFields(rules, 'kind') && {
    rules: checkRules(rules, 'inputs.rules'),
    acceptOtherExtrapolation: true,
  };
  const label = inputs.stress ? "Today's curve, before the stress" : "Today's curve";
  return [curvesChart([[label, checkCurve(holder.curve, 'inputs.curve')]], { ...CURVE_DEFAULTS, ...shocks })];
}
