import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/** What a dashboard that loads and reads a monitor ships, minified. */
export function readerBundle() {
  const contents = "export { loadMonitor, monitorReading } from 'solvency-kit/monitoring';";
  const stdin = { contents, resolveDir: fileURLToPath(new URL('.', import.meta.url)) };
  return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false, logLevel: 'error' }).outputFiles[0]
    .text;
}
