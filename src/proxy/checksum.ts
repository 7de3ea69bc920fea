import { seal } from '../core/specification.js';
import { version } from '../core/version.generated.js';
import type { FittedProxy } from './kinds.js';

/** An FNV-style hash of plain data. It ignores the order of keys, which databases do not keep. */
export function checksumOf(content: object): string {
  const bits = new DataView(new ArrayBuffer(8));
  let hash = 0x811c9dc5;
  const mix = (word: number): void => {
    hash = Math.imul(hash ^ word, 0x01000193);
    hash ^= hash >>> 15;
  };
  const visit = (value: unknown): void => {
    if (typeof value === 'number') {
      // JSON writes -0 as 0.
      bits.setFloat64(0, value + 0);
      mix(bits.getInt32(0));
      mix(bits.getInt32(4));
    } else if (Array.isArray(value)) {
      mix(value.length);
      value.forEach(visit);
    } else if (typeof value === 'object' && value !== null) {
      visit(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
    } else {
      for (const character of String(value)) mix(character.codePointAt(0) as number);
    }
  };
  visit(content);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** Stamps and freezes a proxy that has just been fitted. Format 1 has no `slopeWeights`, and suits all others. */
export function finishProxy<T extends FittedProxy>(content: Omit<T, 'formatVersion' | 'version' | 'checksum'>): T {
  const stamped = { formatVersion: 'slopeWeights' in content.fit ? 2 : 1, version, ...content };
  return seal({ ...stamped, checksum: checksumOf(stamped) } as T);
}
