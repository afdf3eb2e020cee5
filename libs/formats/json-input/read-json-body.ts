import { didYouMean, ODataError, quote } from '../../edm/index.js';
import type { EntityId } from '../../query/index.js';
import { type EntitySlot, readId } from '../payloads/checks.js';
import type { ExpectedBody, Reading } from '../payloads/expected-body.js';
import type { PayloadValue, RequestBody } from '../payloads/payload.js';
import { control, isData } from './control.js';
import { isJsonArray, isJsonObject, type Json, type JsonObject } from './json-value.js';
import { readDeltaItem } from './read-delta.js';
import { readEach } from './read-related.js';
import { mismatch } from './read-scalar.js';
import { readStructured, readValue } from './read-structured.js';

type Expected<Kind> = ExpectedBody & { kind: Kind };

/** A body in OData JSON. 4.0 and 4.01 are read alike, since no payload means one thing in each. */
export function readJsonBody(
  json: Json,
  expected: Exclude<ExpectedBody, { kind: 'media' | 'raw' }>,
  reading: Reading,
): RequestBody {
  const body = read(json, expected, reading);
  if (body) return body;
  throw reading.faults.toError();
}

function read(
  json: Json,
  expected: Parameters<typeof readJsonBody>[1],
  reading: Reading,
): RequestBody | undefined {
  switch (expected.kind) {
    case 'structured':
      return readResource(json, expected, reading);
    case 'value': {
      const sent = wrappedIn(json);
      if (sent === undefined) {
        mismatch(json, 'an object with the one member "value"', '', reading);
        return undefined;
      }
      const value = readValue(sent, expected.use, { place: expected.name, set: undefined }, reading);
      return value === undefined ? undefined : { kind: 'value', value };
    }
    case 'references': {
      if (expected.isCollection)
        return {
          kind: 'references',
          ids: readEach(wrappedIn(json) ?? json, readReference, expected, 'value', reading),
        };
      const id = readReference(json, expected, '', reading);
      return id && { kind: 'references', ids: [id] };
    }
    case 'delta': {
      const items = wrappedIn(json);
      if (isJsonArray(items))
        return { kind: 'delta', items: readEach(items, readDeltaItem, expected, 'value', reading) };
      const message =
        'A collection takes PATCH only with a delta payload, {"@context":"#$delta","value":[…]}. To change one entity, add its key to the URL.';
      throw new ODataError('MethodNotAllowed', message);
    }
    case 'parameters':
      if (json !== null && !isJsonObject(json)) {
        mismatch(json, 'an object of parameters', '', reading);
        return undefined;
      }
      return { kind: 'parameters', values: readParameters(json ?? new Map(), expected, reading) };
  }
}

/** What `{"value": …}` holds (JSON Format 11). */
function wrappedIn(json: Json): Json | undefined {
  if (!isJsonObject(json)) return undefined;
  if (control(json, 'null') === true) return null;
  return [...json.keys()].every((name) => name === 'value' || !isData(name)) ? json.get('value') : undefined;
}

function readResource(
  json: Json,
  { type, set, nullable }: Expected<'structured'>,
  reading: Reading,
): RequestBody | undefined {
  // Some clients wrap a complex value as they would a primitive one.
  const mayBeWrapped = type.kind === 'complex' && !type.dynamic && !type.properties.has('value');
  const inner = mayBeWrapped ? wrappedIn(json) : undefined;
  const sent = inner === undefined ? json : inner;
  if (sent === null && nullable) return { kind: 'value', value: null };
  const payload = readStructured(sent, type, { place: '', set }, reading);
  return payload && { kind: 'structured', payload };
}

function readReference(json: Json, slot: EntitySlot, place: string, reading: Reading): EntityId | undefined {
  const url = isJsonObject(json) ? control(json, 'id') : undefined;
  if (url !== undefined) return readId(url, slot, place, reading);
  mismatch(json, 'a reference, {"@odata.id":"<URL>"}', place, reading);
  return undefined;
}

/** JSON Format 18: left out, a parameter takes its default, or null if it may. */
function readParameters(
  object: JsonObject,
  { name: action, parameters }: Expected<'parameters'>,
  reading: Reading,
): Map<string, PayloadValue> {
  const names = parameters.map(({ name }) => name);
  for (const name of reading.ignoresUnknown ? [] : object.keys()) {
    if (!isData(name) || names.includes(name)) continue;
    const advice = didYouMean(name, names) ?? 'Leave it out.';
    reading.faults.add('UnknownProperty', name, `${action} has no parameter ${quote(name)}. ${advice}`);
  }
  const values = new Map<string, PayloadValue>();
  for (const parameter of parameters) {
    const { name, optional, nullable, isCollection, defaultValue } = parameter;
    const sent = object.get(name);
    const value =
      sent === undefined
        ? defaultValue
        : readValue(sent, parameter, { place: name, set: undefined }, reading);
    if (value !== undefined) values.set(name, value);
    else if (sent !== undefined || optional) continue;
    else if (nullable && !isCollection) values.set(name, null);
    else reading.faults.add('Required', name, `${action} needs the parameter ${quote(name)}.`);
  }
  return values;
}
