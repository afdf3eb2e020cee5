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
      return family.flatMap(everyMemberOf).filter((one) => one.field === field);
    if (method === 'readOnlyProperties') return [];
    throw new TypeError(
      `${name}.${method}() names the key ${quote(field)}, which is in the URL of every entity.`,
    );
  });
}

function everyMemberOf({ properties, streams, media, dynamic, etag }: EntityType): Property[] {
  const unpublished = [...[...streams.values(), media].map((stream) => stream?.bytes), dynamic];
  return [...properties.values(), ...unpublished.flatMap((one) => one ?? []), ...(etag?.properties ?? [])];
}
