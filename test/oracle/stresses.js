// The oracle's stresses: every field alone, then together. Those that list bond lines or points suit the fund `book`.

const ratesUp = { compounding: 'annual', absolute: 0.012 };
const twist = {
  compounding: 'continuous',
  relative: { maturities: [1, 20], values: [-0.6, -0.2] },
  absolute: { maturities: [2, 10], values: [-0.008, 0.002] },
};
const bondLines = [-0.04, -0.12, -0.03, 0.05, 0, -0.2, -0.01];
const market = {
  curve: twist,
  volatilityAdjustment: 0.003,
  equity: { type1: -0.2, type2: 0.1 },
  property: -0.1,
  spreads: { sovereign: 0.004, corporate: 0.01 },
  bondLines,
  volatilities: { rates: 0.2, equity: -0.1, property: 0.3 },
  allocation: { equity: 0.03, property: -0.02 },
};
const life = { lapses: { relative: 0.3, mass: 0.1 }, mortality: { relative: 0.2, firstYear: 0.002 } };

export const stresses = {
  ratesUp: { curve: ratesUp },
  ratesSoar: { curve: { compounding: 'annual', absolute: 0.09 } },
  twist: { curve: twist },
  mirrored: { curve: { compounding: 'annual', relative: 0.6, negativeRates: 'mirrored', minimumRise: 0.003 } },
  floored: { curve: { ...twist, negativeRates: 'unchanged', floor: -0.009 } },
  reextrapolated: { curve: { ...ratesUp, reextrapolation: { ufrShift: 0.0015 } } },
  adjustment: { volatilityAdjustment: 0.004 },
  adjustmentAndRates: { volatilityAdjustment: -0.001, curve: ratesUp },
  equity: { equity: -0.35 },
  equityLost: { equity: -1 },
  equityByClass: { equity: { type1: -0.3, infrastructure: 0.2, strategicType1: -0.22 } },
  property: { property: -0.25 },
  sovereignSpread: { spreads: { sovereign: 0.01 } },
  corporateSpread: { spreads: { corporate: -0.004 } },
  bondLines: { bondLines },
  defaults: { bondLines: [0, -1, -0.9, 0, -0.5, -1, 0] },
  rateVolatility: { volatilities: { rates: 0.5 } },
  indexVolatilities: { volatilities: { equity: 0.4, property: -1 } },
  intoEquity: { allocation: { equity: 0.1 } },
  outOfEquity: { allocation: { equity: -0.1 } },
  intoProperty: { allocation: { property: 0.06 } },
  outOfProperty: { allocation: { property: -0.05 } },
  lapsesUp: { lapses: { relative: 0.5 } },
  lapsesDown: { lapses: { relative: -0.5, maximumFall: 0.015 } },
  massLapse: { lapses: { mass: 0.4 } },
  everybodyLapses: { lapses: { mass: 1 } },
  mortality: { mortality: { relative: 0.15 } },
  catastrophe: { mortality: { firstYear: 0.0015 } },
  longevityTrend: { mortality: { trend: -0.03 } },
  expenses: { expenses: { relative: 0.1 } },
  inflation: { expenses: { inflation: 0.01 } },
  somePoints: { ...life, expenses: { relative: 0.2 }, modelPoints: [0, 2] },
  market,
  everything: { ...market, ...life, expenses: { relative: 0.1, inflation: 0.005 } },
};
