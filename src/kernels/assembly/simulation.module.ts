export { exponentiate, logarithm } from './elementary';
export { blendLadder, rollLadder, sumAnnuities, sumShiftedAnnuities } from './ladder';
export { priceBonds, shiftMarket, stepMarket } from './market';
export { normalsFromBits, rotateRows } from './normals';
export { addProduct, multiplyRow } from './rows';
