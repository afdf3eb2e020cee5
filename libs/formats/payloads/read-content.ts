import { fromOldText, ODataError, quote, type Scalar } from '../../edm/index.js';
import { decodeText, isInRange, isJsonType, mediaTypeIn, type Content } from '../http/content.js';
import type { Json } from '../json-input/json-value.js';
import { parseJson } from '../json-input/parse-json.js';
import { readJsonBody } from '../json-input/read-json-body.js';
import { modernize, type FindProperty } from '../old-protocols/modernize.js';
import { readXml } from '../old-protocols/parse-xml.js';
import { xmlAsVerbose } from '../old-protocols/read-xml.js';
import { brokenFacet, checkStream, describeValues } from './checks.js';
import type { ExpectedBody, Reading } from './expected-body.js';
import type { RequestBody } from './payload.js';

type Expected<Kind> = ExpectedBody & { kind: Kind };

/** Reads a body against the model. What is wrong with single properties is left in `reading.faults`. */
export function readContent(content: Content, expected: ExpectedBody, reading: Reading): RequestBody {
  if (expected.kind === 'media') return readMedia(content, expected);
  if (expected.kind === 'raw') return { kind: 'value', value: readRaw(content, expected, reading) };

  if (reading.model.protocol === 'v4')
    return readJsonBody(jsonIn(content, expected, reading, 'application/json'), expected, reading);
  if (expected.kind === 'delta')
    throw new ODataError(
      'MethodNotAllowed',
      'Before OData 4, a collection of entities takes no PATCH or MERGE.',
    );
  const isXml = /^(?:application|text)\/(?:.+\+)?xml$/.test(mediaTypeIn(content.contentType));
  const isEmpty = content.bytes.length === 0;
  if (isXml && isEmpty && expected.kind !== 'parameters')
    throw new ODataError('InvalidSyntax', 'The body is empty. Send an XML document.');
  const find: FindProperty = (type, name) => {
    const property = type?.properties.get(name);
    return property && reading.screen?.hides(property) ? undefined : property;
  };
  const sent =
    isXml && !isEmpty
      ? xmlAsVerbose(readXml(content, reading), expected, find)
      : jsonIn(content, expected, reading, 'application/json, application/atom+xml or application/xml');
  return readJsonBody(modernize(sent, expected, find), expected, reading);
}

function jsonIn(
  { bytes, contentType }: Content,
  { kind }: ExpectedBody,
  reading: Reading,
  wanted: string,
): Json {
  const isOptional = kind === 'parameters';
  if (!isJsonType(mediaTypeIn(contentType)) && !(isOptional && bytes.length === 0))
    throw unsupported(contentType, wanted);
  const text = decodeText(bytes, contentType);
  if (text.trim() !== '') return parseJson(text, reading.maxDepth, { maxObjects: reading.maxObjects });
  if (isOptional) return null;
  throw new ODataError('InvalidSyntax', 'The body is empty. Send a JSON object.');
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
  { faults, model }: Reading,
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
    const given = type.family === 'string' ? text : text.trim();
    value = type.parse(model.protocol === 'v4' ? given : fromOldText(type, given));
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
