// A study's `volatilityAdjustment`: the undertaking's own, which is worked out before the calculation and enters its curve.
import { checkArgument, optional } from '../core/checks.js';
import { InputError, renamed } from '../core/errors.js';
import { type OwnVolatilityAdjustment, ownVolatilityAdjustment } from '../index.js';
import type { RuleSet } from '../standard-formula/index.js';
import type { Sources } from './sources.js';
import { type Data, RUN_OPTIONS, record } from './study.js';
import { withProgressBar } from './terminal.js';

const FIELD = 'volatilityAdjustment';

export interface Adjusted {
  /** With the market on the adjusted curve. */
  readonly inputs: Data;
  readonly adjustment?: OwnVolatilityAdjustment;
}

/** `run` holds the seed, the executor and the signal. */
export async function withOwnAdjustment({ [FIELD]: block, ...inputs }: Data, run: Data): Promise<Adjusted> {
  if (block === undefined) return { inputs };
  const { options: given, ...spreads } = block as Data;
  const options = checkArgument(optional(record()), given, `${FIELD}.options`) ?? {};
  const stray = [
    ...['market', 'fund'].filter((key) => key in spreads),
    ...RUN_OPTIONS.filter((key) => key in options).map((key) => `options.${key}`),
  ];
  if (stray.length > 0) throw new InputError('unknownKey', `${FIELD}.${stray[0]}`, 'is not a known field');
  const { market, fund } = inputs as { market?: Data & { rates: Data }; fund?: unknown };
  if (market?.kind === 'importedMarket')
    throw new InputError('inconsistent', FIELD, 'is given, but imported scenarios cannot be drawn on another curve');
  const adjustment = await withProgressBar(FIELD, (onProgress) =>
    ownVolatilityAdjustment({ market, fund, ...spreads } as never, { ...options, ...run, onProgress }),
  ).catch((error) => {
    throw renamed(error, (field) => {
      const [key] = field.split(/[.[]/);
      if (key in options) return `${FIELD}.options.${field}`;
      return key in spreads || key === 'riskCorrectedSpread' ? `${FIELD}.${field}` : field;
    });
  });
  const rates = { ...market?.rates, curve: adjustment.curve };
  return { inputs: { ...inputs, market: { ...market, rates } }, adjustment };
}

/** The result with the adjustment's figures, assumptions and warnings. */
export function reportingAdjustment(result: object, { inputs, adjustment }: Adjusted, sources: Sources): object {
  if (!adjustment) return result;
  const { volatilityAdjustment, sensitivityRatio, currencyPart, macroPart, notionalAdjustment } = adjustment;
  const rules = inputs.rules as RuleSet | undefined;
  if (rules?.isLaw && rules.extrapolation !== 'eu2027')
    sources.warn(`The volatility adjustment is that of 2027, but the rules are ${rules.name}`);
  for (const warning of adjustment.warnings) sources.warn(`Volatility adjustment: ${warning.replace(/\.$/, '')}`);
  const assumptions = adjustment.assumptions.map((assumption) => `Volatility adjustment: ${assumption}`);
  // A result that is saved to be opened again has a fixed format, in which only the notes on its inputs are free.
  if ('checksum' in result || Array.isArray(result)) {
    const figures = `The volatility adjustment is ${volatilityAdjustment}, at a sensitivity ratio of ${sensitivityRatio.value}`;
    for (const line of [figures, ...assumptions]) sources.warn(line);
    return result;
  }
  const { sensitivities, paths } = adjustment;
  const parts = { currencyPart, macroPart, notionalAdjustment, sensitivities, paths };
  return {
    ...result,
    ownVolatilityAdjustment: { volatilityAdjustment, sensitivityRatio, ...parts },
    assumptions: [...((result as { assumptions?: readonly string[] }).assumptions ?? []), ...assumptions],
  };
}
