// Lets Node's own `require` load this repository's TypeScript.
const { readFileSync } = require('node:fs');
const Module = require('node:module');
const { join, sep } = require('node:path');
const swc = require('@swc/core');
const { quickened } = require('../../../scripts/quicken-spreads.mjs');

const ROOT = join(__dirname, '../../..');
const PACKAGE = /^nestjs-versioned-odata(?:\/(.+))?$/;
const DECORATOR = /@\w+\(/;

/** Tests, fixtures and samples, as against the libs. */
function isTestCode(path) {
  return path.startsWith(join(ROOT, `libs${sep}`))
    ? /\.(spec|fixture)\.ts$/.test(path)
    : path.endsWith('.ts');
}

/** The settings of Nest's SWC builder (`swc-defaults` in @nestjs/cli). */
function bySwc(source, filename) {
  return swc.transformSync(source, {
    filename,
    swcrc: false,
    sourceMaps: 'inline',
    inlineSourcesContent: false,
    module: { type: 'commonjs' },
    jsc: {
      target: 'es2021',
      parser: { syntax: 'typescript', decorators: true, dynamicImport: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
      keepClassNames: true,
    },
  }).code;
}

let compilerOptions;

function byTsc(source, fileName) {
  const ts = require('typescript');
  compilerOptions ??= ts.getParsedCommandLineOfConfigFile(
    join(ROOT, 'test/tsconfig.json'),
    { inlineSourceMap: true },
    { ...ts.sys, readDirectory: () => [] },
  ).options;
  return ts.transpileModule(source, { fileName, compilerOptions }).outputText;
}

// SWC is much the quicker, but the two record different types for decorators, and most apps are built by tsc.
const withDecorators = process.env.TEST_COMPILER === 'swc' ? bySwc : byTsc;

function compile(source, filename) {
  if (isTestCode(filename)) return (DECORATOR.test(source) ? withDecorators : bySwc)(source, filename);
  const code = bySwc(source, filename);
  // As the build does.
  return /\{\s*\.\.\./.test(source) ? quickened(code) : code;
}

const compiled = new Map();

require.extensions['.ts'] = (module, filename) => {
  const source = readFileSync(filename, 'utf8');
  if (compiled.get(filename)?.source !== source) {
    compiled.set(filename, { source, code: compile(source, filename) });
  }
  module._compile(compiled.get(filename).code, filename, 'commonjs');
  module.exports = withoutGetters(module.exports);
};

/** SWC exports through getters, which every call would go through. No export is ever reassigned, but within a cycle some have no value yet. */
function withoutGetters(exports) {
  try {
    const plain = { ...exports };
    return Object.values(plain).includes(undefined)
      ? exports
      : Object.defineProperty(plain, '__esModule', { value: true });
  } catch {
    return exports;
  }
}

const { TEST_NEST = '11' } = process.env;
if (!['11', '12'].includes(TEST_NEST)) throw new Error(`TEST_NEST is '${TEST_NEST}'. Set it to 11 or 12.`);
const nestHome = { paths: [join(ROOT, TEST_NEST === '12' ? 'test/nest-12' : '.')] };

const resolve = Module._resolveFilename;
Module._resolveFilename = function (name, parent, ...rest) {
  if (!parent?.filename?.endsWith('.ts')) return resolve.call(this, name, parent, ...rest);
  if (name.startsWith('@nestjs/')) return require.resolve(name, nestHome);
  return resolve.call(this, sourceOf(name), parent, ...rest);
};

function sourceOf(name) {
  if (name.startsWith('.')) return name.replace(/\.js$/, '.ts');
  const entryPoint = PACKAGE.exec(name);
  return entryPoint ? join(ROOT, `libs/entry-points/${entryPoint[1] ?? 'main'}.ts`) : name;
}

process.setSourceMapsEnabled(true);

module.exports = { isTestCode };
