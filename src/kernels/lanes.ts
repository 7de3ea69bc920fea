// Compiled by both TypeScript and AssemblyScript.

/** The paths that advance together. A row is one number for each of them, and a table is consecutive rows. */
export const LANES = 64;
export const ROW_BYTES = LANES * 8;
