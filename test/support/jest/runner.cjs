// Runs jest's usual framework outside its sandbox. There, each file would load Nest, TypeORM and the libs anew,
// and run them cold, with every global behind a proxy. Here a worker loads them once, as an app does.
const { AsyncLocalStorage } = require('node:async_hooks');
const { findSourceMap } = require('node:module');
const { setFlagsFromString } = require('node:v8');
const runCircus = require('jest-circus/runner').default;
require('reflect-metadata');
const { isTestCode } = require('./typescript.cjs');

// Tests run much code briefly, so inlining costs more than it gains, and no core is free for it.
setFlagsFromString('--no-turbo-inlining');

// Each load of the framework makes new stores, and on Node 20 every promise pays for each that is still enabled.
const stores = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  stores.add(this);
  return run.apply(this, args);
};

/** Jest's own knows only the source maps of the sandbox, and it drops the nameless frames of Node's. */
function prepareStackTrace(error, frames) {
  const lines = frames.map((frame) => {
    const [line, column] = [frame.getLineNumber(), frame.getColumnNumber()];
    const origin = findSourceMap(frame.getFileName() ?? '')?.findOrigin(line, column);
    const place = `:${origin?.lineNumber ?? line}:${origin?.columnNumber ?? column}`;
    return `\n    at ${String(frame).replace(`:${line}:${column}`, place)}`;
  });
  return Error.prototype.toString.call(error) + lines.join('');
}

/** Fixtures and samples hold state, so each test file has its own. TypeORM keeps a list of their entities. */
function forgetTestCode() {
  for (const path of Object.keys(require.cache)) if (isTestCode(path)) delete require.cache[path];
  module.children = [];
  delete globalThis.typeormMetadataArgsStorage;
}

module.exports = async (globalConfig, config, environment, runtime, testPath, sendMessage) => {
  const { moduleMocker } = environment;
  const variables = { ...process.env };
  Error.prepareStackTrace = prepareStackTrace;
  // Jest asks for 100, and each `expect` makes an error.
  Error.stackTraceLimit = 12;
  globalThis.jest = Object.fromEntries(
    ['fn', 'spyOn', 'restoreAllMocks'].map((name) => [name, moduleMocker[name].bind(moduleMocker)]),
  );
  const outside = Object.assign(Object.create(runtime), {
    requireModule: require,
    requireInternalModule(framework) {
      // Loading it afresh resets the list of tests.
      delete globalThis[Symbol.for('EVENT_HANDLERS')];
      delete require.cache[framework];
      return require(framework);
    },
    unstable_shouldLoadAsEsm: () => false,
  });
  try {
    return await runCircus(globalConfig, config, { global: globalThis }, outside, testPath, sendMessage);
  } finally {
    moduleMocker.restoreAllMocks();
    for (const name of Object.keys(process.env)) if (!(name in variables)) delete process.env[name];
    Object.assign(process.env, variables);
    forgetTestCode();
    for (const store of stores) store.disable();
    stores.clear();
  }
};
