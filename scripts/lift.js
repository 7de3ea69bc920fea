// Makes the traced copy of a `*.formula.ts` file, in which operators are calls into src/formula/operators.ts.
// Whatever that copy could not express is an error here, with its line. docs/reference/formulas.md describes the subset.
import ts from 'typescript';

const { SyntaxKind: Kind, factory } = ts;

const BINARY = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '<': 'less',
  '<=': 'lessOrEqual',
  '>': 'greater',
  '>=': 'greaterOrEqual',
  '===': 'equal',
  '!==': 'unequal',
};
const LAZY = { '&&': 'and', '||': 'or' };
const UNARY = { [Kind.MinusToken]: 'negate', [Kind.ExclamationToken]: 'not' };
const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/='];
const MATH = { min: 2, max: 2, abs: 1, sqrt: 1 };
const INTRINSICS = /\/(intrinsics|bits)\.js$/;
const FORMULAS = /\.formula\.js$/;
const CONSTANT = /^[A-Z][A-Z\d_]*$/;

/** Syntax that is the same in both copies. */
const UNCHANGED = new Set(
  `SourceFile FunctionDeclaration Parameter Block VariableStatement VariableDeclarationList VariableDeclaration
   ExpressionStatement ForOfStatement Identifier NumericLiteral StringLiteral TrueKeyword FalseKeyword ExportKeyword
   PropertyAccessExpression ParenthesizedExpression ObjectLiteralExpression PropertyAssignment SpreadAssignment
   ShorthandPropertyAssignment ArrayLiteralExpression ObjectBindingPattern BindingElement EndOfFileToken`
    .split(/\s+/)
    .map((name) => Kind[name]),
);

function enclosing(node, test) {
  for (let parent = node.parent; parent; parent = parent.parent) if (test(parent)) return parent;
}

/** Whether an expression is made only of literals, lengths, named constants and the counters of loops. */
function isKnown(node) {
  if (ts.isParenthesizedExpression(node)) return isKnown(node.expression);
  if (ts.isBinaryExpression(node)) return isKnown(node.left) && isKnown(node.right);
  if (ts.isPropertyAccessExpression(node)) return node.name.text === 'length';
  if (!ts.isIdentifier(node)) return ts.isNumericLiteral(node);
  const counts = (loop) => ts.isForStatement(loop) && loop.initializer?.declarations?.[0].name.text === node.text;
  return CONSTANT.test(node.text) || Boolean(enclosing(node, counts));
}

function isCountingLoop({ initializer, condition, incrementor }) {
  const start = initializer?.declarations?.length === 1 && initializer.declarations[0].initializer;
  return (
    start &&
    isKnown(start) &&
    condition &&
    isKnown(condition) &&
    incrementor &&
    ts.isPostfixUnaryExpression(incrementor)
  );
}

const isRarely = (node) => ts.isCallExpression(node) && node.expression.getText() === 'rarely';

/** Why a node is outside the subset, if it is. */
function faultOf(node) {
  if (ts.isBinaryExpression(node)) {
    const operator = node.operatorToken.getText();
    if (!ASSIGNMENTS.includes(operator)) return !(BINARY[operator] ?? LAZY[operator]) && `the operator ${operator}`;
    if (!ts.isExpressionStatement(node.parent)) return 'an assignment inside an expression';
    return ts.isObjectLiteralExpression(node.left) || ts.isArrayLiteralExpression(node.left)
      ? 'an assignment to a pattern'
      : false;
  }
  if (ts.isPrefixUnaryExpression(node)) return !UNARY[node.operator] && `the operator in ${node.getText()}`;
  if (ts.isPostfixUnaryExpression(node))
    return node.parent.incrementor !== node && '++ or -- outside the head of a loop';
  if (ts.isCallExpression(node)) {
    if (isRarely(node)) {
      return (
        (node.parent.expression !== node || !ts.isIfStatement(node.parent) || node.parent.elseStatement) &&
        'rarely() anywhere but as the condition of an if with no else'
      );
    }
    const name = node.expression.getText();
    if (ts.isIdentifier(node.expression) && !enclosing(node, ts.isFunctionDeclaration))
      return `a call of ${name} outside a function`;
    const isMath = name.startsWith('Math.') && MATH[name.slice(5)] === node.arguments.length;
    return !(isMath || ts.isIdentifier(node.expression)) && `${name} with ${node.arguments.length} arguments`;
  }
  if (ts.isForStatement(node)) return !isCountingLoop(node) && 'a loop whose bounds could differ between paths';
  if (ts.isElementAccessExpression(node))
    return !isKnown(node.argumentExpression) && 'an index that could differ between paths';
  if (ts.isReturnStatement(node))
    return !ts.isFunctionDeclaration(node.parent.parent) && 'a return inside an if or a loop';
  if (ts.isFunctionDeclaration(node) && !ts.isSourceFile(node.parent)) return 'a function inside another';
  // The arms of an if become functions, out of which a var would not reach.
  if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) return 'var';
  if (
    ts.isVariableStatement(node) &&
    ts.isSourceFile(node.parent) &&
    !(node.declarationList.flags & ts.NodeFlags.Const)
  ) {
    return 'a variable outside a function';
  }
  return !(UNCHANGED.has(node.kind) || ts.isIfStatement(node) || ts.isConditionalExpression(node)) && Kind[node.kind];
}

function check(file) {
  const fail = (node, fault) => {
    const { line } = file.getLineAndCharacterOfPosition(node.getStart());
    throw new SyntaxError(`${file.fileName}:${line + 1}: a formula cannot hold ${fault}`);
  };
  const callable = new Set(file.statements.filter(ts.isFunctionDeclaration).map(({ name }) => name.text));
  const visit = (node) => {
    if (ts.isTypeNode(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return;
    if (ts.isImportDeclaration(node)) {
      const from = node.moduleSpecifier.text;
      if (node.importClause?.isTypeOnly) return;
      if (!(INTRINSICS.test(from) || FORMULAS.test(from))) fail(node, `an import of ${from}`);
      const names = node.importClause?.namedBindings?.elements;
      if (!names || node.importClause.name || names.some(({ propertyName }) => propertyName))
        fail(node, 'an import that is not a list of unchanged names');
      for (const { name } of names) callable.add(name.text);
      return;
    }
    if (node.parent?.operatorToken === node || node.kind === Kind.QuestionToken || node.kind === Kind.ColonToken)
      return;
    const callee = ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text;
    const fault = callee && !callable.has(callee) ? `a call of ${callee}, which is not a formula` : faultOf(node);
    if (fault) fail(node, fault);
    ts.forEachChild(node, visit);
  };
  visit(file);
}

const operator = (name, ...operands) =>
  factory.createCallExpression(factory.createIdentifier(`$.${name}`), undefined, operands);
const lazy = (body) => factory.createArrowFunction(undefined, undefined, [], undefined, undefined, body);
const lazyBlock = (statement) => lazy(ts.isBlock(statement) ? statement : factory.createBlock([statement]));

function rewrite(original, node) {
  if (ts.isBinaryExpression(node)) {
    const sign = original.operatorToken.getText();
    if (BINARY[sign]) return operator(BINARY[sign], node.left, node.right);
    if (LAZY[sign]) return operator(LAZY[sign], node.left, lazy(node.right));
    const value = sign === '=' ? node.right : operator(BINARY[sign[0]], node.left, node.right);
    return factory.createAssignment(node.left, operator('assign', value, lazy(node.left)));
  }
  if (ts.isPrefixUnaryExpression(node)) return operator(UNARY[node.operator], node.operand);
  if (ts.isConditionalExpression(node))
    return operator('select', node.condition, lazy(node.whenTrue), lazy(node.whenFalse));
  if (ts.isIfStatement(node)) {
    const arms = [node.thenStatement, node.elseStatement].filter(Boolean).map(lazyBlock);
    return factory.createExpressionStatement(operator('branch', node.expression, ...arms));
  }
  if (ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression))
    return operator(node.expression.name.text, ...node.arguments);
  return node;
}

/** A formula file's functions and constants as JavaScript on the operators `$`, with no imports or exports. */
export function liftSource(source, fileName) {
  check(ts.createSourceFile(fileName, source, ts.ScriptTarget.Latest, true));
  const lift = (context) => (file) => {
    const visit = (node) => {
      if (ts.isImportDeclaration(node) || node.kind === Kind.ExportKeyword) return undefined;
      // Indices and the heads of loops are known, and constants are worked out before anything is traced.
      const isFixed = ts.isVariableDeclarationList(node) && ts.isSourceFile(node.parent.parent);
      if (isFixed || ts.isTypeNode(node) || node.parent?.argumentExpression === node) return node;
      if (node.parent && ts.isForStatement(node.parent) && node.parent.statement !== node) return node;
      return rewrite(node, ts.visitEachChild(node, visit, context));
    };
    return ts.visitNode(file, visit);
  };
  const compilerOptions = { target: 'es2022', module: 'preserve', removeComments: true };
  const { outputText } = ts.transpileModule(source, { compilerOptions, transformers: { before: [lift] } });
  return outputText.replace(/^export \{\};$/m, '');
}

/**
 * The module beside a formula file. It exports each function as it was written, now known to the compiler, and its
 * traced copy under the same name with a `$` after it.
 */
export function liftModule(source, fileName, operatorsPath) {
  const body = liftSource(source, fileName);
  const { statements } = ts.createSourceFile(fileName, source, ts.ScriptTarget.Latest, true);
  const imports = statements
    .filter((node) => ts.isImportDeclaration(node) && !node.importClause.isTypeOnly)
    .flatMap(({ importClause, moduleSpecifier: { text: from } }) =>
      importClause.namedBindings.elements
        .filter(({ isTypeOnly }) => !isTypeOnly)
        .map(({ name: { text: name } }) => {
          if (INTRINSICS.test(from)) return `import { ${name} } from '${operatorsPath}';`;
          if (CONSTANT.test(name)) return `import { ${name} } from '${from}';`;
          return `import { ${name}$ as ${name} } from '${from.replace(/js$/, 'generated.js')}';`;
        }),
    );
  const exports = statements
    .filter((node) => ts.isFunctionDeclaration(node) && node.modifiers?.some(({ kind }) => kind === Kind.ExportKeyword))
    .map(
      ({ name: { text: name } }) =>
        `const $${name} = /* @__PURE__ */ $.formula(plain.${name}, ${name});\nexport { $${name} as ${name}, ${name} as ${name}$ };`,
    );
  const plain = `./${fileName.split(/[\\/]/).at(-1).replace(/ts$/, 'js')}`;
  return [
    '// @ts-nocheck',
    `import * as $ from '${operatorsPath}';`,
    `import * as plain from '${plain}';`,
    ...imports,
    body,
    ...exports,
  ].join('\n');
}
