import { ODataError } from '../../edm/index.js';
import type { Read } from './read.js';

/** Bounds the rows of one response. Limits for each level cannot, since expansions multiply them. */
export class RowBudget {
  private unspent: number;
  private readonly free = new WeakSet<Read>();

  constructor(private readonly limit: number) {
    this.unspent = limit;
  }

  get left(): number {
    return Math.max(this.unspent, 0);
  }

  /** For a collection whose paging the app has turned off. What is nested in it still counts. */
  exempt(read: Read): void {
    this.free.add(read);
  }

  /** How many rows a read must fetch to show that it has too many. Undefined if they do not count. */
  capOf(read: Read): number | undefined {
    return this.counts(read) ? this.left + 1 : undefined;
  }

  spend(read: Read, rows: number): void {
    if (!this.counts(read) || (this.unspent -= rows) >= 0) return;
    throw new ODataError(
      'LimitExceeded',
      `The response would have more than ${this.limit} rows in all, past limits.maxResponseRows. ` +
        'Expand less, or ask for smaller pages with $top or Prefer: odata.maxpagesize.',
    );
  }

  /** The items of a collection property are a part of their row. */
  private counts(read: Read): boolean {
    const { origin } = read.range;
    return !this.free.has(read) && (origin.kind !== 'property' || origin.property.kind === 'navigation');
  }
}
