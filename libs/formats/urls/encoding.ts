import type { EntityId } from '../../query/index.js';

const LONE_SURROGATE = /\p{Surrogate}/gu;

/** Escapes all but what OData's own syntax is made of, so that a URL stays readable. */
export function encodePart(text: string): string {
  return encodeURIComponent(text.replace(LONE_SURROGATE, '\ufffd')).replace(
    /%(24|2C|3A|40)/g,
    decodeURIComponent,
  );
}

/** `(1)` or `(OrderID=1,ProductID=2)`. */
export function keyPredicate(key: EntityId['key']): string {
  const parts = key.map(({ property, value }) => {
    const literal = encodePart(property.type.literal(value));
    return key.length === 1 ? literal : `${encodePart(property.name)}=${literal}`;
  });
  return `(${parts.join(',')})`;
}

/** An entity's canonical URL, relative to the service root. */
export function canonicalPath({ set, key }: EntityId): string {
  return encodePart(set.name) + keyPredicate(key);
}

/** For a path whose slashes are separators. */
export function encodePath(path: string): string {
  return path.split('/').map(encodePart).join('/');
}
