import { fields, nested, optional, parse, positive, text, withDefault } from '../core/checks.js';
import { type Compounding, compoundingSchema } from '../core/curve-stress.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { type Curve, checkCurve } from '../curves/curve.js';
import type { RuleSet } from '../standard-formula/rules/rule-set.js';
import { checkRules } from '../standard-formula/rules/rules.js';
import { type ExtrapolationOptions, extrapolationOptionFields } from '../standard-formula/rules/shocks.js';
import { CURVE_DEFAULTS, curvesChart } from './charts/curves.js';
import { PALETTE } from './charts/drawing.js';
import { renderCharts } from './charts/render.js';
import type { ReportChart } from './charts/report-chart.js';
import { checkResult } from './data.js';
import { checkInputs, drawingsOf } from './drawings.js';

/** The options of `resultCharts`. */
export interface ResultChartsOptions {
  /** What the result was worked out from. With `monitor` among them, daily readings get their zone, limit and split. */
  readonly inputs?: object;
}

/** The options of `curveChart`. */
export interface CurveChartOptions extends ExtrapolationOptions {
  /** Adds each curve's upward and downward shock. */
  readonly rules?: RuleSet;
  /** The last maturity: 60 by default. A curve that ends before it is drawn as far as it goes. */
  readonly years?: number;
  /** `'annual'` by default. */
  readonly compounding?: Compounding;
  /** Written above the chart. */
  readonly title?: string;
}

function resultChartSchema() {
  return fields({ inputs: optional(nested('the inputs of the calculation')) });
}

/**
 * The charts that suit a result, which for some is none.
 * @example
 * ```js
 * const [{ name, svg }] = await resultCharts(marketRisk({ property: 50, spread: 30 }, rules));
 * console.log(name, svg.length);
 * ```
 */
export async function resultCharts(
  result: object | number,
  options: ResultChartsOptions = {},
): Promise<readonly ReportChart[]> {
  const checked = checkResult(result);
  return renderCharts(drawingsOf(checked, checkInputs(parse(resultChartSchema, options, '').inputs)));
}

function curveChartSchema() {
  return fields({
    ...extrapolationOptionFields(),
    rules: optional(nested('a rule set')),
    years: withDefault(positive(200), CURVE_DEFAULTS.years),
    compounding: withDefault(compoundingSchema(), CURVE_DEFAULTS.compounding),
    title: optional(text()),
  });
}

/**
 * The zero rates of a curve, or of several by name.
 * @example
 * ```js
 * const { svg } = await curveChart(curve, { years: 30 });
 * console.log(svg.length);
 * ```
 */
export async function curveChart(
  curves: Curve | Readonly<Record<string, Curve>>,
  options: CurveChartOptions = {},
): Promise<ReportChart> {
  const { title, rules, ...settings } = parse(curveChartSchema, options, '');
  const named: [string, Curve][] =
    isRecord(curves) && typeof curves.kind !== 'string'
      ? Object.entries(curves).map(([name, curve]) => [name, checkCurve(curve, `curves.${name}`)])
      : [['Curve', checkCurve(curves, 'curves')]];
  if (named.length === 0 || named.length > PALETTE.length) {
    throw new InputError('range', 'curves', `has ${named.length} curves, expected 1 to ${PALETTE.length}`);
  }
  const drawing = curvesChart(named, { ...settings, rules: rules ? checkRules(rules, 'rules') : undefined });
  return (await renderCharts([{ ...drawing, title: title ?? drawing.title }]))[0];
}
