import { ODataError, quote } from '../../edm/index.js';
import type { RowBudget } from '../../query/index.js';
import { type HttpResponse, rawRequestOf } from '../../versioning/index.js';
import type { Transaction } from './transaction.js';

/** A change set that runs in a transaction. */
export interface ChangeSet {
  readonly transaction: Transaction;
  /** Whether a write that the transaction would not undo is refused. */
  readonly mustBeAtomic: boolean;
}

/** What a part knows of the batch that it is in. */
export interface EnclosingBatch {
  readonly changeSet: ChangeSet | undefined;
  /** The part's own id, if it is in a change set. */
  readonly contentId: string | undefined;
  /** Makes a URL of a reference such as `$1`, and gives any other text back. */
  readonly entityId?: (text: string) => string;
  readonly rowBudget: RowBudget;
  /** The batch's own. */
  readonly response: HttpResponse;
  /** Throws if an earlier part has used another database. */
  stayWith(database: object): void;
}

const ENCLOSING = Symbol.for('odata:enclosing-batch');

export function enclose(request: object, batch: EnclosingBatch): void {
  (request as { [ENCLOSING]?: EnclosingBatch })[ENCLOSING] = batch;
}

export function enclosingBatchOf(request: object): EnclosingBatch | undefined {
  return (rawRequestOf(request) as { [ENCLOSING]?: EnclosingBatch })[ENCLOSING];
}

export function notAtomic(method: string, url: string): ODataError {
  const cause = `The change set is refused, since ${method} ${quote(url)} could not be rolled back with the rest.`;
  return new ODataError('ChangeSetNotAtomic', `${cause} Send that request outside the change set.`);
}
