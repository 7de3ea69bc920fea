// What a build's declarations have lost against the API reports of a release.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { blocksOf } from './run-page.js';

const { TypeFlags, SymbolFlags } = ts;

/** Compiles `files`, and `texts` as if they were files too. */
function compile(files, texts) {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => texts.get(resolve(path)) ?? readFile(path);
  return ts.createProgram([...files, ...texts.keys()], options, host);
}

/** `lossesOf(before, after)`: the path to each field, argument or alternative that a type no longer has. */
function comparison(program) {
  const checker = program.getTypeChecker();
  const known = new Map();
  const alternativesOf = (type) => (type.isUnion() ? type.types : [type]);
  // What a function that has since become generic can take or give.
  const bounded = (type) => (type.flags & TypeFlags.Instantiable && checker.getBaseConstraintOfType(type)) || type;
  const isObject = (type) => (type.isIntersection() ? type.types.every(isObject) : type.flags & TypeFlags.Object);
  const isBuiltIn = ({ symbol }) =>
    symbol?.flags & SymbolFlags.Interface && program.isSourceFileDefaultLibrary(symbol.declarations[0].getSourceFile());
  const under = (step, before, after) => (after ? lossesOf(before, after).map((loss) => step + loss) : [step]);
  const fewest = (candidates) => candidates.reduce((best, losses) => (losses.length < best.length ? losses : best));
  const typeOf = (symbol) => symbol && checker.getTypeOfSymbol(symbol);

  /** An optional field may live on under a pattern of names. */
  function fieldOf(type, { name, flags }) {
    const covers = ({ keyType }) => checker.isTypeAssignableTo(checker.getStringLiteralType(name), keyType);
    const pattern = flags & SymbolFlags.Optional ? checker.getIndexInfosOfType(type).find(covers) : undefined;
    return typeOf(type.getProperty(name)) ?? pattern?.type;
  }

  function signatureLosses(before, after) {
    const required = (signature) => signature.minArgumentCount;
    return [
      ...before.parameters.flatMap((given, at) =>
        under(`(${given.name})`, typeOf(given), typeOf(after.parameters[at])),
      ),
      ...(required(after) > required(before) ? ['() needs more arguments'] : []),
      ...under('()', before.getReturnType(), after.getReturnType()),
    ];
  }

  function objectLosses(before, after) {
    const items = (type) => type.getNumberIndexType() ?? type.getStringIndexType();
    const itemLosses = items(before) ? under('[]', items(before), items(after)) : [];
    if (checker.isArrayType(before) || checker.isTupleType(before)) return itemLosses;
    if (isBuiltIn(before)) {
      if (before.symbol !== after.symbol) return [` as ${before.symbol.name}`];
      return (before.typeArguments ?? []).flatMap((type, at) => under('', type, after.typeArguments[at]));
    }
    const signatures = (type) => [...type.getCallSignatures(), ...type.getConstructSignatures()];
    return [
      ...itemLosses,
      ...before
        .getProperties()
        .filter(({ name }) => !name.startsWith('__@'))
        .flatMap((field) => under(`.${field.name}`, typeOf(field), fieldOf(after, field))),
      ...signatures(before).flatMap((signature) =>
        signatures(after).length > 0 ? fewest(signatures(after).map((now) => signatureLosses(signature, now))) : ['()'],
      ),
    ];
  }

  function alternativeLosses(before, after) {
    if (before.flags & TypeFlags.Instantiable) return [];
    const lost = [` as ${checker.typeToString(before)}`];
    const today = alternativesOf(after).map(bounded).flatMap(alternativesOf);
    if (!isObject(before)) return today.some((now) => checker.isTypeAssignableTo(before, now)) ? [] : lost;
    // An alternative of a union lives on in whichever of today's keeps the most of it.
    const candidates = today.filter(isObject);
    return candidates.length > 0 ? fewest(candidates.map((now) => objectLosses(before, now))) : lost;
  }

  function lossesOf(before, after) {
    const key = `${before.id} ${after.id}`;
    if (!known.has(key)) {
      // A type that holds itself has lost nothing there that is not found here.
      known.set(key, []);
      known.set(
        key,
        alternativesOf(before).flatMap((alternative) => alternativeLosses(alternative, after)),
      );
    }
    return known.get(key);
  }
  return lossesOf;
}

/** `folder` has the release's `*.api.md`, and `entry-points.txt`: a line for each, with the names that it exported. */
export function lostTypes(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8');
  const reportOf = (name) => resolve(folder, name.replace(/\.api\.md$/, '.d.ts'));
  const reports = new Map(
    readdirSync(folder)
      .filter((name) => name.endsWith('.api.md'))
      .map((name) => [reportOf(name), `${blocksOf(read(name), 'ts')[0]}\nexport {};`]),
  );
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entryPoints = read('entry-points.txt')
    .trim()
    .split('\n')
    .map((line) => {
      const [entryPoint, ...names] = line.split(' ');
      const built = exports[entryPoint.replace('solvency-kit', '.')]?.import;
      if (!built) throw new Error(`The entry point ${entryPoint} is lost`);
      // An entry point with no report of its own is part of the root's.
      const own = reportOf(`${entryPoint.split('/').at(-1)}.api.md`);
      const report = reports.has(own) ? own : reportOf('solvency-kit.api.md');
      return { entryPoint, names, report, file: resolve(built.replace(/js$/, 'd.ts')) };
    });

  // A type that has since become generic is compared as a program of that release names it: with no arguments.
  const bareOf = (file) => file.replace(/\.d\.ts$/, '.bare.d.ts');
  const bare = entryPoints.map(({ file, names }) => [
    bareOf(file),
    names.map((name) => `export type ${name} = import('./index.js').${name};`).join('\n'),
  ]);
  const program = compile(
    entryPoints.map(({ file }) => file),
    new Map([...reports, ...bare]),
  );
  const checker = program.getTypeChecker();
  const lossesOf = comparison(program);
  function exportOf(file, name) {
    const symbol = checker.tryGetMemberInModuleExports(name, checker.getSymbolAtLocation(program.getSourceFile(file)));
    return symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  }
  function lossesOfName(name, report, file) {
    const [before, after] = [exportOf(report, name), exportOf(file, name)];
    const meaning = before.flags & SymbolFlags.Value ? SymbolFlags.Value : SymbolFlags.Type;
    if (!(after?.flags & meaning)) return [''];
    if (meaning === SymbolFlags.Value) return lossesOf(checker.getTypeOfSymbol(before), checker.getTypeOfSymbol(after));
    const now = before.declarations[0].typeParameters ? after : exportOf(bareOf(file), name);
    const [was, is] = [before, now].map(checker.getDeclaredTypeOfSymbol);
    return is.flags & TypeFlags.Any ? [' needs type arguments'] : lossesOf(was, is);
  }
  return entryPoints.flatMap(({ entryPoint, names, report, file }) =>
    names.flatMap((name) => lossesOfName(name, report, file).map((loss) => `${name}${loss}, of ${entryPoint}`)),
  );
}
