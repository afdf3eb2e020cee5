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

const BYTE_ORDER_MARKS = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

/** A byte order mark beats `charset`, which beats UTF-8. Nothing is ever replaced by U+FFFD. */
export function decodeText(bytes: Uint8Array, contentType: string | undefined): string {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  const charset = marked?.[0] ?? charsetIn(contentType) ?? 'utf-8';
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

function charsetIn(contentType = ''): string | undefined {
  return splitList(contentType, ';')
    .map(splitPair)
    .find(([name]) => name.toLowerCase() === 'charset')?.[1];
}

function decoderFor(charset: string): InstanceType<typeof TextDecoder> {
  try {
    // The Encoding Standard takes ASCII for windows-1252, which would garble mislabelled UTF-8.
    return new TextDecoder(/^(?:us-)?ascii$/i.test(charset) ? 'utf-8' : charset, { fatal: true });
  } catch {
    throw new ODataError('UnsupportedMediaType', `The charset ${quote(charset)} is unknown. Send UTF-8.`);
  }
}
