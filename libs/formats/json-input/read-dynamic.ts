import { parseExact, primitiveTypeNamed, quote } from '../../edm/index.js';
import { jsonValue } from '../objects/app-values.js';
import { placeOf } from '../payloads/body-faults.js';
import type { Reading } from '../payloads/expected-body.js';
import { fragmentOf } from './control.js';
import { isJsonArray, isJsonObject, type Json, JsonNumber } from './json-value.js';
import { mismatch, readScalar } from './read-scalar.js';

/** A dynamic property as JSON data. `typeName` is its `@odata.type`, which a primitive value must then fit. */
export function readDynamic(
  json: Json,
  typeName: Json | undefined,
  place: string,
  reading: Reading,
): unknown {
  const name = typeof typeName === 'string' ? fragmentOf(typeName) : '';
  const type = primitiveTypeNamed(name) ?? primitiveTypeNamed(`Edm.${name}`);
  if (!type || type.family === 'json' || json === null) return plain(json, place, reading);
  const value = readScalar(json, type, {}, place, reading);
  return value === undefined ? undefined : jsonValue(value, type);
}

function plain(json: Json, place: string, reading: Reading): unknown {
  if (isJsonArray(json)) return json.map((item, i) => plain(item, placeOf(place, i), reading));
  if (json instanceof JsonNumber) {
    const exact = parseExact(json.text);
    if (exact === undefined) mismatch(json, 'a number of at most 200 digits', place, reading);
    // Text keeps the digits that a number would lose.
    return typeof exact === 'number' ? exact : json.text;
  }
  if (!isJsonObject(json)) return json;
  // Harmless here, but not in the app's next deep merge.
  if (json.has('__proto__'))
    reading.faults.add('UnknownProperty', place, `${quote(place)} cannot have a member called '__proto__'.`);
  return Object.fromEntries(
    [...json].map(([name, item]) => [name, plain(item, placeOf(place, name), reading)]),
  );
}
