import type { ScalarType, Value } from '../../edm/index.js';
import type {
  EntityId,
  Identity,
  ItemShape,
  NestedShape,
  PagedRows,
  Row,
  Rows,
  Shape,
} from '../../query/index.js';
import { ORIGINS } from './origins.js';
import { pagingOf } from './to-objects.js';

type Stored = Readonly<Record<string, unknown>>;

/** Rows for objects to which a handler has applied the query itself. Only the shape is taken from the plan. */
export function fromObjects(shape: Shape, items: readonly unknown[]): PagedRows {
  const rows = items.map((item): Row => {
    const origin = typeof item === 'object' && item !== null ? ORIGINS.get(item) : undefined;
    const row = { values: [], children: [], etag: origin?.etag ?? null };
    if (shape.item.kind === 'object')
      fillContainer(shape.item.identity?.container, origin?.container, row.values);
    fill(shape.item, item, row);
    return row;
  });
  return { ...pagingOf(items), rows };
}

function fillContainer(
  shape: Identity<number>['container'],
  known: EntityId['container'],
  values: Value[],
): void {
  if (!shape || !known) return;
  shape.id.key.forEach(({ source }, i) => (values[source] = known.id.key[i]?.value ?? null));
  fillContainer(shape.id.container, known.id.container, values);
}

function valueOf(stored: unknown, type: ScalarType): Value {
  if (stored === null || stored === undefined) return null;
  // An exact sum can be beyond its type's range.
  const value =
    type.fromJs(stored) ?? (typeof stored === 'bigint' && type.family === 'integer' ? stored : undefined);
  if (value === undefined)
    throw new TypeError(`The handler returned a ${typeof stored} that is no ${type.qualifiedName}.`);
  return value;
}

function fill(shape: ItemShape, item: unknown, row: { values: Value[]; children: Rows[] }): void {
  if (shape.kind === 'value') {
    row.values[shape.source] = valueOf(item, shape.type);
    return;
  }
  const object = (item ?? {}) as Stored;
  for (const { property, source } of (shape.kind === 'object' ? shape.identity : shape)?.key ?? []) {
    row.values[source] = valueOf(object[property.field], property.type);
  }
  if (shape.kind === 'reference') return;
  if (shape.isNull !== undefined) row.values[shape.isNull] = item === null || item === undefined;
  if (shape.type && shape.typeName !== undefined) {
    const actual = shape.type.derivedTypes.find((type) => type.class === object.constructor) ?? shape.type;
    row.values[shape.typeName] = actual.qualifiedName;
  }

  for (const { holder, source } of shape.dynamic ?? [])
    row.values[source] = valueOf(object[holder.field], holder.type);
  for (const { stream, contentType } of shape.streams ?? []) {
    const kept = stream.contentType;
    if (kept && contentType !== undefined) row.values[contentType] = valueOf(object[kept.field], kept.type);
  }

  const seen = new Set<string>();
  for (const { name, property, when, content } of shape.members) {
    const field = property?.field ?? name;
    if (when !== undefined) row.values[when] ||= field in object && !seen.has(name);
    seen.add(name);
    if (content.kind === 'nested')
      row.children[content.nested.child] = nestedRows(content.nested, object, field, name);
    else fill(content, object[field], row);
  }
}

function nestedRows(shape: NestedShape, owner: Stored, field: string, name: string): PagedRows {
  const stored = owner[field];
  const items = Array.isArray(stored)
    ? (stored as unknown[])
    : stored === null || stored === undefined
      ? []
      : [stored];
  const count = owner[`${name}@odata.count`];
  if (shape.extent === 'count') return { rows: [], count: typeof count === 'number' ? count : items.length };
  return { ...(typeof count === 'number' && { count }), ...fromObjects(shape, items) };
}
