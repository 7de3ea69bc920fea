// fflate inflates. The directory is read here because its unzip checks neither checksums nor declared sizes.
import { Inflate } from 'fflate';
import { InputError } from '../../core/errors.js';
import { requireWithin } from './limits.js';

interface Member {
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packed: Uint8Array;
}

export interface Archive {
  readonly names: readonly string[];
  /** A member's bytes, by its name in any letter case. All that is read counts towards the unzipped limit. */
  read(name: string): Uint8Array | undefined;
}

const END_OF_DIRECTORY = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
/** Deflate expands at most 1,032 times, so a member that understates its size is caught within 17 MB. */
const STEP = 16_384;

function readDirectory(bytes: Uint8Array, field: string): Map<string, Member> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const u16 = (at: number): number => view.getUint16(at, true);
  const u32 = (at: number): number => view.getUint32(at, true);
  const u64 = (at: number): number => Number(view.getBigUint64(at, true));
  let end = bytes.length - 22;
  while (u32(end) !== END_OF_DIRECTORY) if (bytes.length - --end > 65_557) throw new RangeError();
  const wideEnd = end >= 20 && u32(end - 20) === ZIP64_LOCATOR ? u64(end - 12) : undefined;
  const count = wideEnd === undefined ? u16(end + 10) : u64(wideEnd + 32);
  requireWithin('zip members', count, field);

  const members = new Map<string, Member>();
  for (let i = 0, at = wideEnd === undefined ? u32(end + 16) : u64(wideEnd + 48); i < count; i++) {
    if (u32(at) !== DIRECTORY_ENTRY) throw new RangeError();
    if (u16(at + 8) & 1) throw new InputError('format', field, 'has a password. Save it without one');
    const extras = at + 46 + u16(at + 28);
    const extrasEnd = extras + u16(at + 30);
    let wide = extras;
    while (wide < extrasEnd && u16(wide) !== 1) wide += 4 + u16(wide + 2);
    // A figure that does not fit 32 bits stands in the zip64 extra field, in this order.
    const [size, packedSize, header] = [24, 20, 42].map((offset) => {
      if (u32(at + offset) !== 0xffffffff) return u32(at + offset);
      wide += 8;
      return u64(wide - 4);
    });
    const start = header + 30 + u16(header + 26) + u16(header + 28);
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras)).replaceAll('\\', '/');
    const packed = bytes.subarray(start, start + packedSize);
    members.set(name, { method: u16(at + 10), checksum: u32(at + 16), size, packed });
    at = extrasEnd + u16(at + 32);
  }
  return members;
}

function crc32(bytes: Uint8Array): number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let entry = byte;
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function unpack({ method, checksum, size, packed }: Member): Uint8Array {
  const bytes = new Uint8Array(size);
  let filled = 0;
  const append = (chunk: Uint8Array): void => {
    bytes.set(chunk, filled); // throws past the declared size
    filled += chunk.length;
  };
  if (method === 0) append(packed);
  else {
    const inflate = new Inflate(append);
    for (let at = 0; at < packed.length; at += STEP) {
      inflate.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
    }
  }
  if (filled !== size || crc32(bytes) !== checksum) throw new RangeError();
  return bytes;
}

export function openArchive(bytes: Uint8Array, field: string): Archive {
  function orDamaged<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError('format', field, 'is a damaged or incomplete xlsx or zip file');
    }
  }
  const members = orDamaged(() => readDirectory(bytes, field));
  const byName = new Map([...members].map(([name, member]) => [name.toLowerCase(), member]));
  let unzipped = 0;
  return {
    names: [...members.keys()],
    read(name) {
      const member = byName.get(name.toLowerCase());
      if (!member) return undefined;
      unzipped += member.size;
      requireWithin('unzipped bytes', unzipped, field);
      return orDamaged(() => unpack(member));
    },
  };
}
