import { ODataError } from '../../edm/index.js';

/** One request of a batch. Nothing in it tells the format that it came in. */
export interface BatchRequest {
  readonly id: string | undefined;
  /** Upper case. */
  readonly method: string;
  /** As it was sent, with what a URL cannot hold escaped. */
  readonly url: string;
  /** By lower-case name. */
  readonly headers: ReadonlyMap<string, string>;
  readonly body: Buffer;
  /** Earlier requests and groups that must have succeeded. */
  readonly dependsOn: readonly string[];
  /** Whether it has an `if`. */
  readonly isConditional: boolean;
}

/** A change set or atomicity group, or one request that stands alone. */
export interface BatchItem {
  readonly isChangeSet: boolean;
  /** The name of an atomicity group. */
  readonly group: string | undefined;
  readonly requests: readonly BatchRequest[];
}

export interface BatchResponse {
  readonly status: number;
  readonly headers: readonly (readonly [name: string, value: string])[];
  readonly body: Buffer;
}

export interface Answered {
  readonly request: BatchRequest;
  readonly response: BatchResponse;
}

export interface ItemOutcome {
  readonly item: BatchItem;
  /** In the order of the requests. */
  readonly answers: readonly Answered[];
  /** What has made the item fail. It is about no one request if a change set was refused or could not commit. */
  readonly failure?: { readonly request: BatchRequest | undefined; readonly response: BatchResponse };
}

export interface BatchLimits {
  readonly maxBatchParts: number;
  readonly maxChangeSetRequests: number;
  readonly maxSyntaxDepth: number;
  readonly maxBodyObjects: number;
}

export function headerIn({ headers }: BatchResponse, name: string): string | undefined {
  return headers.find(([given]) => given.toLowerCase() === name)?.[1];
}

/** `place` is such as `Part 2` or `requests[1]`. */
export function invalidBatch(place: string, fault: string): ODataError {
  return new ODataError('InvalidBatch', `${place} of the batch ${fault}`);
}
