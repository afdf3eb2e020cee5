import { ODataError, quote, type Scalar } from '../../edm/index.js';
import { type Content, decodeText, isInRange, isJsonType, mediaTypeIn } from '../http/content.js';
import { parseJson } from '../json-input/parse-json.js';
import { readJsonBody } from '../json-input/read-json-body.js';
import { brokenFacet, checkStream, describeValues } from './checks.js';
import type { ExpectedBody, Reading } from './expected-body.js';
import type { RequestBody } from './payload.js';

type Expected<Kind> = ExpectedBody & { kind: Kind };

/** Reads a body against the model. What is wrong with single properties is left in `reading.faults`. */
export function readContent(content: Content, expected: ExpectedBody, reading: Reading): RequestBody {
  if (expected.kind === 'media') return readMedia(content, expected);
  if (expected.kind === 'raw') return { kind: 'value', value: readRaw(content, expected, reading) };

  const { bytes, contentType } = content;
  const isOptional = expected.kind === 'parameters';
  if (!isJsonType(mediaTypeIn(contentType)) && !(isOptional && bytes.length === 0))
    throw unsupported(contentType, 'application/json');
  const text = decodeText(bytes, contentType);
  const isEmpty = text.trim() === '';
  if (isEmpty && !isOptional) throw new ODataError('InvalidSyntax', 'The body is empty. Send a JSON object.');
  return readJsonBody(
    isEmpty ? null : parseJson(text, reading.maxDepth, { maxObjects: reading.maxObjects }),
    expected,
    reading,
  );
}

function readMedia({ bytes, contentType }: Content, { stream, isNew }: Expected<'media'>): RequestBody {
  // A client that posts JSON to a set means the entity's properties, and they would be stored as a file.
  const isJson = mediaTypeIn(contentType) === 'application/json';
  if (isNew && isJson && !(stream.accepts ?? [stream.mediaType]).includes('application/json'))
    throw unsupported(
      contentType,
      'the stream itself with its own media type, and PATCH the properties later',
    );
  return { kind: 'media', bytes, contentType: checkStream(stream, bytes.length, contentType) };
}

/** Protocol 11.4.9.1. */
function readRaw(
  { bytes, contentType }: Content,
  { name, use }: Expected<'raw'>,
  { faults }: Reading,
): Scalar {
  const { type, mediaType = 'text/plain' } = use;
  let value: Scalar | undefined;
  if (type.family === 'binary') {
    value = type.fromJs(bytes);
  } else {
    const sent = mediaTypeIn(contentType);
    if (sent !== '' && sent !== 'text/plain' && !isInRange(sent, mediaType))
      throw unsupported(contentType, mediaType);
    const text = decodeText(bytes, contentType);
    value = type.parse(type.family === 'string' ? text : text.trim());
  }
  const wanted = value === undefined ? describeValues(type) : brokenFacet(value, type, use);
  if (value !== undefined && wanted === undefined) return value;
  faults.add(
    value === undefined ? 'TypeMismatch' : 'OutOfRange',
    name,
    `${quote(name)} takes ${wanted ?? ''}.`,
  );
  throw faults.toError();
}

function unsupported(contentType: string | undefined, wanted: string): ODataError {
  const sent = contentType ? quote(contentType) : 'missing';
  return new ODataError('UnsupportedMediaType', `Content-Type is ${sent}. Send ${wanted}.`);
}
