import type { ODataError } from '../../edm/index.js';
import type { Located, StepSyntax } from './expression.js';

/**
 * What stands between two slashes of a resource path. Any text can be a key there (`People/O'Neil`), so
 * a segment that is not well-formed keeps its error for the binder, which knows whether a key may follow.
 */
export interface SegmentSyntax extends Located {
  /** Percent-decoded. */
  readonly text: string;
  /** `Orders(1)` is a name step and an arguments step. */
  readonly steps: readonly StepSyntax[] | ODataError;
  /** The percent-encoding is faulty: `text` is as it was sent, and the segment is not even a key. */
  readonly isUndecodable?: true;
}
