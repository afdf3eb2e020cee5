import {
  type EntitySet,
  type EntityType,
  type Exact,
  type Facets,
  formatExact,
  isOfType,
  ODataError,
  quote,
  type Scalar,
  type ScalarType,
  type Stream,
} from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';
import { isInRange, mediaTypeIn } from '../http/content.js';
import type { BodyFaults } from './body-faults.js';
import type { Reading } from './expected-body.js';

// What holds for a value whatever the format that it came in.

/** What a value must be instead, if it breaks a facet. Fractions of a second are left for the store to round. */
export function brokenFacet(value: Scalar, type: ScalarType, facets: Facets): string | undefined {
  const { maxLength = Infinity, precision = Infinity, scale } = facets;
  if (type.family === 'string' && isLonger(value as string, maxLength))
    return `at most ${maxLength} characters`;
  if (type.family === 'binary' && (value as string).length / 2 > maxLength)
    return `at most ${maxLength} bytes`;
  if (type.family !== 'decimal') return undefined;
  const [whole = '', fraction = ''] = formatExact(value as Exact)
    .replace(/^-?0?/, '')
    .split('.');
  if (scale === undefined)
    return whole.length + fraction.length > precision ? `at most ${precision} digits` : undefined;
  if (fraction.length > scale) return `at most ${scale} decimal places`;
  return whole.length > precision - scale
    ? `at most ${precision - scale} digits before the point`
    : undefined;
}

/** Whether a value keeps to its facets. If not, the fault is noted. */
export function checkFacets(
  value: Scalar,
  type: ScalarType,
  facets: Facets,
  place: string,
  faults: BodyFaults,
): boolean {
  const limit = brokenFacet(value, type, facets);
  if (limit !== undefined) faults.add('OutOfRange', place, `${quote(place)} takes ${limit}.`);
  return limit === undefined;
}

/** In code points, as databases count. */
function isLonger(text: string, most: number): boolean {
  return text.length > most && (text.length > 2 * most || Array.from(text).length > most);
}

const EXAMPLES: Partial<Record<ScalarType['family'], string>> = {
  string: 'a string',
  boolean: 'true or false',
  decimal: 'a number, such as 1234.5',
  float: 'a number within its range, such as 1234.5',
  date: 'a date, such as 2024-01-31',
  dateTimeOffset: 'a date and time with a zone, such as 2024-01-31T09:30:00Z',
  timeOfDay: 'a time, such as 09:30:00',
  duration: 'a duration, such as P1DT2H30M',
  guid: 'a GUID, such as 01234567-89ab-cdef-0123-456789abcdef',
  binary: 'base64url text',
  json: 'a GeoJSON object of that shape and coordinate system',
};

/** What to send for a type. */
export function describeValues(type: ScalarType): string {
  if (type.kind === 'enum') {
    const names = type.members.slice(0, 20).map(({ name }) => name);
    const more = type.members.length > names.length ? ', …' : '';
    return `${type.isFlags ? 'any' : 'one'} of ${names.join(', ')}${more}`;
  }
  return type.range ? `a whole number from ${type.range.join(' to ')}` : (EXAMPLES[type.family] ?? 'a value');
}

/** Where entities are expected: of a type, and in a set if the model tells which. */
export interface EntitySlot {
  readonly type: EntityType;
  readonly set: EntitySet | undefined;
}

/** The entity that a URL names, if it can be one of those expected. */
export function readId(
  url: unknown,
  slot: EntitySlot,
  place: string,
  reading: Reading,
): EntityId | undefined {
  const source = place ? quote(place) : 'The body';
  try {
    if (typeof url !== 'string')
      throw new ODataError('InvalidBody', `${source} must name an entity by its URL, in a string.`);
    const id = reading.idOf(url, source);
    const fits = slot.set
      ? id.set === slot.set
      : isOfType(id.set.type, slot.type) || isOfType(slot.type, id.set.type);
    if (fits) return id;
    const wanted = slot.set ? `in ${slot.set.name}` : `of the type ${slot.type.qualifiedName}`;
    throw new ODataError('InvalidBody', `${source} holds ${quote(url)}, but needs an entity ${wanted}.`);
  } catch (error) {
    // A reference to a failed part of a batch is no fault of this body.
    if (!(error instanceof ODataError) || error.code === 'FailedDependency') throw error;
    reading.faults.add('InvalidEntityId', place, error.message);
    return undefined;
  }
}

// RFC 9110, section 8.3.1. It is sent back as a header, so it may hold nothing that a header cannot.
const CONTENT_TYPE = /^[\w!#$%&'+.^`|~-]+\/[\w!#$%&'+.^`|~-]+[ \t]*(?:;[ \t!-~]*)?$/;

/** The media type to keep with a stream's bytes. */
export function checkStream(stream: Stream, size: number, contentType = stream.mediaType): string {
  const { accepts, bytes, contentType: holder } = stream;
  const isSound = CONTENT_TYPE.test(contentType) && contentType.length <= (holder?.maxLength ?? Infinity);
  if (!isSound || accepts?.some((range) => isInRange(mediaTypeIn(contentType), range)) === false) {
    const wanted = accepts?.join(' or ') ?? 'a media type such as image/png';
    throw new ODataError(
      'UnsupportedMediaType',
      `The stream cannot be ${quote(contentType)}. Send ${wanted}.`,
    );
  }
  if (size > (bytes.maxLength ?? Infinity))
    throw new ODataError('PayloadTooLarge', `The stream may have at most ${bytes.maxLength ?? 0} bytes.`);
  return contentType;
}
