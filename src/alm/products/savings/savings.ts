import type { Product } from '../product.js';
import { savingsCohorts } from './cohorts.js';
import { rollPoints } from './roll-points.js';
import { close, credit, payClaims, stayingShare } from './savings.formula.generated.js';
import type { LapseSettings, SavingsState, SavingsTerms } from './savings.formula.js';

/** With-profit savings: the fund's `modelPoints`. */
export const savings: Product<SavingsState, SavingsTerms, LapseSettings> = {
  settingsOf({ dynamicLapse: { trigger, saturation, maximum } = { trigger: 0, saturation: -1, maximum: 0 } }) {
    return { lapseTrigger: trigger, lapseBand: trigger - saturation, lapseMaximum: maximum };
  },
  cohortsOf: savingsCohorts,
  roll: rollPoints,
  payClaims,
  close,
  credit,
  stayingShare,
};
