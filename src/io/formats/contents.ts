import { show } from '../../core/checks.js';
import { InputError } from '../../core/errors.js';
import { requireWithin } from './limits.js';

/** What a file holds, as bytes or text. Never its path or URL. */
export type FileContents = Uint8Array | ArrayBuffer | string;

export function checkContents(contents: unknown, field: string): Uint8Array | string {
  let checked: Uint8Array | string;
  if (typeof contents === 'string') checked = contents;
  else if (ArrayBuffer.isView(contents)) {
    checked = new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  } else if (Object.prototype.toString.call(contents) === '[object ArrayBuffer]') {
    checked = new Uint8Array(contents as ArrayBuffer);
  } else {
    const code = contents === undefined ? 'missing' : 'type';
    throw new InputError(code, field, `is ${show(contents)}, expected a file's contents as bytes or text`);
  }
  requireWithin('bytes', checked.length, field);
  if (checked.length === 0) throw new InputError('format', field, 'is empty');
  if (typeof checked === 'string') {
    if (checked.startsWith('PK\x03\x04')) {
      throw new InputError('format', field, 'is a workbook or archive that was read as text. Pass its bytes');
    }
    if (checked.length < 2000 && /^(?:\w+:\/\/\S+|[^\r\n]+\.(?:csv|tsv|txt|xlsx?|xml|zip))$/i.test(checked)) {
      throw new InputError('format', field, `is ${show(checked)}, a path or URL. Pass the file's contents`);
    }
  } else if (startsWith(checked, 0xd0, 0xcf, 0x11, 0xe0)) {
    throw new InputError('format', field, 'is an xls workbook, or has a password. Save it as plain xlsx or CSV');
  }
  return checked;
}

export function startsWith(bytes: Uint8Array, ...prefix: number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

export function isZip(contents: Uint8Array | string): boolean {
  return typeof contents !== 'string' && startsWith(contents, 0x50, 0x4b) && contents[2] < 8;
}

function unicodeEncodingOf(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, 0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of every digit and separator.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 4096);
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 5) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Bytes 0x80 to 0x9f of Windows-1252, which some Node versions decode as the control codes of Latin-1. */
const WINDOWS_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    const text = decoder.decode(bytes);
    if (decoder.encoding !== 'windows-1252') return text;
    return text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_EXTRAS[code.charCodeAt(0) - 0x80]);
  } catch {
    return undefined;
  }
}

/** A byte-order mark decides, then `encoding`, then UTF-8 if the bytes are valid as such, then Windows-1252. */
export function decodeText(contents: Uint8Array | string, field: string, encoding?: string): string {
  if (typeof contents === 'string') return contents.replace(/^\ufeff+/, '');
  if (startsWith(contents, 0x1f, 0x8b)) throw new InputError('format', field, 'is compressed with gzip. Unpack it');
  if (startsWith(contents, 0x25, 0x50, 0x44, 0x46)) throw new InputError('format', field, 'is a PDF, not a table');
  if (startsWith(contents, 0xff, 0xfe, 0, 0) || startsWith(contents, 0, 0, 0xfe, 0xff)) {
    throw new InputError('format', field, 'is in UTF-32. Save it as UTF-8');
  }
  const known = unicodeEncodingOf(contents) ?? encoding;
  const text = known ? decodeAs(contents, known) : (decodeAs(contents, 'utf-8') ?? decodeAs(contents, 'windows-1252'));
  if (text === undefined) throw new InputError('format', field, `cannot be decoded as ${known ?? 'text'}`);
  return text.replace(/^\ufeff+/, '');
}
