import { expectNear } from '../support/assertions.js';

export function nodesOf(tree) {
  return [tree, ...tree.children.flatMap(nodesOf)];
}

export function nodeAt(tree, ...names) {
  return names.reduce((node, name) => node.children.find((child) => child.name === name), tree);
}

export function expectClose(actual, expected, label) {
  expectNear(actual, expected, 1e-12 * Math.max(1, Math.abs(expected)), label);
}

/** The inputs of EIOPA's demonstration of the 2027 extrapolation. */
export const demonstrationQuotes = {
  quotes: 'swap',
  maturities: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15, 20, 25, 30, 40, 50],
  rates: [
    0.02176, 0.022621, 0.023795, 0.0248, 0.02569, 0.02651, 0.02732, 0.028, 0.028631, 0.02927, 0.02979, 0.03027,
    0.030779, 0.03143, 0.03233, 0.0325, 0.032431, 0.03206, 0.03131,
  ],
  ufr: 0.033,
  creditRiskAdjustment: 0.001,
  firstSmoothingPoint: 20,
  llfrWeights: { maturities: [20, 25, 30, 40, 50], values: [0.33, 0.12, 0.48, 0.04, 0.03] },
};
