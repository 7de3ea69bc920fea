import { readFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entryPoints = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `src/${path}/index.ts`.replaceAll('/./', '/'));

/** From alm/arithmetic.ts and alm/ledger.ts. */
const HOT = 'positivePart|negativePart|larger|smaller|shareOf|flows';

/**
 * V8 folds a constant into a loop, but checks a variable or an exported name at every use, which costs the engine
 * a sixth of its speed. esbuild makes every top-level name one or both, so this undoes that for the hot ones.
 */
const restoreConstants = {
  name: 'restore-constants',
  renderChunk(chunk: string) {
    let code = chunk
      .replace(new RegExp(`^function (${HOT})\\(`, 'gm'), 'const $1 = function (')
      .replace(new RegExp(`^var ((?:${HOT}) = [^,;]*;)`, 'gm'), 'const $1');
    const exported = code.lastIndexOf('\nexport {');
    if (exported >= 0) {
      let aliases = '';
      const list = code.slice(exported).replace(new RegExp(`^  (${HOT})(?=,?$)`, 'gm'), (_, name) => {
        aliases += `\nvar ${name}$ = ${name};`;
        return `  ${name}$ as ${name}`;
      });
      code = code.slice(0, exported) + aliases + list;
    }
    return { code };
  },
};

const entries = [...entryPoints, 'src/worker/index.ts'];

const common: Options = {
  entry: entries,
  target: 'es2022',
  // Writes constants such as the lane count into the hot loops as literals.
  minifySyntax: true,
  plugins: [restoreConstants],
  silent: true,
};

export default defineConfig([
  { ...common, entry: [...entries, 'src/cli/index.ts'], format: 'esm', outDir: 'dist/esm', splitting: true },
  // Not split, because calls across CommonJS modules go through getters that slow the hot loops.
  { ...common, format: 'cjs', outDir: 'dist/cjs', outExtension: () => ({ js: '.js' }), shims: true },
]);
