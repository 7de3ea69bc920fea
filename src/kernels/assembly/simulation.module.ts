export { normalsFromBits, rotateRows } from './normals';
export { scrambleSobol } from './sobol';
