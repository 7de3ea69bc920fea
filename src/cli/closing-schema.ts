// The parts of the study's JSON Schema that only the sensitivities and the analysis of change read.
import type { ClosingMovements, OtherRules } from '../capital/index.js';
import {
  ARRAY,
  anyOf,
  described,
  FILE,
  INTEGER,
  listOf,
  NUMBER,
  OBJECT,
  only,
  type Properties,
  STRING,
  shared,
} from './schema-parts.js';
import type { Data } from './study.js';

export function closingParts(rules: Data) {
  const comparison: Properties<OtherRules> = {
    rules,
    curve: shared('curve'),
    symmetricAdjustment: NUMBER,
    volatilityAdjustment: anyOf(NUMBER, OBJECT),
  };
  const movements: Properties<ClosingMovements> = {
    years: INTEGER,
    newBusiness: listOf(only({ fund: STRING, list: STRING, indices: ARRAY }, 'list')),
    acquisitionCosts: NUMBER,
    taxPaid: NUMBER,
    dividendPaid: NUMBER,
    sharesIssued: NUMBER,
    debtIssued: NUMBER,
  };
  const opening = described('The study of the last closing', only({ file: FILE.file }, 'file'));
  return {
    comparison: described('The other rules of ratioSensitivities. {} is those of 2027', only(comparison)),
    movements: described('For analysisOfChange', only({ opening, ...movements }, 'opening')),
  };
}
