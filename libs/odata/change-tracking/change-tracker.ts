import type { DataContext } from '../../bridges/index.js';

/** An app's log of changes to one entity set. It tells only which entities changed: the library reads them. */
export interface ChangeTracker<T = object> {
  /** Where the log ends now, such as its latest sequence number. */
  position(context: DataContext): string | Promise<string>;
  /**
   * All that has changed after a position, in any order. `undefined` if the log cannot tell, because it does not
   * reach back so far or never gave that position.
   */
  changesSince(
    position: string,
    context: DataContext,
  ): Changes<T> | undefined | Promise<Changes<T> | undefined>;
}

/** Each entry needs only the fields of the key. */
export interface Changes<T = object> {
  /** Created or updated. Those that the set's handler does not give the caller are left out of the answer. */
  readonly changed?: Iterable<Partial<T>>;
  /** The caller is told these keys. Give the fields that a policy's row rule reads too, and it is tested on them. */
  readonly deleted?: Iterable<Partial<T>>;
}
