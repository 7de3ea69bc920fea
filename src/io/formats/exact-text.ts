// Readers tidy text, and spreadsheets run some as a formula. An apostrophe in front, as typed in a spreadsheet, stops
// both. The writers put it there and the readers take it off, so both go by this one test.
import { isError } from './cells.js';

/** Text that looks the same is made the same: composed accents, and ordinary spaces. */
export function plain(text: string): string {
  return /[\xa0-\uffff]/.test(text) ? text.normalize().replace(/[\u00a0\u202f]/g, ' ') : text;
}

/** Without outer spaces, the NULs that pad fixed-width exports, and the Ctrl-Z that ends a DOS file. */
export function trimmed(text: string): string {
  const hasPadding = text.charCodeAt(text.length - 1) < 27;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: see above
  return (hasPadding ? text.replace(/[\x00\x1a]/g, '') : text).trim();
}

function isAtRisk(text: string): boolean {
  return /^[-+=@＝＋－＠]/.test(text) || plain(trimmed(text)) !== text || isError(text);
}

/** Text that starts with apostrophes needs one more if what follows them does. */
export function needsApostrophe(text: string): boolean {
  return isAtRisk(text.replace(/^'+/, ''));
}

/** What an apostrophe protects, or undefined for text whose apostrophe is its own, or that has none. */
export function protectedText(text: string): string | undefined {
  return text[0] === "'" && needsApostrophe(text) ? text.slice(1) : undefined;
}
