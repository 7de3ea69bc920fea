import { readFileSync } from 'node:fs';
import { defineConfig } from 'tsup';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `src/${path}/index.ts`.replaceAll('/./', '/'));

export default defineConfig([
  {
    // One file per module, so that a user's bundler drops whole modules along with their dependencies.
    entry: ['src/**/*.ts', '!src/kernels/assembly/**', '!src/**/*.d.ts'],
    outDir: 'dist/esm',
    format: 'esm',
    bundle: false,
    target: 'es2022',
    silent: true,
  },
  {
    // Bundled, because calls across CommonJS modules go through getters that slow the hot loops.
    entry: [...entryPoints, 'src/worker/index.ts'],
    outDir: 'dist/cjs',
    format: 'cjs',
    outExtension: () => ({ js: '.js' }),
    shims: true,
    target: 'es2022',
    silent: true,
  },
]);
