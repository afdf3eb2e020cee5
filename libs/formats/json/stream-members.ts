import { Edm, isOfType } from '../../edm/index.js';
import { type ObjectShape, type ProjectedStream, type Row, typeIn } from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { mediaTypeOf } from '../streams.js';
import { encodePart } from '../urls/encoding.js';
import { editUrl, member, type WriteMembers } from './control-information.js';

/** The control information of a stream (JSON Format 4.5.12), and its bytes if they are expanded (section 9). */
export function streamMembers(
  shape: ObjectShape,
  { name = '', stream, contentType, isNamed, bytes }: ProjectedStream<number>,
  { metadata }: Format,
  root: string,
): WriteMembers {
  const hasLinks = metadata === 'full' || (metadata === 'minimal' && isNamed && bytes === undefined);
  const hasType = bytes !== undefined || hasLinks || (metadata === 'minimal' && name === '');
  const links = (row: Row): string => {
    const edit = editUrl(shape, root, row);
    if (edit === undefined) return '';
    const url = `${edit}/${encodePart(name || '$value')}`;
    return member(`${name}@odata.mediaEditLink`, url) + member(`${name}@odata.mediaReadLink`, url);
  };
  return (row) => {
    const actual = typeIn(shape, row);
    if (!hasType || !actual || !isOfType(actual, stream.bytes.declaringType)) return '';
    const mediaType = mediaTypeOf(stream, contentType === undefined ? undefined : row.values[contentType]);
    const control = (hasLinks ? links(row) : '') + member(`${name}@odata.mediaContentType`, mediaType);
    if (bytes === undefined) return control;
    const value = row.values[bytes] ?? null;
    const text = value === null ? 'null' : inline(Edm.Binary.toJs(value) as Buffer, mediaType);
    return `${value === null ? '' : control},${JSON.stringify(name || '$value')}:${text}`;
  };
}

/** JSON as itself, text as a string, and anything else in base64url. */
function inline(bytes: Buffer, mediaType: string): string {
  if (/^text\//i.test(mediaType)) return JSON.stringify(bytes.toString());
  if (!/^application\/(?:[^;]+\+)?json *(?:;|$)/i.test(mediaType)) return `"${bytes.toString('base64url')}"`;
  const text = bytes.toString();
  try {
    // Only what is one whole JSON value may be pasted into the answer.
    JSON.parse(text);
    return text.trim();
  } catch {
    return JSON.stringify(text);
  }
}
