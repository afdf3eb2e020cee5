import { Edm, type EdmType, type Value } from '../../edm/index.js';
import {
  type Identity,
  idOf,
  type NestedShape,
  type ObjectProjection,
  type ProjectedMember,
  type Row,
} from '../../query/index.js';
import type { Format } from '../http/negotiation.js';
import { canonicalPath, encodePart } from '../urls/encoding.js';

type ObjectShape = ObjectProjection<number, NestedShape>;
export type Member = ProjectedMember<number, NestedShape>;

/** Gives members of a JSON object, each after a comma. */
type WriteMembers = (row: Row) => string;

const member = (name: string, value: string | null): string =>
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
  root: string,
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
  if (!identity) return parts;
  const showsKey = identity.key.every(({ property }) => members.some((each) => each.property === property));
  if (metadata === 'full' || !showsKey) parts.push(idMember(identity, root));
  if (metadata === 'full') parts.push((row) => linksOf(shape, identity, root, row));
  return parts;
}

/** Undefined in a row that `$apply` has made, among others that are entities. */
function actualName({ type, typeName, identity }: ObjectShape, row: Row): string | undefined {
  if (identity && !idOf(identity, row)) return undefined;
  const name = typeName === undefined ? type?.qualifiedName : row.values[typeName];
  return typeof name === 'string' ? name : undefined;
}

/** The edit URL casts to the actual type, and the others go on from it (JSON Format 4.5.9 and 4.5.11). */
function linksOf(shape: ObjectShape, identity: Identity<number>, root: string, row: Row): string {
  const [id, name] = [urlOf(identity, root, row), actualName(shape, row)];
  if (id === null) return '';
  const declared = identity.set.type;
  const actual = declared.derivedTypes.find(({ qualifiedName }) => qualifiedName === name) ?? declared;
  const edit = actual === declared ? id : `${id}/${encodePart(actual.qualifiedName)}`;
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
