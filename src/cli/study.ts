// The study file. Only its outline is checked here: the library checks each part when a calculation takes it.

import { either, fields, finite, leaf, oneOf, optional, parse, type Schema, show, text } from '../core/checks.js';
import { dateSchema } from '../core/dates.js';
import { InputError } from '../core/errors.js';
import { isRecord } from '../core/guards.js';
import { type Seed, seedSchema } from '../core/run.js';
import { requireFormat } from '../core/saved-json.js';
import { eachOf } from '../io/table/options.js';
import { basisFields, type ReportBasis } from '../report/basis.js';
import { CALCULATIONS, monitorKeys, type StudyPart } from './calculations.js';
import { readJson } from './json.js';

export const STUDY_FORMAT = 1;

/** They come from the study's own `seed` and from the command line. */
export const RUN_OPTIONS = ['seed', 'executor', 'signal', 'onProgress'];

export type Data = Readonly<Record<string, unknown>>;

export function record(): Schema<Data> {
  return leaf(isRecord, { text: 'an object' });
}

const anything = (): Schema => leaf(() => true, { text: 'a value' });

function partFields() {
  return {
    market: optional(record()),
    fund: optional(record()),
    stress: optional(record()),
    volatilityAdjustment: optional(record()),
    rules: optional(either(text(), record())),
    symmetricAdjustment: optional(finite()),
    undertaking: optional(record()),
    riskMargin: optional(record()),
    riskModel: optional(record()),
    comparison: optional(record()),
    movements: optional(record()),
    history: optional(record()),
    monitor: optional(fields(eachOf(monitorKeys(), anything()))),
  } satisfies Record<StudyPart, unknown>;
}

export const studyParts = (): StudyPart[] => Object.keys(partFields()) as StudyPart[];

export interface Study extends Readonly<Partial<Record<StudyPart, unknown>>> {
  readonly title?: string;
  readonly valuationDate?: string;
  readonly report?: Omit<ReportBasis, 'priorClosing'> & { readonly priorClosing?: unknown };
  readonly calculation?: string;
  readonly seed: Seed;
  readonly options?: Readonly<Record<string, Data | undefined>>;
}

function schema() {
  const names = Object.keys(CALCULATIONS);
  const { scenarioReport: _, ...report } = basisFields();
  return fields({
    $schema: optional(text()),
    formatVersion: oneOf(STUDY_FORMAT),
    title: optional(text()),
    valuationDate: optional(dateSchema()),
    report: optional(fields(report)),
    calculation: optional(oneOf(...names)),
    seed: seedSchema(),
    options: optional(fields(eachOf(names, record()))),
    ...partFields(),
  });
}

export function loadStudy(path: string, bytes?: Uint8Array): Study {
  const value = readJson(path, bytes);
  if (!isRecord(value)) throw new InputError('format', path, `holds ${show(value)}, expected a study`);
  if (typeof value.kind === 'string') throw new InputError('format', path, `holds a ${value.kind}, expected a study`);
  if (value.formatVersion === undefined) {
    throw new InputError(
      'format',
      path,
      `has no formatVersion, expected a study with "formatVersion": ${STUDY_FORMAT}`,
    );
  }
  requireFormat(value, STUDY_FORMAT, '');
  const study = parse(schema, value, '');
  for (const [name, options = {}] of Object.entries(study.options ?? {})) {
    const key = RUN_OPTIONS.find((option) => option in options);
    const hint = key === 'seed' ? '. The seed stands at the top of the study' : '';
    if (key) throw new InputError('unknownKey', `options.${name}.${key}`, `is not a known field${hint}`);
  }
  return study;
}
