import { hash } from 'node:crypto';
import type { EntityType, StructuredType } from '../../edm/index.js';
import type { Answer } from '../plan/answer.js';
import type { ItemShape, ObjectShape } from '../plan/plan.js';
import type { Row } from '../plan/read.js';

/** The ETag of the entity in a row. Undefined if it has none. */
export function etagIn(shape: ItemShape, row: Row): string | undefined {
  if (shape.kind !== 'object' || !shape.etag) return undefined;
  if (row.etag !== undefined) return row.etag ?? undefined;
  const counted = shape.etag.counted.get(typeIn(shape.etag, row) as EntityType);
  if (!counted) return undefined;
  const members = shape.etag.members.filter(
    ({ property }) => property?.kind === 'structural' && counted.includes(property),
  );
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
function fieldsOf(members: ObjectShape['members'], row: Row): unknown[] {
  const fields: [string, unknown][] = [];
  for (const { name, content } of members) {
    const value =
      content.kind === 'nested'
        ? row.children[content.nested.child]?.rows.map((item) => printOf(content.nested.item, item))
        : printOf(content, row);
    if (value !== null && !(Array.isArray(value) && value.length === 0)) fields.push([name, value]);
  }
  return fields.sort(([a], [b]) => (a < b ? -1 : 1));
}

function printOf(shape: ItemShape, row: Row): unknown {
  if (shape.kind === 'object') {
    const actual = typeIn(shape, row);
    return [...(actual === shape.type ? [] : [actual?.class.name]), ...fieldsOf(shape.members, row)];
  }
  const value = shape.kind === 'value' ? (row.values[shape.source] ?? null) : null;
  return value === null || shape.kind !== 'value' ? null : shape.type.format(value);
}
