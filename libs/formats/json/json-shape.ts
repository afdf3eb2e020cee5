import {
  fromDecimal,
  isLasting,
  lasting,
  Reuse,
  sizeOf,
  toDecimal,
  type EdmType,
  type ScalarType,
  type Value,
} from '../../edm/index.js';
import { addressedRead, type ItemShape, type Plan, type Read } from '../../query/index.js';
import { JSON_TYPE, isOld, type Format } from '../http/negotiation.js';
import { stringifyJson, type JsonObject } from '../json-input/json-value.js';
import { parseJson } from '../json-input/parse-json.js';
import type { LinkBase } from '../urls/links.js';
import { controlInformation, type Member } from './control-information.js';

/** The text that `ItemWriter` would give for each row of one read, said so that a database can build it. */
export interface WantedJson {
  readonly read: Read;
  readonly members: JsonShape;
  /** Whether Int64 and Decimal values are strings. */
  readonly quotesLongs: boolean;
}

/** The members of an object, of which there is at least one. Their names are the model's. */
export type JsonShape = readonly (JsonValue | JsonNested)[];

export interface JsonValue {
  readonly kind: 'value';
  readonly name: string;
  readonly column: number;
  readonly type: ScalarType;
}

export interface JsonNested {
  readonly kind: 'single' | 'collection';
  readonly name: string;
  readonly child: number;
  readonly members: JsonShape;
  /** With more rows than this it would need a next link, which the shape cannot say. */
  readonly pageSize?: number;
}

/** Decides whether an answer's rows are nothing but values and expansions, and describes them if so. */
export function wantedJson(plan: Plan, format: Format, links: LinkBase): WantedJson | undefined {
  const { extent, item, page } = plan.shape;
  if (format.mediaType !== JSON_TYPE || isOld(format) || format.metadata === 'full' || format.omits)
    return undefined;
  if (plan.owner || item.kind !== 'object' || extent === 'count') return undefined;

  const read = addressedRead(plan);
  // For one row there is nothing to gain, and its ETag is a header even where the body has none.
  if (extent === 'single' && (read.children.length === 0 || item.etag)) return undefined;
  const members = reusedMembersOf(item, format, links);
  // A page's token is made from its last row's text.
  const isShown = (column: number): boolean =>
    members?.some((one) => one.kind === 'value' && one.column === column) ?? false;
  return members && (page?.columns ?? []).every(isShown)
    ? { read, members, quotesLongs: format.ieee754Compatible }
    : undefined;
}

const KNOWN = new Reuse<JsonShape>();

function reusedMembersOf(item: ItemShape, format: Format, links: LinkBase): JsonShape | undefined {
  const inputs = [format.metadata, links.writesIds];
  const known = KNOWN.find(item, inputs);
  if (known) return known;
  const members = membersOf(item, undefined, format, links);
  return members && isLasting(item) ? KNOWN.keep(item, inputs, lasting(members, sizeOf(item))) : members;
}

function membersOf(
  shape: ItemShape,
  implied: EdmType | undefined,
  format: Format,
  links: LinkBase,
): JsonShape | undefined {
  if (shape.kind !== 'object' || shape.type?.kind !== 'entity' || shape.isNull !== undefined)
    return undefined;
  if (shape.streams?.length || shape.dynamic?.length || shape.members.length === 0) return undefined;
  if (controlInformation(shape, implied ?? shape.type, format, links).length > 0) return undefined;

  const members = shape.members.map((member) => memberOf(member, format, links));
  return members.every((member) => member !== undefined) ? members : undefined;
}

function memberOf(
  { name, property, when, content }: Member,
  format: Format,
  links: LinkBase,
): JsonShape[number] | undefined {
  if (property?.name !== name || when !== undefined) return undefined;
  if (content.kind === 'value') return { kind: 'value', name, column: content.source, type: content.type };
  if (content.kind !== 'nested' || property.kind !== 'navigation') return undefined;

  const { extent, item, child, page } = content.nested;
  if (extent === 'count') return undefined;
  const members = membersOf(item, property.type, format, links);
  return members && { kind: extent, name, child, members, pageSize: page?.size };
}

/** The values in a row's `json`, each at the index of its column. */
export function valuesInJson(bytes: string, members: JsonShape): Value[] {
  const object = parseJson(Buffer.from(bytes, 'latin1').toString(), Infinity) as JsonObject;
  const values: Value[] = [];
  for (const member of members) {
    if (member.kind !== 'value') continue;
    const json = object.get(member.name) ?? null;
    values[member.column] =
      json === null ? null : valueOf(typeof json === 'string' ? json : stringifyJson(json), member);
  }
  return values;
}

function valueOf(text: string, { name, type }: JsonValue): Value {
  // A column can hold numbers beyond the range of its property's type.
  const isExact = type.family === 'integer' || type.family === 'decimal';
  const value = isExact ? fromDecimal(toDecimal(0).plus(text)) : type.parse(text);
  if (value !== undefined) return value;
  throw new TypeError(`The database gives a value for ${name} that is no ${type.qualifiedName}.`);
}
