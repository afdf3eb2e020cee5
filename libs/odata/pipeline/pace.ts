import { setImmediate } from 'node:timers/promises';

const LONGEST_STRETCH_MS = 50;

/** In memory and on SQLite no step waits for I/O, so a request of many steps would keep all others from being served. */
export class Pace {
  private since = performance.now();

  /** Lets other requests run, if this one has had its share. */
  async giveWay(): Promise<void> {
    if (performance.now() - this.since < LONGEST_STRETCH_MS) return;
    await setImmediate();
    this.since = performance.now();
  }
}
