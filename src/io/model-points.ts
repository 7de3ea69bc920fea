import { type ModelPoint, modelPointSchema } from '../alm/products/savings/model-point.js';
import { fields, parse } from '../core/checks.js';
import type { FileContents } from './contents.js';
import {
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  readRecords,
  recordOptionFields,
} from './records.js';

const LAYOUT: RecordLayout<Omit<ModelPoint, 'canSurrender' | 'isGroupPension'>> = {
  name: { type: 'text', names: ['id'] },
  reserve: { type: 'amount', required: true, names: ['reserves', 'mathematical reserve'] },
  count: { type: 'amount', names: ['policies', 'policy count', 'number of policies'] },
  guaranteedRate: { type: 'ratio', required: true, names: ['guarantee', 'guarantee rate'] },
  guaranteeYears: { type: 'amount' },
  laterGuaranteedRate: { type: 'ratio' },
  guaranteeBasis: { type: 'choice', codes: [['net'], ['gross']] },
  age: { type: 'amount' },
  sex: {
    type: 'choice',
    names: ['gender', 'sexe'],
    codes: [
      ['female', 'f', 'w', 'woman', 'femme', 'weiblich'],
      ['male', 'm', 'h', 'man', 'homme', 'männlich'],
    ],
  },
  mortalityFactor: { type: 'ratio' },
  seniority: { type: 'amount' },
  lapseRate: { type: 'ratio' },
  lapseFactor: { type: 'ratio' },
  dynamicLapseRate: { type: 'ratio' },
  term: { type: 'amount', names: ['remaining term'] },
  premium: { type: 'amount', names: ['annual premium'] },
  premiumLoading: { type: 'ratio' },
  reserveLoading: { type: 'ratio' },
  expensePerPolicy: { type: 'amount' },
};

function schema() {
  return fields(recordOptionFields(Object.keys(LAYOUT)));
}

/** One model point a row, for `savingsFund`. */
export function readModelPoints(
  contents: FileContents,
  options: RecordOptions<ModelPoint> = {},
): RecordReport & { readonly modelPoints: readonly ModelPoint[] } {
  const check = (point: object): ModelPoint => parse(modelPointSchema, point, '');
  const [modelPoints, report] = readRecords(contents, parse(schema, options, ''), LAYOUT, check);
  return Object.freeze({ modelPoints, ...report });
}
