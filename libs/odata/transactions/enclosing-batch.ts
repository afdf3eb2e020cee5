import type { Transaction } from './transaction.js';

/** What a part knows of the batch that it is in. */
export interface EnclosingBatch {
  /** That of the part's change set. */
  readonly transaction: Transaction | undefined;
  /** Throws if an earlier part has used another database. */
  stayWith(database: object): void;
}

const ENCLOSING = Symbol.for('odata:enclosing-batch');

export function enclose(request: object, batch: EnclosingBatch): void {
  (request as { [ENCLOSING]?: EnclosingBatch })[ENCLOSING] = batch;
}

export function enclosingBatchOf(request: object): EnclosingBatch | undefined {
  return (request as { [ENCLOSING]?: EnclosingBatch })[ENCLOSING];
}
