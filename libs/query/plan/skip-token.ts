import { createHash } from 'node:crypto';
import {
  formatExact,
  type Exact,
  ODataError,
  parseExact,
  type ScalarType,
  type Value,
} from '../../edm/index.js';

/** Where a page starts. */
export interface Bookmark {
  /** The rows that earlier pages held, which `$top` counts too. */
  readonly delivered: number;
  /** The sort values of the last of them. Without these, the page starts at an offset. */
  readonly after?: readonly Value[];
}

/** The order that a token belongs to. */
export interface TokenOrder {
  readonly types: readonly ScalarType[];
  /** Differs between orders whose tokens must not be mixed up. */
  readonly name: string;
}

/** Past this, a token falls back to an offset, since its link must stay a URL that servers take. */
const MAX_TOKEN_LENGTH = 1500;
const CHECK_LENGTH = 8;

/**
 * A token holds typed values and a checksum. The checksum is no secret: it finds damage and mix-ups, while a
 * token made by hand can say no more than a `$filter` on the sort keys.
 */
export function writeSkipToken({ delivered, after }: Bookmark, order: TokenOrder): string {
  const texts = after?.map((value, i) =>
    value === null ? null : textOf(value, order.types[i] as ScalarType),
  );
  const payload = Buffer.from(JSON.stringify([delivered, ...(texts ?? [])])).toString('base64url');
  // A computed value can have more digits than any that is read.
  const isReadable = texts?.every((text, i) => text === null || valueOf(text, order.types[i]) !== undefined);
  if (after && (payload.length > MAX_TOKEN_LENGTH || !isReadable))
    return writeSkipToken({ delivered }, order);
  return checksum(payload, order) + payload;
}

export function readSkipToken(token: string, order: TokenOrder): Bookmark {
  const payload = token.slice(CHECK_LENGTH);
  const [delivered, ...texts] =
    checksum(payload, order) === token.slice(0, CHECK_LENGTH) ? parseArray(payload) : [];
  const after = texts.map((text, i) => (text === null ? null : valueOf(text, order.types[i])));
  const isWhole = texts.length === 0 || texts.length === order.types.length;
  if (!Number.isSafeInteger(delivered) || Number(delivered) < 0 || !isWhole || after.includes(undefined)) {
    const message =
      '$skiptoken is not one that this service gave for this query. Follow the next link unchanged.';
    throw new ODataError('InvalidSkipToken', message, { source: '$skiptoken', position: 0 });
  }
  return { delivered: Number(delivered), after: texts.length === 0 ? undefined : (after as Value[]) };
}

function checksum(payload: string, { name, types }: TokenOrder): string {
  const signature = `${name} ${types.map(({ family }) => family).join()} ${payload}`;
  return createHash('sha256').update(signature).digest('base64url').slice(0, CHECK_LENGTH);
}

function parseArray(payload: string): unknown[] {
  try {
    const parsed: unknown = JSON.parse(Buffer.from(payload, 'base64url').toString());
    return Array.isArray(parsed) ? parsed : [];
  } catch {
    return [];
  }
}

// A computed integer can be beyond its type's range.
function textOf(value: NonNullable<Value>, type: ScalarType): string {
  return type.family === 'integer' ? formatExact(value as Exact) : type.format(value);
}

function valueOf(text: unknown, type: ScalarType | undefined): Value | undefined {
  if (typeof text !== 'string') return undefined;
  if (type?.family !== 'integer') return type?.parse(text);
  return /^-?\d+$/.test(text) ? parseExact(text) : undefined;
}
