// The package's surface as the compiler sees it: what the entry points export, and every declaration that this leads to.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import ts from 'typescript';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
export const ENTRY_POINTS = Object.keys(exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => ({ name: `solvency-kit${path.slice(1)}`, file: `src${path.slice(1)}/index.ts` }));

const settings = ts.parseJsonConfigFileContent(ts.readConfigFile('tsconfig.json', ts.sys.readFile).config, ts.sys, '.');
const program = ts.createProgram(
  ENTRY_POINTS.map(({ file }) => file),
  settings.options,
);
const checker = program.getTypeChecker();

const original = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const fileOf = (node) => relative('.', node.getSourceFile().fileName);
const NAMED_TYPE = ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Class | ts.SymbolFlags.Enum;

export function placeOf(node) {
  return `${fileOf(node)}:${node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}

/** Each exported symbol, with its name and the first entry point that has it. */
export const exported = new Map();
for (const { name, file } of ENTRY_POINTS) {
  for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
    if (!exported.has(original(symbol))) exported.set(original(symbol), { name: symbol.name, entryPoint: name });
  }
}

/** The named types and the fields that a user meets by following the exports' signatures. */
export const reachable = { types: new Set(), fields: new Set() };

function reach(symbol) {
  const declarations = (symbol.declarations ?? []).filter((node) => fileOf(node).startsWith('src/'));
  if (declarations.length === 0 || reachable.types.has(symbol)) return;
  if (symbol.flags & NAMED_TYPE) reachable.types.add(symbol);
  declarations.forEach(visit);
}

function visit(node) {
  const isHidden = ts.canHaveModifiers(node) && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;
  if (isHidden || ts.isBlock(node) || (node.name && ts.isPrivateIdentifier(node.name))) return;
  if (ts.isPropertySignature(node) || ts.isMethodSignature(node) || ts.isPropertyDeclaration(node)) {
    reachable.fields.add(node);
  }
  const name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isExpressionWithTypeArguments(node) && node.expression;
  const symbol = name && checker.getSymbolAtLocation(name);
  if (symbol && original(symbol).flags & NAMED_TYPE) reach(original(symbol));
  ts.forEachChild(node, (child) => void (child === node.initializer || visit(child)));
}

for (const symbol of exported.keys()) reach(symbol);

export const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));
export const hasComment = (node) => ts.getJSDocCommentsAndTags(node).length > 0;
export const isFunction = (symbol) =>
  Boolean(symbol.valueDeclaration) && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;

/** The code of each `@example`. */
export function examplesOf(symbol) {
  const texts = symbol.getJsDocTags(checker).flatMap(({ name, text }) => (name === 'example' ? [text] : []));
  return texts.flatMap((text) => ts.displayPartsToString(text).match(/```js\n(.*?)```/s)?.[1] ?? []);
}
