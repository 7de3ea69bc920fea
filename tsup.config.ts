import { readFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `src/${path}/index.ts`.replaceAll('/./', '/'));

const common: Options = {
  entry: [...entryPoints, 'src/worker/index.ts'],
  target: 'es2022',
  // Writes constants such as the lane count into the hot loops as literals.
  minifySyntax: true,
  silent: true,
};

export default defineConfig([
  { ...common, format: 'esm', outDir: 'dist/esm', splitting: true },
  // Not split, because calls across CommonJS modules go through getters that slow the hot loops.
  { ...common, format: 'cjs', outDir: 'dist/cjs', outExtension: () => ({ js: '.js' }), shims: true },
]);
