import { type EntityType, type NavigationProperty, quote } from '../../edm/index.js';
import { placeOf } from '../payloads/body-faults.js';
import { type EntitySlot, readId } from '../payloads/checks.js';
import type { Reading } from '../payloads/expected-body.js';
import type { RelatedItem, RelationPayload, StructuredPayload } from '../payloads/payload.js';
import { control } from './control.js';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from './json-value.js';
import { readChange } from './read-delta.js';
import { mismatch } from './read-scalar.js';
import { readStructured, type Spot } from './read-structured.js';

type ItemReader<T> = (json: Json, slot: EntitySlot, place: string, reading: Reading) => T | undefined;

/** All that an object sends for a navigation property: itself, its `@odata.bind` and its `@delta` (JSON Format 8). */
export function readRelation(
  owner: JsonObject,
  { name, type, isCollection, nullable }: NavigationProperty,
  { place, set }: Spot,
  reading: Reading,
): RelationPayload | undefined {
  const slot = { type, set };
  reading.screen?.meet(type, set);
  const [inline, bind, delta] = [
    owner.get(name),
    control(owner, 'bind', name),
    control(owner, 'delta', name),
  ];
  const { faults } = reading;
  if (delta !== undefined && (!isCollection || inline !== undefined)) {
    const why = isCollection
      ? 'is sent both whole and as a delta. Send one'
      : 'is no collection. Send no delta';
    faults.add('Contradiction', place, `${quote(place)} ${why}.`);
    return undefined;
  }
  if (inline !== undefined && control(owner, 'nextLink', name) !== undefined) {
    const message = `${quote(place)} has a next link, so it is one page and would replace them all. Leave it out.`;
    faults.add('Contradiction', place, message);
    return undefined;
  }
  if (isCollection) {
    const each = (json: Json | undefined, read: ItemReader<RelatedItem>): RelatedItem[] =>
      json === undefined ? [] : readEach(json, read, slot, place, reading);
    const items = [...each(bind, readBind), ...each(inline, readEntity), ...each(delta, readChange)];
    return { replaces: inline !== undefined, items };
  }

  // A client that sends a whole object back may leave null beside the bind.
  const nested = inline ?? undefined;
  if (nested !== undefined && bind !== undefined) {
    faults.add('Contradiction', place, `${quote(place)} is sent both inline and as a bind. Send one.`);
    return undefined;
  }
  if (nested === undefined && bind === undefined) {
    if (nullable) return { replaces: true, items: [] };
    faults.add('Required', place, `${quote(place)} cannot be null.`);
    return undefined;
  }
  const item =
    nested === undefined
      ? readBind(bind ?? null, slot, place, reading)
      : readEntity(nested, slot, place, reading);
  return item && { replaces: true, items: [item] };
}

export function readEach<T>(
  json: Json,
  read: ItemReader<T>,
  slot: EntitySlot,
  place: string,
  reading: Reading,
): T[] {
  if (isJsonArray(json)) return json.flatMap((item, i) => read(item, slot, placeOf(place, i), reading) ?? []);
  mismatch(json, 'an array', place, reading);
  return [];
}

const readBind: ItemReader<RelatedItem> = (url, slot, place, reading) => {
  const id = readId(url, slot, place, reading);
  return id && { kind: 'reference', id };
};

/** An entity, a reference to one, or both: one that exists, with changes. */
export function readEntity(
  json: Json,
  slot: EntitySlot,
  place: string,
  reading: Reading,
): RelatedItem | undefined {
  const payload = readIdentified(json, slot, place, reading);
  if (!payload) return undefined;
  const { id, values, dynamic, relations, echoed, etag } = payload;
  const isBare =
    values.size + dynamic.size + relations.size + (echoed?.size ?? 0) === 0 && etag === undefined;
  return id && isBare ? { kind: 'reference', id } : { kind: 'entity', payload };
}

export function readParameterEntity(
  json: Json,
  type: EntityType,
  place: string,
  reading: Reading,
): StructuredPayload | undefined {
  return readIdentified(json, { type, set: undefined }, place, reading);
}

function readIdentified(
  json: Json,
  slot: EntitySlot,
  place: string,
  reading: Reading,
): StructuredPayload | undefined {
  const payload = readStructured(json, slot.type, { place, set: slot.set }, reading);
  const url = isJsonObject(json) ? control(json, 'id') : undefined;
  if (!payload || url === undefined) return payload;
  const id = readId(url, slot, place, reading);
  return id && { ...payload, id };
}
