import {
  didYouMean,
  type EntitySet,
  isIdentifier,
  isScalarType,
  type NavigationProperty,
  quote,
  type StructuralProperty,
  type StructuredType,
  type TypeUse,
} from '../../edm/index.js';
import { BodyFaults, placeOf } from '../payloads/body-faults.js';
import type { Reading } from '../payloads/expected-body.js';
import type { PayloadValue, RelationPayload, StructuredPayload } from '../payloads/payload.js';
import { type Members, membersOf, screened } from '../payloads/screening.js';
import { control, fragmentOf, isData } from './control.js';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from './json-value.js';
import { readDynamic } from './read-dynamic.js';
import { readParameterEntity, readRelation } from './read-related.js';
import { mismatch, readScalar } from './read-scalar.js';
import { readStream } from './read-stream.js';

/** Where a value is: the way to it in the body, and the set of the entity that it is or belongs to. */
export interface Spot {
  readonly place: string;
  readonly set: EntitySet | undefined;
}

/** Undefined, here and below, where a fault has been noted. */
export function readValue(json: Json, use: TypeUse, spot: Spot, reading: Reading): PayloadValue | undefined {
  const { type, isCollection, nullable } = use;
  const { place } = spot;
  if (isCollection) {
    if (!isJsonArray(json)) {
      mismatch(json, 'an array', place, reading);
      return undefined;
    }
    const itemUse = { ...use, isCollection: false };
    const items = json.map((item, i) =>
      readValue(item, itemUse, { ...spot, place: placeOf(place, i) }, reading),
    );
    if (items.every((item) => item !== undefined)) return items;
    reading.faults.pass(place);
    return undefined;
  }
  if (json === null) {
    if (nullable) return null;
    reading.faults.add('Required', place, `${quote(place)} cannot be null.`);
    return undefined;
  }
  if (isScalarType(type)) return readScalar(json, type, use, place, reading);
  if (type.kind === 'entity') return readParameterEntity(json, type, place, reading);
  return readStructured(json, type, spot, reading);
}

export function readStructured(
  json: Json,
  expected: StructuredType,
  { place, set }: Spot,
  reading: Reading,
): StructuredPayload | undefined {
  if (!isJsonObject(json)) {
    mismatch(json, `an object (${expected.qualifiedName})`, place, reading);
    return undefined;
  }
  const type = typeOf(json, expected, place, reading);
  if (!type) return undefined;
  const values = new Map<StructuralProperty, PayloadValue>();
  const dynamic = new Map<string, unknown>();
  const relations = new Map<NavigationProperty, RelationPayload>();
  const members = membersOf(type, reading.screen);

  for (const name of namesIn(json)) {
    const property = members.properties.get(name);
    const stream = members.streams.get(name);
    const [sent, at] = [json.get(name), placeOf(place, name)];
    if (property?.kind === 'navigation') {
      const relation = readRelation(json, property, { place: at, set: set?.bindings.get(property) }, reading);
      if (relation) relations.set(property, relation);
    } else if (sent === undefined || hasRelationControl(json, name)) {
      const cause = `${quote(name)} is no navigation property of ${type.name}, so it takes no bind and no delta.`;
      if (property || !reading.ignoresUnknown) reading.faults.add('UnknownProperty', at, cause);
    } else if (property) {
      const value = readProperty(sent, property, type, { place: at, set }, reading);
      if (value !== undefined) values.set(property, value);
    } else if (stream) {
      for (const [holder, value] of readStream(json, stream, at, reading)) values.set(holder, value);
    } else if (mayBeDynamic(name, type, members)) {
      dynamic.set(name, readDynamic(sent, control(json, 'type', name), at, reading));
    } else if (!reading.ignoresUnknown) {
      const advice = didYouMean(name, members.properties.keys()) ?? 'Leave it out.';
      reading.faults.add('UnknownProperty', at, `Unknown property ${quote(name)} on ${type.name}. ${advice}`);
    }
  }
  const etag = control(json, 'etag');
  return screened(
    { type, values, dynamic, relations, place, ...(typeof etag === 'string' && { etag }) },
    reading.screen,
  );
}

/** What the service computes is ignored whatever it is, but a key may yet tell which entity is meant. */
function readProperty(
  json: Json,
  property: StructuralProperty,
  owner: StructuredType,
  spot: Spot,
  reading: Reading,
): PayloadValue | undefined {
  if (!property.computed) return readValue(json, property, spot, reading);
  const isKey = owner.kind === 'entity' && owner.key.some((part) => part === property);
  if (!isKey || json === null) return undefined;
  // Below the top, a key that is passed over would turn an update into an insert.
  const isTop = spot.place === property.name;
  return readValue(json, property, spot, isTop ? { ...reading, faults: new BodyFaults() } : reading);
}

const RELATION_CONTROL = /^([^@]+)@(?:odata\.)?(?:bind|delta)$/;

/** The properties that an object says something about. */
function namesIn(object: JsonObject): Set<string> {
  const names = new Set<string>();
  for (const key of object.keys()) {
    const name = isData(key) ? key : RELATION_CONTROL.exec(key)?.[1];
    if (name !== undefined) names.add(name);
  }
  return names;
}

function hasRelationControl(object: JsonObject, name: string): boolean {
  return (control(object, 'bind', name) ?? control(object, 'delta', name)) !== undefined;
}

/** A dynamic property with the name of a hidden one would pass for it with callers who see that. */
function mayBeDynamic(name: string, { properties, streams }: StructuredType, { dynamic }: Members): boolean {
  const isDeclared = properties.has(name) || streams.has(name);
  return dynamic !== undefined && !isDeclared && isIdentifier(name) && name !== '__proto__';
}

function typeOf(
  object: JsonObject,
  expected: StructuredType,
  place: string,
  { faults }: Reading,
): StructuredType | undefined {
  const named = control(object, 'type');
  if (named === undefined) return expected;
  const name = typeof named === 'string' ? fragmentOf(named) : '';
  const known = [expected, ...expected.derivedTypes];
  const type = known.find((one) => one.qualifiedName === name || one.name === name);
  if (type) return type;
  const names = known.map(({ qualifiedName }) => `#${qualifiedName}`).join(' or ');
  faults.add('UnknownType', placeOf(place, '@odata.type'), `@odata.type is ${quote(name)}. Send ${names}.`);
  faults.pass(place);
  return undefined;
}
