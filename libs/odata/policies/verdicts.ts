import { didYouMean, type EntityType, type Property, quote } from '../../edm/index.js';
import { filter, parsedOf, type RowCondition } from '../../query/index.js';
import type { AppliedPolicy } from './policy.explorer.js';

// What a policy's methods return, checked. A fault is the app's, so the request fails with 500 and tells nothing.

/** None for all entities. */
export function conditionsOf(
  given: unknown,
  { name, type }: AppliedPolicy,
  method: 'rows' | 'canWrite',
): RowCondition[] {
  if (given === true || (given === undefined && method === 'rows')) return [];
  const predicate = parsedOf(given === false ? filter`false` : given);
  if (!predicate) throw new TypeError(`${name}.${method}() must return filter\`…\`, true or false.`);
  return [{ type, predicate, whose: `${name}.${method}()` }];
}

/** A field that this version lacks has no property, and needs none. */
export function propertiesNamed(
  given: unknown,
  { name, type }: AppliedPolicy,
  method: 'hiddenProperties' | 'readOnlyProperties',
): Property[] {
  if (!Array.isArray(given)) throw new TypeError(`${name}.${method}() must return a list of class fields.`);
  const family = [type, ...type.derivedTypes];
  return given.flatMap((field: string) => {
    if (!family.some(({ fields }) => fields.has(field))) {
      const advice = didYouMean(field, type.fields) ?? '';
      throw new TypeError(
        `${name}.${method}() names ${quote(field)}, which is no property of ${type.class.name}. ${advice}`,
      );
    }
    if (!type.key.some((part) => part.field === field))
      return family.flatMap((member) => membersIn(member, field));
    if (method === 'readOnlyProperties') return [];
    throw new TypeError(
      `${name}.${method}() names the key ${quote(field)}, which is in the URL of every entity.`,
    );
  });
}

function membersIn({ properties, streams, media, dynamic, etag }: EntityType, field: string): Property[] {
  const isNamed = (one: Property | undefined): one is Property => one?.field === field;
  // A stream is read and written with its media type, so what holds for that holds for the stream.
  const ofStreams = [...streams.values(), ...(media ? [media] : [])]
    .filter(({ bytes, contentType }) => [bytes, contentType].some(isNamed))
    .map(({ bytes }) => bytes);
  return [...[...properties.values(), dynamic, ...(etag?.properties ?? [])].filter(isNamed), ...ofStreams];
}
