import type { Withdrawals } from '../../alm/products/policy.js';
import { type ModelPoint, modelPointSchema } from '../../alm/products/savings/model-point.js';
import { fields, parse } from '../../core/checks.js';
import type { FileContents } from '../formats/contents.js';
import {
  type FieldLayout,
  type RecordLayout,
  type RecordOptions,
  type RecordReport,
  readRecords,
  recordOptionFields,
} from '../table/records.js';

const YES_OR_NO: FieldLayout = {
  type: 'choice',
  codes: [
    [true, 'yes', 'y', '1', 'oui', 'vrai', 'ja', 'wahr'],
    [false, 'no', 'n', '0', 'non', 'faux', 'nein', 'falsch'],
  ],
};

type Later = keyof Withdrawals | 'mortalityTable' | 'premiumYears' | 'premiumCommission' | 'reserveCommission';

const LAYOUT: RecordLayout<Omit<ModelPoint, Later>> = {
  name: { type: 'text', names: ['id'] },
  reserve: { type: 'amount', required: true, names: ['reserves', 'mathematical reserve'] },
  count: { type: 'amount', names: ['policies', 'policy count', 'number of policies'] },
  guaranteedRate: { type: 'ratio', required: true, names: ['guarantee', 'guarantee rate'] },
  guaranteeYears: { type: 'years' },
  laterGuaranteedRate: { type: 'ratio' },
  guaranteeBasis: { type: 'choice', codes: [['net'], ['gross']] },
  age: { type: 'years' },
  sex: {
    type: 'choice',
    names: ['gender', 'sexe'],
    codes: [
      ['female', 'f', 'w', 'woman', 'femme', 'weiblich'],
      ['male', 'm', 'h', 'man', 'homme', 'männlich'],
    ],
  },
  mortalityFactor: { type: 'ratio' },
  seniority: { type: 'years' },
  lapseRate: { type: 'ratio' },
  lapseFactor: { type: 'ratio' },
  dynamicLapseRate: { type: 'ratio' },
  canSurrender: YES_OR_NO,
  isGroupPension: YES_OR_NO,
  term: { type: 'years', names: ['remaining term'] },
  premium: { type: 'amount', names: ['annual premium'] },
  premiumLoading: { type: 'ratio' },
  reserveLoading: { type: 'ratio' },
  expensePerPolicy: { type: 'price' },
};

function schema() {
  return fields(recordOptionFields(Object.keys(LAYOUT)));
}

/** One model point a row, for `savingsFund`. */
export function readModelPoints(
  contents: FileContents,
  options: RecordOptions<ModelPoint> = {},
): RecordReport & { readonly modelPoints: readonly ModelPoint[] } {
  const check = (point: object): void => void parse(modelPointSchema, point, '');
  return readRecords(contents, parse(schema, options, ''), 'modelPoints', LAYOUT, check);
}
