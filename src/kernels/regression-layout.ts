// What the regression kernels and their caller must agree on.

/** The points that a program handles at a time, so that its columns stay in the cache. */
export const BLOCK_POINTS = 128;
/** An instruction is its operation and three addresses as integers, then two doubles. */
export const INSTRUCTION_BYTES = 32;

/** Copies the current block of the long vector `first` to `target`. */
export const LOAD = 0;
/** Adds `first` to the current block of the long vector `target`. */
export const ACCUMULATE = 1;
/** `target = first * second` */
export const MULTIPLY = 2;
/** `target = a * first + b * second`, where a and b are the instruction's doubles. */
export const COMBINE = 3;
/** Adds the sum of `target * first * second` to the instruction's doubles, half to each. */
export const SUM_PRODUCT = 4;
