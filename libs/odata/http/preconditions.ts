import type { IncomingHttpHeaders } from 'node:http';
import { type EntityType, ODataError } from '../../edm/index.js';
import { opaque } from '../../writes/index.js';

/** A tag is quoted (RFC 9110, section 8.8.3). One that is not is kept as it is, and so matches none of ours. */
const TAG = /(?:W\/)?"[^"]*"|[^\s,]+/g;

/** What `If-Match` and `If-None-Match` ask of a change. */
export class Preconditions {
  private readonly ifMatch: readonly string[] | undefined;
  private readonly ifNoneMatch: readonly string[] | undefined;

  /** `inBody` is the `@etag` of a 4.01 payload, which must match as well (Protocol 11.4.1.1). */
  constructor(
    headers: IncomingHttpHeaders,
    private readonly inBody?: string,
  ) {
    const tagsIn = (header: string | undefined): string[] | undefined =>
      header === undefined ? undefined : (header.match(TAG) ?? []).map(opaque);
    this.ifMatch = tagsIn(headers['if-match']);
    this.ifNoneMatch = tagsIn(headers['if-none-match']);
  }

  get isConditional(): boolean {
    return (this.ifMatch ?? this.ifNoneMatch ?? this.inBody) !== undefined;
  }

  /** Whether it asks more than that there be something to change. */
  get needsEntity(): boolean {
    return (
      this.ifNoneMatch !== undefined ||
      [this.ifMatch ?? [], this.inBody ?? []].flat().some((tag) => tag !== '*')
    );
  }

  /** For a read: throws 412, and says whether the client has what it would get. */
  isNotModified(etag: string | undefined, coversAnswer: boolean): boolean {
    const holds = (tag: string): boolean => tag === '*' || (etag !== undefined && tag === opaque(etag));
    if (this.ifMatch && !this.ifMatch.some(holds)) throw mismatch('If-Match', etag, true);
    return this.ifNoneMatch?.some((tag) => tag === '*' || (coversAnswer && holds(tag))) ?? false;
  }

  /** Throws 412 or 428. `etag` is that of what is addressed now, and `type` says whether a condition is required. */
  check(etag: string | undefined, exists: boolean, type?: EntityType): void {
    const holds = (tag: string): boolean =>
      exists && (tag === '*' || (etag !== undefined && tag === opaque(etag)));
    if (this.ifMatch && !this.ifMatch.some(holds)) throw mismatch('If-Match', etag, exists);
    if (this.ifNoneMatch?.some(holds)) {
      const cause = this.ifNoneMatch.includes('*') ? 'exists already' : 'still has that ETag';
      throw new ODataError('PreconditionFailed', `If-None-Match does not hold: the resource ${cause}.`);
    }
    if (etag !== undefined && this.inBody !== undefined && !holds(opaque(this.inBody)))
      throw mismatch("The body's ETag", etag, exists);
    if (exists && type?.etag?.required && !this.ifMatch) {
      const message = `A change to a ${type.name} needs If-Match. Send the ETag that a read gives, or *.`;
      throw new ODataError('PreconditionRequired', message);
    }
  }
}

function mismatch(what: string, etag: string | undefined, exists: boolean): ODataError {
  const changed = etag ? 'has changed. Read it again for its ETag' : 'has no ETag. Send * or no condition';
  return new ODataError(
    'PreconditionFailed',
    `${what} does not hold: the resource ${exists ? changed : 'does not exist'}.`,
  );
}
