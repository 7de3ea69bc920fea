// Real Chromium for tests: the one that CHROMIUM_PATH names, or else the first on PATH.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
// Without these, Chromium calls its maker's servers at every start.
const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

function findChromium() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/**
 * A test whose body gets `{ page, requests, errors }`: a page of a new browser, every address that it has asked for,
 * and its uncaught and console errors. The page is offline, so load a `file:` address or set its content.
 * Without Chromium the test skips, and says why.
 */
export function testInBrowser(title, body, timeout = 120_000) {
  const executablePath = findChromium();
  if (!executablePath) {
    console.warn(`Skipped "${title}": no Chromium on PATH, and CHROMIUM_PATH is not set.`);
    test.skip(title, () => {});
    return;
  }
  test(title, { timeout }, async () => {
    const { chromium } = await import('playwright-core');
    const browser = await chromium.launch({ executablePath, args: QUIET });
    try {
      const page = await browser.newPage({ offline: true });
      const requests = [];
      const errors = [];
      page.on('request', (request) => requests.push(request.url()));
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await body({ page, requests, errors });
    } finally {
      await browser.close();
    }
  });
}
