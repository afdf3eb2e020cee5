import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { startChromium } from '../support/chromium.mjs';

const SOURCES = join(import.meta.dirname, 'node_modules/@openui5/sap.ui.core/src');
const PAGE = `<!doctype html><meta charset="utf-8">
<script id="sap-ui-bootstrap" src="resources/sap-ui-core.js" data-sap-ui-async="true"></script>`;

/**
 * A page on the sample's origin with OpenUI5 started. `modules` names the globals to set, and the module of each.
 * `complaints()` takes the page's faults, and what UI5's OData code has logged as a warning or worse.
 */
export async function openUi5(test, origin, modules) {
  const { page, faults } = await (await startChromium(test))(`${origin}/odata`);
  await page.route(`${origin}/ui5/`, (route) => route.fulfill({ contentType: 'text/html', body: PAGE }));
  await page.route(`${origin}/ui5/resources/**`, (route) => {
    const path = join(SOURCES, new URL(route.request().url()).pathname.slice('/ui5/resources/'.length));
    return route.fulfill(existsSync(path) ? { path } : { status: 404 });
  });
  await page.goto(`${origin}/ui5/`);

  await page.evaluate(async (modules) => {
    const load = (name) =>
      new Promise((resolve, reject) => globalThis.sap.ui.require([name], resolve, reject));
    await (await load('sap/ui/core/Core')).ready();
    const Log = await load('sap/base/Log');
    Log.setLevel(Log.Level.WARNING);
    globalThis.logged = [];
    Log.addLogListener({
      onLogEntry: ({ component, message, details }) =>
        /odata/i.test(component + message) && globalThis.logged.push(`${message} ${details}`),
    });
    await Promise.all(
      Object.entries(modules).map(async ([name, path]) => (globalThis[name] = await load(path))),
    );
  }, modules);

  return {
    run: (script, argument) => page.evaluate(script, argument),
    complaints: async () => [
      ...faults.splice(0),
      ...(await page.evaluate(() => globalThis.logged.splice(0))),
    ],
  };
}
