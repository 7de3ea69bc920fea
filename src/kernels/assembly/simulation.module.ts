export { normalsFromBits, rotateRows } from './normals';
