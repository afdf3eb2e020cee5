import { isOfType, oldLiteral, type EntitySet, type StructuredType } from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Escapes all but what OData's own syntax is made of, so that a URL stays readable. */
export function encodePart(text: string): string {
  if (/^[\w.-]*$/.test(text)) return text;
  return encodeURIComponent(text.replace(LONE_SURROGATE, '\ufffd')).replace(
    /%(24|2C|3A|40)/g,
    decodeURIComponent,
  );
}

/** `(1)` or `(OrderID=1,ProductID=2)`. Given the entity's `set`, an alternate key is always named. */
export function keyPredicate(key: EntityId['key'], set?: EntitySet): string {
  const type = set?.type;
  const parts = key.map(({ property, value }) => {
    const literal = encodePart(
      set?.hasOldKeys ? oldLiteral(property.type, value) : property.type.literal(value),
    );
    const isBare = key.length === 1 && (!type || (type.key.length === 1 && type.key[0] === property));
    return isBare ? literal : `${encodePart(property.name)}=${literal}`;
  });
  return `(${parts.join(',')})`;
}

/** What follows a collection's URL in that of one of its entities. */
export function keyPart({ set, key }: EntityId): string {
  if (!set.keysAsSegments || key.some(({ property }) => !set.type.key.includes(property)))
    return keyPredicate(key, set);
  return key
    .map(({ property: { type }, value }) => {
      const text = type.format(value);
      // Quotes keep a string from being read as a keyword, a name of the model or a step up the path.
      const isPlain = type.family !== 'string' || /^[\w-]+$/.test(text);
      return `/${encodePart(isPlain ? text : type.literal(value))}`;
    })
    .join('');
}

/** An entity's canonical URL, relative to the service root (URL Conventions 4.3.1 and 4.3.2). */
export function canonicalPath(id: EntityId): string {
  const { set, key, container } = id;
  const place = container ? containedPath(container) : encodePath(set.name);
  return key.length > 0 ? place + keyPart(id) : place;
}

/** The URL of a containment navigation property, with a cast before each property of a derived type. */
export function containedPath({ id, path }: NonNullable<EntityId['container']>): string {
  const steps = path.flatMap(({ name, declaringType }, i) => {
    const owner = (path[i - 1]?.type ?? id.set.type) as StructuredType;
    return isOfType(owner, declaringType) ? [name] : [declaringType.qualifiedName, name];
  });
  return [canonicalPath(id), ...steps.map(encodePart)].join('/');
}

/** For a path whose slashes are separators. */
export function encodePath(path: string): string {
  return path.includes('/') ? path.split('/').map(encodePart).join('/') : encodePart(path);
}
