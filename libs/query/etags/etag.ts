import { hash } from 'node:crypto';
import { memoized, type EntityType, type StructuredType } from '../../edm/index.js';
import type { Answer } from '../plan/answer.js';
import type { ItemShape, ObjectShape } from '../plan/plan.js';
import type { Row } from '../plan/read.js';

type Members = ObjectShape['members'];

const byName = (members: Members): Members => members.toSorted((a, b) => (a.name < b.name ? -1 : 1));

const countedMembersOf = memoized(({ counted, members }: NonNullable<ObjectShape['etag']>) => {
  const among = (properties: readonly unknown[]): Members =>
    byName(members.filter(({ property }) => properties.includes(property)));
  return new Map(Array.from(counted, ([type, properties]) => [type, among(properties)]));
});

/** The ETag of the entity in a row. Undefined if it has none. */
export function etagIn(shape: ItemShape, row: Row): string | undefined {
  if (shape.kind !== 'object' || !shape.etag) return undefined;
  if (row.etag !== undefined) return row.etag ?? undefined;
  const members = countedMembersOf(shape.etag).get(typeIn(shape.etag, row) as EntityType);
  if (!members) return undefined;

  const digest = hash('sha256', JSON.stringify(fieldsOf(members, row)), 'base64url').slice(0, 22);
  // Kendo UI takes any `--` in the answer to a batch for the end of a part.
  return `W/"${digest.replaceAll('-', '.')}"`;
}

/** The ETag of the one entity that an answer holds. */
export function etagOfAnswer({ shape, rows }: Answer): string | undefined {
  const [row] = rows.rows;
  return row && shape.extent === 'single' ? etagIn(shape.item, row) : undefined;
}

/** The actual type of the object in a row. */
export function typeIn({ type, typeName }: ObjectShape, { values }: Row): StructuredType | undefined {
  if (typeName === undefined) return type;
  return type?.derivedTypes.find(({ qualifiedName }) => qualifiedName === values[typeName]) ?? type;
}

/** By name and without nulls, so that the type through which an entity is read makes no difference. */
function fieldsOf(members: Members, row: Row): unknown[] {
  const fields: [string, unknown][] = [];
  for (const { name, content } of members) {
    const value =
      content.kind === 'nested'
        ? row.children[content.nested.child]?.rows.map((item) => printOf(content.nested.item, item))
        : printOf(content, row);
    if (value !== null && !(Array.isArray(value) && value.length === 0)) fields.push([name, value]);
  }
  return fields;
}

function printOf(shape: ItemShape, row: Row): unknown {
  if (shape.kind === 'object') {
    const actual = typeIn(shape, row);
    return [...(actual === shape.type ? [] : [actual?.class.name]), ...fieldsOf(byName(shape.members), row)];
  }
  const value = shape.kind === 'value' ? (row.values[shape.source] ?? null) : null;
  return value === null || shape.kind !== 'value' ? null : shape.type.format(value);
}
