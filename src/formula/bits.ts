// The two operations on a number's bits from which the exponential and the logarithm are built.

const bytes = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** 2 to a whole power from -1022 to 1023. One less gives 0, and one more infinity. */
export function powerOfTwo(power: number): number {
  bytes.setUint32(0, (power + 1023) << 20);
  bytes.setUint32(4, 0);
  return bytes.getFloat64(0);
}

/** The whole part of a positive number's base-2 logarithm. */
export function exponentOf(value: number): number {
  bytes.setFloat64(0, value);
  return (bytes.getUint32(0) >>> 20) - 1023;
}
