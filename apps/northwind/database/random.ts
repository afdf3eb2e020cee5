/** A seeded source of chance (a linear congruential generator), so that every start gives the same rows. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d);
    this.state = Math.imul(this.state ^ (this.state >>> 13), 0x297a2d39);
  }

  /** From 0 up to, but without, 1. */
  next(): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return this.state / 2 ** 32;
  }

  between(least: number, most: number): number {
    return least + Math.floor(this.next() * (most - least + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)] as T;
  }

  orNull<T>(share: number, value: T): T | null {
    return this.next() < share ? null : value;
  }

  /** Mostly small, now and then large. */
  money(most: number): number {
    return Math.round((1 + this.next() ** 3 * most) * 100) / 100;
  }
}
