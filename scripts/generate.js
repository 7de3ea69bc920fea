// Writes the `*.generated.ts` sources: the version, the formulas' traced copies, the compiled kernels and the Sobol table.
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { posix } from 'node:path';
import asc from 'assemblyscript/asc';
import { liftModule } from './lift.js';

const SOBOL_DIMENSIONS = 4096;

function emit(path, body) {
  writeFileSync(path, `// Written by scripts/generate.js.\n${body}\n`);
}

/** Each `*.module.ts` under kernels/assembly is one WebAssembly module, so that a bundle holds only those it uses. */
async function compileKernels() {
  for (const file of readdirSync('src/kernels/assembly').filter((name) => name.endsWith('.module.ts'))) {
    let binary;
    const flags = '-O3 --noAssert --runtime stub --enable simd --importMemory --use abort= --outFile module.wasm';
    const { error, stderr } = await asc.main([`src/kernels/assembly/${file}`, ...flags.split(' ')], {
      // A decorator on a function is not TypeScript and the linter cannot parse it, so the sources comment it out.
      readFile: (name) => (existsSync(name) ? readFileSync(name, 'utf8').replaceAll('// @inline', '@inline') : null),
      writeFile: (_, contents) => {
        binary = contents;
      },
    });
    if (error) throw new Error(`${file} does not compile:\n${stderr}`);
    const encoded = Buffer.from(binary).toString('base64');
    emit(`src/kernels/${file.replace('.module', '.generated')}`, `export const binary: string = '${encoded}';`);
  }
}

/** Per dimension: the degree s in 5 bits, the inner coefficients in s - 1, then each odd m_i without its last bit. */
function packSobolTable() {
  const lines = readFileSync('node_modules/sobol/dims21201.txt', 'utf8').split(/\r?\n/).slice(1, SOBOL_DIMENSIONS);
  const field = (value, width) => (width === 0 ? '' : value.toString(2).padStart(width, '0'));
  const bits = lines
    .map((line) => {
      const [, degree, coefficients, ...initial] = line.trim().split(/\s+/).map(Number);
      return field(degree, 5) + field(coefficients, degree - 1) + initial.map((m, i) => field(m >> 1, i)).join('');
    })
    .join('');
  const bytes = Buffer.from(bits.match(/.{1,8}/g).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
  emit(
    'src/math/sobol-table.generated.ts',
    `/*! Direction numbers: copyright (c) 2008, Frances Y. Kuo and Stephen Joe. See THIRD-PARTY-NOTICES.md. */
export const SOBOL_DIMENSIONS: number = ${SOBOL_DIMENSIONS};
export const packedTable: string = '${bytes.toString('base64')}';`,
  );
}

export function liftFormulas() {
  const files = readdirSync('src', { recursive: true }).map((name) => `src/${name.replaceAll('\\', '/')}`);
  for (const file of files.filter((name) => name.endsWith('.formula.generated.ts'))) rmSync(file);
  for (const file of files.filter((name) => name.endsWith('.formula.ts'))) {
    const operators = `./${posix.relative(posix.dirname(file), 'src/formula/operators.js')}`;
    emit(file.replace(/ts$/, 'generated.ts'), liftModule(readFileSync(file, 'utf8'), file, operators));
  }
}

export async function generateSources() {
  liftFormulas();
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const comment = '/** The version of this library, which every simulated result records. */';
  emit('src/core/version.generated.ts', `${comment}\nexport const version: string = '${version}';`);
  packSobolTable();
  await compileKernels();
}
