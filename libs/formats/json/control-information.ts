import { Edm, type EdmType, type Value } from '../../edm/index.js';
import {
  etagIn,
  type Identity,
  idOf,
  type NestedShape,
  type ObjectShape,
  type ProjectedMember,
  type Row,
  typeIn,
} from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { canonicalPath, encodePart } from '../urls/encoding.js';
import type { LinkBase } from '../urls/links.js';

export type Member = ProjectedMember<number, NestedShape>;

/** Gives members of a JSON object, each after a comma. */
export type WriteMembers = (row: Row) => string;

export const member = (name: string, value: string | null): string =>
  `,${JSON.stringify(name)}:${JSON.stringify(value)}`;

function urlOf(identity: Identity<number>, root: string, row: Row): string | null {
  const id = idOf(identity, row);
  return id ? `${root}/${canonicalPath(id)}` : null;
}

export function idMember(identity: Identity<number>, root: string): WriteMembers {
  return (row) => member('@odata.id', urlOf(identity, root, row));
}

/** What the metadata level asks for at the start of an object (JSON Format 3.1). */
export function controlInformation(
  shape: ObjectShape,
  implied: EdmType | undefined,
  { metadata }: Format,
  { root, writesIds }: LinkBase,
): WriteMembers[] {
  const { type, typeName, identity, members } = shape;
  if (metadata === 'none' || !type) return [];
  const parts: WriteMembers[] = [];
  if (metadata === 'full' || typeName !== undefined || type !== implied) {
    parts.push((row) => {
      const actual = actualName(shape, row);
      const isImplied = metadata === 'minimal' && actual === implied?.qualifiedName;
      return actual === undefined || isImplied ? '' : member('@odata.type', `#${actual}`);
    });
  }
  const showsKey = identity?.key.every(({ property }) => members.some((each) => each.property === property));
  if (identity && (metadata === 'full' || writesIds || !showsKey)) parts.push(idMember(identity, root));
  if (shape.etag) parts.push((row) => etagMember(shape, row));
  if (metadata === 'full') parts.push((row) => linksOf(shape, root, row));
  return parts;
}

function etagMember(shape: ObjectShape, row: Row): string {
  const etag = actualName(shape, row) && etagIn(shape, row);
  return etag ? member('@odata.etag', etag) : '';
}

/** Undefined in a row that `$apply` has made, among others that are entities. */
function actualName({ type, typeName, identity }: ObjectShape, row: Row): string | undefined {
  if (identity && !idOf(identity, row)) return undefined;
  const name = typeName === undefined ? type?.qualifiedName : row.values[typeName];
  return typeof name === 'string' ? name : undefined;
}

/** It casts to the actual type, and an entity's other links go on from it (JSON Format 4.5.9 and 4.5.11). */
export function editUrl(shape: ObjectShape, root: string, row: Row): string | undefined {
  const { identity } = shape;
  const id = identity && urlOf(identity, root, row);
  if (!id) return undefined;
  const actual = typeIn(shape, row);
  return !actual || actual === identity.set.type ? id : `${id}/${encodePart(actual.qualifiedName)}`;
}

function linksOf(shape: ObjectShape, root: string, row: Row): string {
  const [edit, actual] = [editUrl(shape, root, row), typeIn(shape, row)];
  if (edit === undefined || !actual) return '';
  const links = shape.links
    .filter((property) => actual.properties.get(property.name) === property)
    .map((property) => {
      const url = `${edit}/${encodePart(property.name)}`;
      return (
        member(`${property.name}@odata.associationLink`, `${url}/$ref`) +
        member(`${property.name}@odata.navigationLink`, url)
      );
    });
  return member('@odata.editLink', edit) + links.join('');
}

/** A property's type, where neither `$metadata` nor the JSON value tells it (JSON Format 4.5.3). */
export function typeAnnotation(
  { name, property, content }: Member,
  { metadata }: Format,
): (value: Value) => string {
  const isKnown =
    metadata === 'none' || (metadata === 'minimal' && property) || property?.kind === 'navigation';
  const type =
    content.kind === 'value' ? content.type : content.kind === 'nested' ? content.nested.type : undefined;
  if (isKnown || !type) return () => '';
  const short = type.qualifiedName.replace(/^Edm\./, '');
  const text = member(
    `${name}@odata.type`,
    content.kind === 'nested' ? `#Collection(${short})` : `#${short}`,
  );
  if (content.kind === 'nested') return () => text;
  if (type === Edm.String || type === Edm.Boolean) return () => '';
  // INF and NaN travel as strings.
  return type === Edm.Double ? (value) => (value === null || Number.isFinite(value) ? '' : text) : () => text;
}
