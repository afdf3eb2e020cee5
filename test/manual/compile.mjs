// Type-checks examples against the built package, and supplies the names that they leave out.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const PACKAGES = join(HERE, 'packages.ts');
const SHOP = join(HERE, 'shop.ts');

/** Gives a function from examples to their faults, each as `page:line: message`. */
export function compilerFor(compilerOptions) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(compilerOptions, HERE);
  if (errors.length > 0) throw new Error(messageOf(errors[0]));
  const host = ts.createCompilerHost(options);
  const { getSourceFile, fileExists, readFile } = host;
  const parsed = new Map();
  let virtual = new Map();
  host.directoryExists = undefined;
  host.fileExists = (file) => virtual.has(file) || fileExists(file);
  host.readFile = (file) => virtual.get(file)?.text ?? readFile(file);
  host.getSourceFile = (file, ...rest) => {
    if (virtual.has(file) || !parsed.has(file)) parsed.set(file, getSourceFile(file, ...rest));
    return parsed.get(file);
  };

  const supplies = ts.createProgram([PACKAGES, SHOP], options, host);
  const packages = exportsOf(supplies, PACKAGES);
  const shop = exportsOf(supplies, SHOP);

  return (examples) => {
    virtual = new Map(
      examples.map(({ page, file, text }) => [
        join(HERE, file),
        { page, text: `${text}\n${importsFor(text, packages, shop)}\nexport {};` },
      ]),
    );
    const program = ts.createProgram([PACKAGES, SHOP, ...virtual.keys()], options, host);
    return ts.getPreEmitDiagnostics(program).map((fault) => {
      if (!fault.file) return messageOf(fault);
      const { fileName } = fault.file;
      const { line } = fault.file.getLineAndCharacterOfPosition(fault.start);
      return `${virtual.get(fileName)?.page ?? fileName}:${line + 1}: ${messageOf(fault)}`;
    });
  };
}

function messageOf({ messageText }) {
  return ts.flattenDiagnosticMessageText(messageText, '\n');
}

/** The statement that imports each name of a file. */
function exportsOf(program, file) {
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const from = JSON.stringify(file.replace(/\.ts$/, '.js'));
  return new Map(
    symbols.map((symbol) => {
      const { flags } = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const kind = flags & ts.SymbolFlags.Value ? '' : 'type ';
      return [symbol.name, `import ${kind}{ ${symbol.name} } from ${from};`];
    }),
  );
}

function importsFor(text, packages, shop) {
  const { statements } = ts.createSourceFile('example.ts', text, ts.ScriptTarget.Latest);
  const declared = new Set(statements.flatMap(namesDeclaredBy));
  // An example that shows imports will be copied whole, so it must show them all.
  const showsImports = statements.some(ts.isImportDeclaration);
  return [...new Set(text.match(/[\w$]+/g))]
    .filter((word) => !declared.has(word))
    .flatMap((word) => shop.get(word) ?? (showsImports ? [] : (packages.get(word) ?? [])))
    .join('\n');
}

function namesDeclaredBy(statement) {
  const declarations = statement.declarationList?.declarations ??
    statement.importClause?.namedBindings?.elements ?? [statement.importClause ?? statement];
  return declarations.flatMap(({ name }) => name?.text ?? []);
}
