const PATIENCE_SECONDS = 30;

/** Those who wait for SQLite's connection, in the order in which they came. */
export class WaitingLine {
  private readonly waiting = new Set<() => void>();

  /** `tryEnter` must take what it needs in the same step in which it finds it free. */
  until(tryEnter: () => boolean): Promise<void> | undefined {
    if (tryEnter()) return undefined;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.waiting.delete(attempt);
        reject(
          new Error(
            `SQLite's one connection has been in another transaction for ${PATIENCE_SECONDS} seconds. ` +
              "If the app has begun that one around this request, pass it on through the service's 'transaction'.",
          ),
        );
      }, PATIENCE_SECONDS * 1000);
      const attempt = (): void => {
        if (!tryEnter()) return;
        clearTimeout(timer);
        this.waiting.delete(attempt);
        resolve();
      };
      this.waiting.add(attempt);
    });
  }

  advance(): void {
    for (const attempt of this.waiting) attempt();
  }
}
