import { show } from '../core/checks.js';
import { InputError } from '../core/errors.js';
import { decodeText } from '../io/formats/contents.js';
import { readBytes } from './disk.js';

function placeOf(text: string, position: number): string {
  const lines = text.slice(0, position).split('\n');
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

/** Whether the text is JSON, or could become JSON if it went on. */
function startsWell(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return message.startsWith('Unexpected end') || message.includes(`at position ${text.length}`);
  }
}

/** Some of the parser's messages give no position, so it is found by bisection. */
function faultIn(text: string): string {
  if (startsWell(text)) return text.trim() ? 'it ends too soon' : 'it is empty';
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    if (startsWell(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  return `${show(text[good])} is not expected at ${placeOf(text, good)}`;
}

/** `JSON.parse` would keep the last of two values in silence. */
function refuseRepeatedKeys(text: string, path: string): void {
  const objects: Set<string>[] = [];
  for (const { 0: token, 1: quoted, 2: colon, index } of text.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|[{}]/g)) {
    if (token === '{') objects.push(new Set());
    if (token === '}') objects.pop();
    if (!colon) continue;
    const [keys, key] = [objects[objects.length - 1], JSON.parse(quoted)];
    if (keys.has(key)) throw new InputError('format', path, `gives ${show(key)} again at ${placeOf(text, index)}`);
    keys.add(key);
  }
}

export function readJson(path: string, bytes = readBytes(path)): unknown {
  const text = decodeText(bytes, path);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError('format', path, `is not valid JSON: ${faultIn(text)}`);
  }
  refuseRepeatedKeys(text, path);
  return value;
}
