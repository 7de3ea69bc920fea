// `scramble` and `reverseBits` of math/sobol.ts, on four coordinates at once.

/** Writes `count` (a multiple of 4) signed coordinates, whose reversed and unscrambled forms are `first` XOR `offsets`. */
export function scrambleSobol(bits: usize, offsets: usize, count: i32, first: i32, seed: i32): void {
  const start = i32x4.splat(first);
  const added = i32x4.splat(seed);
  const factor = i32x4.splat((seed >>> 16) | 1);
  const nibble = i8x16.splat(15);
  const reversed = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const raised = i32x4.shl(reversed, 4);
  for (let at: usize = 0; at < (<usize>count) << 2; at += 16) {
    let x = v128.xor(start, v128.load(offsets + at));
    x = v128.xor(x, i32x4.mul(x, i32x4.splat(0x3d20adea)));
    x = i32x4.mul(i32x4.add(x, added), factor);
    x = v128.xor(x, i32x4.mul(x, i32x4.splat(0x05526c56)));
    x = v128.xor(x, i32x4.mul(x, i32x4.splat(0x53a22864)));
    const low = i8x16.swizzle(raised, v128.and(x, nibble));
    x = v128.or(low, i8x16.swizzle(reversed, v128.and(i32x4.shr_u(x, 4), nibble)));
    x = i8x16.shuffle(x, x, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
    v128.store(bits + at, v128.xor(x, i32x4.splat(1 << 31)));
  }
}
