import { maxHeaderSize } from 'node:http';
import { ODataError, quote } from '../../edm/index.js';
import { type BatchLimits, invalidBatch } from './batch.js';

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'MERGE', 'DELETE'];
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t -~\x80-\xff]*$/;

/** Wider than the ABNF's `request-id`, since MIME writers put theirs in angle brackets. */
const ID = /^[ -~]{1,256}$/;

/** What holds for a batch in either format. */
export class BatchRules {
  private readonly names = new Set<string>();

  constructor(private readonly limits: BatchLimits) {}

  countParts(count: number): void {
    this.count(count, 'maxBatchParts', 'The batch has', 'parts');
  }

  countInChangeSet(count: number): void {
    this.count(count, 'maxChangeSetRequests', 'A change set has', 'requests');
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  /** Ids and the names of groups share one space. */
  claim(name: string, place: string): void {
    if (!ID.test(name))
      throw invalidBatch(
        place,
        `has the id ${quote(name)}. Use up to 256 letters, digits and any of - . _ ~.`,
      );
    if (this.names.has(name))
      throw invalidBatch(place, `repeats ${quote(name)}. Give each request and group an id of its own.`);
    this.names.add(name);
  }

  private count(count: number, limit: keyof BatchLimits, whole: string, parts: string): void {
    const most = this.limits[limit];
    if (count <= most) return;
    throw new ODataError('LimitExceeded', `${whole} more than ${most} ${parts} (limits.${limit}). Split it.`);
  }
}

export function methodOf(given: string, place: string): string {
  const method = given.toUpperCase();
  if (METHODS.includes(method)) return method;
  throw invalidBatch(place, `has the method ${quote(given)}. Use one of ${METHODS.join(', ')}.`);
}

/** `bytes` has one character for each byte. A URL that is sent has no fragment, so `#` is part of a value. */
export function escapedUrl(bytes: string): string {
  return bytes.replace(
    /[^!$-[\]-~]/g,
    (one) => `%${one.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

/** Holds them to what the HTTP server would have let in. */
export function checkedHeaders(
  pairs: readonly (readonly [string, string])[],
  place: string,
): Map<string, string> {
  const headers = new Map<string, string>();
  let size = 0;
  for (const [name, value] of pairs) {
    size += name.length + value.length;
    if (size > maxHeaderSize) throw headersTooLarge(place);
    if (!HEADER_NAME.test(name) || !HEADER_VALUE.test(value))
      throw invalidBatch(place, `has the header ${quote(name)}, whose name or value HTTP cannot carry.`);
    const earlier = headers.get(name.toLowerCase());
    headers.set(
      name.toLowerCase(),
      earlier === undefined || earlier === value ? value : `${earlier}, ${value}`,
    );
  }
  return headers;
}

export function headersTooLarge(place: string): ODataError {
  return new ODataError(
    'LimitExceeded',
    `${place} of the batch has more than ${maxHeaderSize} bytes of headers.`,
  );
}
