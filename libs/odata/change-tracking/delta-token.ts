import { createHash } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { type EntitySet, ODataError } from '../../edm/index.js';

/** All that a delta link knows, since the server keeps nothing between requests. */
export interface DeltaToken {
  /** The tracker's position that changes are wanted from. */
  readonly since: string;
  /** The options of the defining query, as a query string. */
  readonly query: string;
  /** On a later page of changes: the position at the first one, and the id of the last entity sent. */
  readonly page?: { readonly until: string; readonly after: string };
}

const CHECK_LENGTH = 8;
const MAX_CONTENT = 1024 * 1024;

/** The checksum is no secret. A token made by hand gains nothing: its query is validated as any other is. */
export function writeDeltaToken({ since, query, page }: DeltaToken, set: EntitySet): string {
  const content = JSON.stringify([since, query, ...(page ? [page.until, page.after] : [])]);
  const payload = deflateRawSync(content).toString('base64url');
  return checksum(payload, set) + payload;
}

export function readDeltaToken(token: string, set: EntitySet): DeltaToken {
  const payload = token.slice(CHECK_LENGTH);
  const [since, query, until, after] =
    checksum(payload, set) === token.slice(0, CHECK_LENGTH) ? textsIn(payload) : [];
  if (since === undefined || query === undefined) {
    const message = `The token is not one that this service gave for ${set.name}. Follow the link unchanged.`;
    throw new ODataError('InvalidDeltaToken', message, { source: '$deltatoken', position: 0 });
  }
  return { since, query, page: until === undefined || after === undefined ? undefined : { until, after } };
}

function checksum(payload: string, { name }: EntitySet): string {
  return createHash('sha256').update(`${name} ${payload}`).digest('base64url').slice(0, CHECK_LENGTH);
}

function textsIn(payload: string): string[] {
  try {
    const content = inflateRawSync(Buffer.from(payload, 'base64url'), { maxOutputLength: MAX_CONTENT });
    const parsed: unknown = JSON.parse(content.toString());
    return Array.isArray(parsed) && parsed.every((item) => typeof item === 'string') ? parsed : [];
  } catch {
    return [];
  }
}
