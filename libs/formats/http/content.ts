import { ODataError, quote } from '../../edm/index.js';
import { splitList, splitPair } from './header-lists.js';

/** A request's body, decompressed. */
export interface Content {
  readonly bytes: Uint8Array;
  readonly contentType: string | undefined;
}

/** In lower case and without parameters. */
export function mediaTypeIn(contentType: string | undefined): string {
  return (contentType?.split(';', 1)[0] ?? '').trim().toLowerCase();
}

/** `range` may be `image/*`, or the range of all types. */
export function isInRange(mediaType: string, range: string): boolean {
  const wanted = mediaTypeIn(range);
  if (wanted === '*/*') return true;
  return wanted.endsWith('/*') ? mediaType.startsWith(wanted.slice(0, -1)) : mediaType === wanted;
}

/** A type such as `application/vnd.acme.v2+json` may carry the API version. */
export function isJsonType(mediaType: string): boolean {
  return /^application\/(?:[^/]+\+)?json$/.test(mediaType);
}

export function isTextType(mediaType: string): boolean {
  return isJsonType(mediaType) || /^text\/|^application\/(?:[^/]+\+)?xml$/.test(mediaType);
}

const BYTE_ORDER_MARKS = [
  // No decoder has these two, but the error should name them.
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

/** What a byte order mark tells, or else the zeros of two narrow characters in UTF-16 (RFC 4627, section 3). */
export function evidentCharset(bytes: Uint8Array, named?: string): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked || !/^utf-16$/i.test(named ?? 'utf-16')) return marked?.[0];
  if (bytes[0] !== 0 && bytes[1] !== 0) return undefined;
  const zeros = Array.from(bytes.subarray(0, 4), (byte) => (byte === 0 ? '0' : 'x')).join('');
  return zeros === 'x0x0' ? 'utf-16le' : zeros === '0x0x' ? 'utf-16be' : undefined;
}

/** A byte order mark beats `charset`, which beats UTF-8. Nothing is ever replaced by U+FFFD. */
export function decodeText(bytes: Uint8Array, contentType: string | undefined): string {
  const named = charsetIn(contentType);
  const charset = evidentCharset(bytes, named) ?? named ?? 'utf-8';
  const decoder = decoderFor(charset);
  try {
    // Unless it streams, Node 20 reads windows-1252 as Latin-1, which has no euro sign.
    return decoder.encoding === 'windows-1252'
      ? decoder.decode(bytes, { stream: true })
      : decoder.decode(bytes);
  } catch {
    throw new ODataError(
      'InvalidSyntax',
      `The body is not valid ${charset.toUpperCase()}. Send UTF-8, or name the charset in Content-Type.`,
    );
  }
}

export function charsetIn(contentType = ''): string | undefined {
  if (!contentType.includes(';')) return undefined;
  return splitList(contentType, ';')
    .map(splitPair)
    .find(([name]) => name.toLowerCase() === 'charset')?.[1];
}

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

function decoderFor(charset: string): InstanceType<typeof TextDecoder> {
  // The Encoding Standard takes ASCII for windows-1252, which would garble mislabelled UTF-8.
  if (/^(?:utf-8|(?:us-)?ascii)$/i.test(charset)) return UTF_8;
  try {
    return new TextDecoder(charset, { fatal: true });
  } catch {
    throw new ODataError('UnsupportedMediaType', `The charset ${quote(charset)} is unknown. Send UTF-8.`);
  }
}
