import { ODataError, type Place } from '../../edm/index.js';

/**
 * Bounds the height of the tree being built. Counting open brackets is not enough: in `1 add 1 add 1` the
 * parser loops, yet each operator pushes all that came before it one level down.
 */
export class Depth {
  private current = 0;
  /** The level of the deepest node in the innermost open chain. */
  private deepest = 0;

  constructor(
    private readonly limit: number,
    private readonly here: () => Place,
  ) {}

  /** Parses a child, one level down. */
  nest<T>(parse: () => T): T {
    this.reach(++this.current);
    const result = parse();
    this.current--;
    return result;
  }

  /** Parses a run of operators or steps, within which `wrap` and `link` may be called. */
  chain<T>(parse: () => T): T {
    const { current, deepest } = this;
    this.deepest = current;
    const result = parse();
    this.current = current;
    this.deepest = Math.max(deepest, this.deepest);
    return result;
  }

  /** The chain so far becomes the child of a new node. */
  wrap(): void {
    this.reach(this.deepest + 1);
  }

  /** A further step. Later stages may fold steps from either end, so both sides of it go down a level. */
  link(steps = 1): void {
    this.current += steps;
    this.reach(this.deepest + steps);
  }

  /** `ceiling` is what was hit, when that is not the limit itself. */
  exceeded(ceiling = `limits.maxSyntaxDepth (${this.limit})`): ODataError {
    const advice = 'Use fewer brackets, chained operators or path steps.';
    return ODataError.at(
      'LimitExceeded',
      this.here(),
      `The nesting is deeper than ${ceiling} allows`,
      advice,
    );
  }

  private reach(level: number): void {
    if (level > this.limit) throw this.exceeded();
    if (level > this.deepest) this.deepest = level;
  }
}
