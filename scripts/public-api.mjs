// Reads what each entry point exports, and the types that those exports use, from the built declarations.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.entries(manifest.exports)
  .filter(([, files]) => files.import)
  .map(([path, files]) => [manifest.name + path.slice(1), resolve(files.import.replace(/\.js$/, '.d.ts'))]);

const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, strict: true, types: [] },
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true });

const original = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isOurs = (node) =>
  node.parent && ts.isSourceFile(node.parent) && resolve(node.parent.fileName).startsWith(resolve('dist'));
const statementsOf = (symbol) => (symbol.declarations ?? []).map(statementOf).filter(isOurs);

function usedBy(node, found = new Set()) {
  const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
  if (symbol && statementsOf(original(symbol)).length > 0) found.add(original(symbol));
  ts.forEachChild(node, (child) => void usedBy(child, found));
  return found;
}

/** Compilers differ in whether they spread a tuple of parameters, so that is undone. */
const SPREAD = /\((\w+)_0: (\w+), \.\.\.\1: \2\[\]\)/g;

function textOf(statement) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.parent)
    .replace(SPREAD, '(...$1: [$2, ...$2[]])')
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("\.[^"]*"\)\./g, '')
    .replace(/^ *(#private|private (?!constructor).*);\n/gm, '');
}

/** A union of texts that is worked out from a table is shown as it comes out, without the table. */
function textsOf(statement) {
  if (!ts.isTypeAliasDeclaration(statement) || statement.typeParameters) return undefined;
  const { types } = checker.getTypeAtLocation(statement.name);
  if (!types?.every((type) => type.isStringLiteral())) return undefined;
  return types.map(({ value }) => JSON.stringify(value)).sort();
}

/** The compiler writes out an alias that its file keeps to itself. It must name any other type. */
function needsName(statement) {
  if (ts.isTypeAliasDeclaration(statement))
    return Boolean(ts.getCombinedModifierFlags(statement) & ts.ModifierFlags.Export);
  return !ts.isVariableStatement(statement);
}

const described = new Map();

function describe(symbol) {
  if (described.has(symbol)) return described.get(symbol);
  const statements = statementsOf(symbol);
  const texts = textsOf(statements[0]);
  const item = {
    name: symbol.name,
    file: statements[0].parent.fileName,
    text: texts ? `type ${symbol.name} = ${texts.join(' | ')};` : statements.map(textOf).join('\n'),
    hasComment: symbol.getDocumentationComment(checker).length > 0,
    needsName: statements.some(needsName),
  };
  described.set(symbol, item);
  item.uses = (texts ? [] : statements)
    .flatMap((one) => [...usedBy(one)].filter((used) => used !== symbol))
    .map(describe);
  return item;
}

/** Each entry point's `name` and `exports`. An export has its `name`, whether it `isType` only, and its `item`. */
export const entryPoints = entries.map(([name, file]) => {
  const source = program.getSourceFile(file);
  if (!source) throw new Error(`There is no ${file}. Run 'npm run build:package' first.`);
  const module = checker.getSymbolAtLocation(source);
  const values = checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map((value) => value.name);
  const exports = checker.getExportsOfModule(module).map((symbol) => ({
    name: symbol.name,
    isType: !values.includes(symbol.name) || symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration),
    item: describe(original(symbol)),
  }));
  return { name, exports };
});

/** The items, and all that they use at any depth. */
export function reachedFrom(items) {
  const reached = new Set(items);
  for (const item of reached) for (const used of item.uses) reached.add(used);
  return reached;
}
