import { ODataError, quote, type Scalar } from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';
import { placeOf } from '../payloads/body-faults.js';
import { type EntitySlot, readId } from '../payloads/checks.js';
import type { Reading } from '../payloads/expected-body.js';
import type { LinkChange, RelatedItem } from '../payloads/payload.js';
import { membersOf, requireLinkable } from '../payloads/screening.js';
import { control, fragmentOf } from './control.js';
import { isJsonObject, type Json, type JsonObject } from './json-value.js';
import { readEntity } from './read-related.js';
import { mismatch, readScalar } from './read-scalar.js';

// JSON Format 15. In 4.0 an item's context tells what it is; in 4.01 a removal has `@removed`.

const LINKS = new Map<string | undefined, LinkChange['kind']>([
  ['$link', 'addedLink'],
  ['$deletedLink', 'deletedLink'],
]);

/** An item of the outermost delta, where links may change too. */
export function readDeltaItem(
  json: Json,
  slot: EntitySlot,
  place: string,
  reading: Reading,
): RelatedItem | LinkChange | undefined {
  if (!isJsonObject(json)) return readChange(json, slot, place, reading);
  const [root = '', ...rest] = contextOf(json);
  const named = reading.model.entitySets.get(root.replace(/\(.*/s, ''));
  if (named && slot.set?.kind === 'set' && named !== slot.set && rest.length <= 1) {
    const message = `${quote(place)} is a change to ${named.name}. Nest it in the entity that it is related to, or send it in a request of its own.`;
    throw new ODataError('NotImplemented', message);
  }
  const kind = LINKS.get(rest.at(-1));
  return kind ? readLink(json, kind, slot, place, reading) : readChange(json, slot, place, reading);
}

export function readChange(
  json: Json,
  slot: EntitySlot,
  place: string,
  reading: Reading,
): RelatedItem | undefined {
  if (!isJsonObject(json)) return readEntity(json, slot, place, reading);
  const removed = control(json, 'removed');
  if (removed === undefined && contextOf(json).at(-1) !== '$deletedEntity')
    return readEntity(json, slot, place, reading);

  const details = removed ?? json;
  if (!isJsonObject(details)) {
    mismatch(details, 'an object', placeOf(place, '@removed'), reading);
    return undefined;
  }
  const reason = details.get('reason') ?? undefined;
  if (reason !== undefined && reason !== 'deleted' && reason !== 'changed') {
    mismatch(reason, "'deleted' or 'changed'", placeOf(place, 'reason'), reading);
    return undefined;
  }
  const url = control(json, 'id') ?? (removed === undefined ? json.get('id') : undefined);
  const id = url === undefined ? idByKey(json, slot, place, reading) : readId(url, slot, place, reading);
  const etag = control(json, 'etag');
  return id && { kind: 'removed', id, reason, ...(typeof etag === 'string' && { etag }) };
}

function contextOf(object: JsonObject): string[] {
  const context = control(object, 'context');
  return typeof context === 'string' ? fragmentOf(context).split('/') : [];
}

function idByKey(
  object: JsonObject,
  { type, set }: EntitySlot,
  place: string,
  reading: Reading,
): EntityId | undefined {
  const parts = [type.key, ...type.alternateKeys].find((one) => one.every(({ name }) => object.has(name)));
  if (!parts || !set) {
    const names = type.key.map(({ name }) => name).join(' and ');
    reading.faults.add('Required', place, `${quote(place)} needs @id${set ? `, or ${names}` : ''}.`);
    return undefined;
  }
  const key = parts.map((property) => {
    const at = placeOf(place, property.name);
    return { property, value: readScalar(object.get(property.name) ?? null, property.type, {}, at, reading) };
  });
  return key.every((part): part is typeof part & { value: Scalar } => part.value !== undefined)
    ? { set, key }
    : undefined;
}

function readLink(
  object: JsonObject,
  kind: LinkChange['kind'],
  slot: EntitySlot,
  place: string,
  reading: Reading,
): LinkChange | undefined {
  const source = readId(object.get('source'), slot, placeOf(place, 'source'), reading);
  const name = object.get('relationship');
  const relationship =
    typeof name === 'string' ? membersOf(slot.type, reading.screen).properties.get(name) : undefined;
  if (relationship?.kind !== 'navigation') {
    mismatch(name, `a navigation property of ${slot.type.name}`, placeOf(place, 'relationship'), reading);
    return undefined;
  }
  requireLinkable(relationship, reading.screen);
  if (kind === 'deletedLink' && !relationship.isCollection && !object.has('target'))
    return source && { kind, source, relationship, target: undefined };
  const related = { type: relationship.type, set: slot.set?.bindings.get(relationship) };
  const target = readId(object.get('target'), related, placeOf(place, 'target'), reading);
  return source && target && { kind, source, relationship, target };
}
