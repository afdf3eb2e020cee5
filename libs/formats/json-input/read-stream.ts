import { Edm, quote, type StreamProperty, type StructuralProperty, type Value } from '../../edm/index.js';
import { isJsonType, mediaTypeIn } from '../http/content.js';
import { checkStream } from '../payloads/checks.js';
import type { Reading } from '../payloads/expected-body.js';
import { control } from './control.js';
import { type JsonObject, stringifyJson } from './json-value.js';
import { readScalar } from './read-scalar.js';

/** A stream sent inside its entity (JSON Format 9), as the values of the hidden properties that keep it. */
export function readStream(
  owner: JsonObject,
  stream: StreamProperty,
  place: string,
  reading: Reading,
): [StructuralProperty, Value][] {
  const kept = (bytes: Value, type: Value): [StructuralProperty, Value][] =>
    stream.contentType
      ? [
          [stream.bytes, bytes],
          [stream.contentType, type],
        ]
      : [[stream.bytes, bytes]];
  const json = owner.get(stream.name) ?? null;
  if (json === null) {
    if (!stream.nullable) reading.faults.add('Required', place, `${quote(place)} cannot be null.`);
    return kept(null, null);
  }
  const named = control(owner, 'mediaContentType', stream.name);
  const contentType = typeof named === 'string' ? named : stream.mediaType;
  const mediaType = mediaTypeIn(contentType);
  const isText = mediaType.startsWith('text/');
  const value = isJsonType(mediaType)
    ? stringifyJson(json)
    : readScalar(json, isText ? Edm.String : Edm.Binary, {}, place, reading);
  if (typeof value !== 'string') return [];
  const hex = isText || isJsonType(mediaType) ? Buffer.from(value).toString('hex') : value;
  return kept(hex, checkStream(stream, hex.length / 2, contentType));
}
