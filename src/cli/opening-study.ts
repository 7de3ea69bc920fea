// The study of the last closing, which a study's `movements` name.
import { dirname } from 'node:path';
import { daysBetween } from '../core/dates.js';
import { InputError, renamed } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { checkDates } from './dates.js';
import { resolvePart } from './inputs.js';
import { withOwnAdjustment } from './own-adjustment.js';
import type { Sources } from './sources.js';
import { type Data, loadStudy } from './study.js';

const FIELD = 'movements.opening';
const PARTS = [
  'market',
  'fund',
  'stress',
  'volatilityAdjustment',
  'rules',
  'symmetricAdjustment',
  'undertaking',
  'riskMargin',
] as const;

/** Two closings a year apart may still be some days off it, as when one falls on a weekend. */
const DAYS_OFF = 15;

function requireYears(years: unknown, from?: string, to?: string): void {
  if (!from || !to || typeof years !== 'number' || Math.abs(daysBetween(from, to) - 365.25 * years) <= DAYS_OFF) return;
  throw new InputError('inconsistent', 'movements.years', `is ${years}, but the closings are of ${from} and ${to}`);
}

/** Puts the opening study's inputs, with their files read, in the place of its name. */
export function movements(value: unknown, sources: Sources): Data {
  const { opening, years = 1 } = value as Data;
  if (!isRecord(opening) || Object.keys(opening).join() !== 'file')
    throw new InputError('type', FIELD, 'must name the study of the last closing, as in { "file": "2025.json" }');
  const bytes = sources.open(opening.file, FIELD);
  const path = sources.paths.get(FIELD) as string;
  try {
    const study = loadStudy(path, bytes);
    requireYears(years, study.valuationDate, sources.valuationDate);
    const own = sources.nested(dirname(path), study);
    const given = PARTS.filter((part) => study[part] !== undefined);
    const inputs = Object.fromEntries(given.map((part) => [part, resolvePart(part, study[part], own)]));
    checkDates(study, inputs, own);
    sources.adopt(own, FIELD, study);
    return { ...(value as Data), opening: inputs };
  } catch (error) {
    throw renamed(error, (field) =>
      field.startsWith(path) || field === 'movements.years' ? field : `${FIELD}.${field}`,
    );
  }
}

/** The inputs with the opening's own volatility adjustment in its curve, where its study asks for one. */
export async function withOpeningAdjustment(inputs: Data, run: Data, sources: Sources): Promise<Data> {
  const given = inputs.movements as Data | undefined;
  if (!given) return inputs;
  const { inputs: opening, adjustment } = await withOwnAdjustment(given.opening as Data, run).catch((error) => {
    throw renamed(error, (field) => `${FIELD}.${field}`);
  });
  for (const warning of adjustment?.warnings ?? [])
    sources.warn(`The opening's volatility adjustment: ${warning.replace(/\.$/, '')}`);
  return { ...inputs, movements: { ...given, opening } };
}
