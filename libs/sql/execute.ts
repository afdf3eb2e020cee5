import type { Fetched } from './reads/output.js';
import type { Context } from './scopes/context.js';
import type { Cancel } from './source.js';
import { resolveMarks, type Bindings } from './text/marks.js';
import { OUT_OF_TIME, tooLarge, tooSlow } from './text/refusals.js';

/** Runs one statement, and cancels it when it takes too long or nobody waits for it any more. */
export async function execute(
  marked: string,
  bindings: Bindings,
  { connection, dialect, timeout, limits: { onAbandoned, onStatement } }: Context,
): Promise<readonly Fetched[]> {
  const { sql, parameters } = resolveMarks(marked, dialect, bindings);
  let reason: Error | undefined;
  let timer: NodeJS.Timeout | undefined;
  let unwatch: (() => void) | undefined;

  function watch(cancel: Cancel): void {
    let isRunning = false;
    const stop = (why: Error): void => {
      if (reason) return;
      reason = why;
      if (isRunning) cancel();
    };
    unwatch = onAbandoned?.(() => {
      stop(tooLarge('the client has hung up'));
    });
    if (reason) throw reason;
    isRunning = true;
    if (timeout > 0)
      timer = setTimeout(() => {
        stop(tooSlow(timeout));
      }, timeout);
  }

  const start = onStatement ? performance.now() : 0;
  try {
    return await connection.execute(sql, parameters, watch);
  } catch (error) {
    if ((error as Partial<Error> | undefined)?.message?.endsWith(OUT_OF_TIME)) throw tooSlow(timeout);
    throw reason ?? dialect.explain(error ?? {}) ?? error;
  } finally {
    clearTimeout(timer);
    unwatch?.();
    onStatement?.(sql, parameters, performance.now() - start);
  }
}
