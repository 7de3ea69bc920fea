import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { test } from 'vitest';

/** Expected values from independent implementations. */
export function reference(name) {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));
}

/** Third-party files cannot be redistributed, so they live beside the project. */
function sharedPath(path) {
  return fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
}

/** A test that needs a third-party file or folder, and skips with its reason where that is absent. */
export function testWithShared(title, path, body) {
  if (existsSync(sharedPath(path))) return test(title, () => body(sharedPath(path)));
  console.warn(`Skipping "${title}": ../shared/${path} is absent`);
  return test.skip(title, () => {});
}
