// The one place that recognises results. They carry no kind, so each is known by its fields; the first match wins.
import type { Fields } from '../data.js';
import { fundResult, standardFormulaResult } from './capital.js';
import { closingResult } from './closing.js';
import { estimatorResult, proxyResult, replicationResult } from './estimators.js';
import { internalModelResult } from './internal-model.js';
import { marketResult, monitorResult } from './markets.js';
import { planResult } from './plan.js';
import { riskModelResult } from './risk-models.js';
import type { Recognised } from './shapes.js';
import { templateResult } from './templates.js';

export function recognise(result: Fields): Recognised | undefined {
  const families = [
    internalModelResult,
    closingResult,
    standardFormulaResult,
    fundResult,
    estimatorResult,
    proxyResult,
    replicationResult,
    riskModelResult,
    marketResult,
    monitorResult,
    planResult,
    templateResult,
  ];
  for (const family of families) {
    const recognised = family(result);
    if (recognised) return recognised;
  }
}
