import { buildSync } from 'esbuild';

/** The bytes that a minified bundle of these imports from the root must stay under. */
export const BUNDLE_LIMITS = { 'basicScr, eu2026Rules': 40_000, 'loadMonitor, monitorReading': 60_000 };

/** What a web page that imports these names ships, minified unless `options` say otherwise. */
export function bundleOf(names, { from = 'solvency-kit', folder = process.cwd(), ...options } = {}) {
  const stdin = { contents: `export { ${names} } from '${from}';`, resolveDir: folder };
  const settings = { stdin, bundle: true, minify: true, format: 'esm', write: false, logLevel: 'error', ...options };
  return buildSync(settings).outputFiles[0].text;
}
