import { readFileSync } from 'node:fs';

/** A small file of invented values, laid out as some real one is. */
export const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url));
