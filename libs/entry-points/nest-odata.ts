#!/usr/bin/env node
import { run } from '../cli/index.js';

/** The app's providers may hold timers or connections, so the process is ended once all is written. */
function finish(stream: NodeJS.WriteStream, text: string, exitCode: number): void {
  stream.write(text, () => process.exit(exitCode));
}

run(process.argv.slice(2)).then(
  ({ text, exitCode }) => finish(process.stdout, text, exitCode),
  (error: unknown) =>
    finish(process.stderr, `${(error instanceof Error ? error.message : String(error)).trimEnd()}\n`, 2),
);
