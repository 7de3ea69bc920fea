export { exponentiate, logarithm } from './elementary';
export { blendLadder, rollLadder, sumAnnuities, sumShiftedAnnuities } from './ladder';
export { priceBonds, shiftMarket, stepMarket, stepProperty } from './market';
export { normalsFromBits, rotateRows } from './normals';
export { addProduct, dotRows, multiplyRow } from './rows';
