import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function executable() {
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));
  if (!found) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  return found;
}

/** A browser that ends with the test. It can resolve no name, so it reaches only the servers of the test. */
export async function startChromium(test) {
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'];
  const browser = await chromium.launch({ executablePath: executable(), args });
  test.after(() => browser.close());

  /** `faults` collects script errors, and requests to anywhere but the page's origin. */
  return async function open(url) {
    const page = await browser.newPage({ viewport: { width: 1360, height: 820 } });
    const faults = [];
    page.setDefaultTimeout(20_000);
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()),
    );
    page.on('request', (request) => {
      if (request.url().startsWith('http') && !request.url().startsWith(new URL(url).origin))
        faults.push(request.url());
    });
    await page.goto(url);
    return { page, faults };
  };
}
