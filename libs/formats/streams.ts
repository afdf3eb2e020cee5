import type { Stream, Value } from '../edm/index.js';

const TOKEN = String.raw`[\w!#$%&'*+.^|~-]+`;
const MEDIA_TYPE = new RegExp(String.raw`^${TOKEN}/${TOKEN}(?: *;[ -~]*)?$`);

/** The media type that is kept with a stream, unless that is none that a header could hold. */
export function mediaTypeOf(stream: Stream, kept: Value | undefined): string {
  return typeof kept === 'string' && MEDIA_TYPE.test(kept) ? kept : stream.mediaType;
}
