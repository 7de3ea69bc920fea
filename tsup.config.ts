import { readFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `src/${path}/index.ts`.replaceAll('/./', '/'));

const entries = [...entryPoints, 'src/worker/index.ts'];

const common: Options = {
  entry: entries,
  target: 'es2022',
  // Writes constants such as the lane count into the hot loops as literals.
  minifySyntax: true,
  sourcemap: true,
  // The package holds `src` once, where the maps would each hold their own copy.
  esbuildOptions(options) {
    options.sourcesContent = false;
  },
  silent: true,
};

export default defineConfig([
  { ...common, entry: [...entries, 'src/cli/index.ts'], format: 'esm', outDir: 'dist/esm', splitting: true },
  // Not split, because calls across CommonJS modules go through getters that slow the hot loops.
  { ...common, format: 'cjs', outDir: 'dist/cjs', outExtension: () => ({ js: '.js' }), shims: true },
]);
