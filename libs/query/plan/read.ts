import type { Value } from '../../edm/index.js';
import type { Expression, Range, SortKey } from '../tree/expression.js';
import type { Step } from '../tree/step.js';

/** The plan that an engine runs. Its members apply in the order in which they stand here. */
export interface Read {
  readonly range: Range;
  readonly steps: readonly Step[];
  /** Whether to count the rows at this point. */
  readonly count: boolean;
  /** Whether the order that the source has of its own comes before `order`. Never set with `after`. */
  readonly sourceOrder: boolean;
  readonly order: readonly SortKey[];
  /** Keeps the rows that sort strictly after these values, one for each sort key. */
  readonly after?: readonly Value[];
  readonly skip: number;
  /** 0 reads no rows, which leaves only the count. */
  readonly limit?: number;
  /** Scalars. There may be none. */
  readonly columns: readonly Expression[];
  /**
   * Each is read for every row, with its own order, limit and count. Its range starts from a property, and
   * its expressions may use the variables of any read around it.
   */
  readonly children: readonly Read[];
}

export interface Rows {
  readonly rows: readonly Row[];
  readonly count?: number;
}

export interface Row {
  /** One for each of the read's columns. */
  readonly values: readonly Value[];
  /** One for each of the read's children. */
  readonly children: readonly Rows[];
  /** In a row made from an object that may lack what its ETag comes from: that ETag, or null if it is not known. */
  readonly etag?: string | null;
  /**
   * The row as a database has written it. It then has no children, and only the values that it shows.
   * Each character is one byte of UTF-8: buffers lie outside V8's heap, and many of them bring on full collections.
   */
  readonly json?: string;
}

/** Whether the rows are those of the range, or some of them. */
export function onlyPicks({ steps }: Pick<Read, 'steps'>): boolean {
  return steps.every(({ kind }) => kind === 'filter');
}
