import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { thirdParty } from './third-party.js';

/** Expected values from independent implementations. */
export function reference(name) {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));
}

/** A test that needs a third-party file or folder, and skips with its reason where that is absent. */
export function testWithShared(title, name, body) {
  const { path, absent } = thirdParty(name);
  if (!absent) return test(title, () => body(path));
  console.warn(`Skipping "${title}": ${absent}`);
  return test.skip(title, () => {});
}
