import { show } from '../../core/checks.js';

/** Names as a message lists them. */
export function quoted(names: readonly string[]): string {
  return names.slice(0, 40).map(show).join(', ') + (names.length > 40 ? ` and ${names.length - 40} more` : '');
}
