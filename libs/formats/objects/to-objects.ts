import type { Property, Scalar, ScalarProperty, ScalarType, StructuredType } from '../../edm/index.js';
import {
  etagIn,
  idOf,
  type ItemShape,
  type ObjectShape,
  type PagedRows,
  pageOf,
  type Row,
  type Shape,
} from '../../query/index.js';
import { dynamicEntries } from '../dynamic-values.js';
import { appValue, jsonValue } from './app-values.js';
import { ORIGINS } from './origins.js';

/** How rows become objects. */
export interface ObjectStyle {
  nameOf(name: string, property: Property | undefined): string;
  valueOf(value: Scalar, type: ScalarType, property: Property | undefined): unknown;
  create(type: StructuredType | undefined): Record<string, unknown>;
}

/** For the answer of a plain controller: public names, and values that survive `JSON.stringify`. */
export const AS_JSON: ObjectStyle = { nameOf: (name) => name, valueOf: jsonValue, create: () => ({}) };

/** For the app's code: instances of its classes, with their own fields. No constructor runs. */
export const AS_INSTANCES: ObjectStyle = {
  nameOf: (name, property) => property?.field ?? name,
  valueOf: appValue,
  create: (type) =>
    Object.create(type ? (type.class.prototype as object) : Object.prototype) as Record<string, unknown>,
};

const PAGING = new WeakMap<object, Omit<PagedRows, 'rows'>>();

/** The count and next page of an array that `toObjects` made. */
export function pagingOf(items: object): Omit<PagedRows, 'rows'> | undefined {
  return PAGING.get(items);
}

export function toObjects(shape: Shape, read: PagedRows, style: ObjectStyle, property?: Property): unknown[] {
  const { rows, ...paging } = pageOf(shape, read);
  const items = rows.map((row) => toObject(shape.item, row, style, property));
  PAGING.set(items, paging);
  return items;
}

function toObject(shape: ItemShape, row: Row, style: ObjectStyle, property: Property | undefined): unknown {
  const valueAt = (source: number, type: ScalarType, owner: Property | undefined): unknown => {
    const value = row.values[source] ?? null;
    return value === null ? null : style.valueOf(value, type, owner);
  };
  if (shape.kind === 'value') return valueAt(shape.source, shape.type, property);
  if (shape.kind === 'object' && shape.isNull !== undefined && row.values[shape.isNull]) return null;

  const declared = shape.kind === 'object' ? shape.type : shape.set.type;
  const typeName =
    shape.kind === 'object' && shape.typeName !== undefined ? row.values[shape.typeName] : undefined;
  const object = style.create(
    declared?.derivedTypes.find(({ qualifiedName }) => qualifiedName === typeName) ?? declared,
  );
  // Defined, not assigned: a class may have setters, and an alias may be `__proto__`.
  const set = (name: string, value: unknown, enumerable = true): void => {
    Object.defineProperty(object, name, { value, enumerable, writable: true, configurable: true });
  };

  // A reference is its key, and the app needs the key whether it was selected or not.
  for (const { property: part, source } of (shape.kind === 'object' ? shape.identity : shape)?.key ?? []) {
    set(
      style.nameOf(part.name, part),
      valueAt(source, part.type, part),
      shape.kind === 'reference' || style === AS_INSTANCES,
    );
  }
  if (shape.kind === 'reference') return object;
  const dynamic = dynamicEntries(shape, row);
  if (style === AS_INSTANCES) {
    for (const [hidden, source] of hiddenValues(shape))
      set(hidden.field, valueAt(source, hidden.type, hidden), false);
    for (const { holder } of shape.dynamic ?? []) set(holder.field, Object.fromEntries(dynamic));
    if (shape.etag || shape.identity?.container)
      ORIGINS.set(object, {
        etag: etagIn(shape, row),
        container: shape.identity && idOf(shape.identity, row)?.container,
      });
  }
  for (const member of shape.members) {
    const { content, when } = member;
    if (when !== undefined && row.values[when] !== true) continue;
    const name = style.nameOf(member.name, member.property);
    if (content.kind !== 'nested') {
      set(name, toObject(content, row, style, member.property));
      continue;
    }
    const { nested } = content;
    const children = row.children[nested.child] ?? { rows: [] };
    if (children.count !== undefined) set(`${member.name}@odata.count`, children.count);
    if (nested.extent === 'count') continue;
    const items = toObjects(nested, children, style, member.property);
    set(name, nested.extent === 'single' ? (items[0] ?? null) : items);
  }
  if (style !== AS_INSTANCES) for (const [name, value] of dynamic) set(name, value);
  return object;
}

/** What a second run over the objects needs, and no member shows: the sources of ETags and of media types. */
function hiddenValues({ etag, streams = [] }: ObjectShape): [ScalarProperty, number][] {
  const forETag = (etag?.members ?? []).flatMap(({ property, content }): [ScalarProperty, number][] =>
    content.kind === 'value' && !property?.declaringType.properties.has(property.name)
      ? [[property as ScalarProperty, content.source]]
      : [],
  );
  const forStreams = streams.flatMap(({ stream, contentType }): [ScalarProperty, number][] =>
    stream.contentType && contentType !== undefined ? [[stream.contentType, contentType]] : [],
  );
  return [...forETag, ...forStreams];
}
