import {
  type Facets,
  formatExact,
  parseExact,
  quote,
  type Scalar,
  type ScalarType,
} from '../../edm/index.js';
import { checkFacets, describeValues } from '../payloads/checks.js';
import type { Reading } from '../payloads/expected-body.js';
import { isJsonArray, isJsonObject, type Json, JsonNumber, stringifyJson } from './json-value.js';

export function readScalar(
  json: Json,
  type: ScalarType,
  facets: Facets,
  place: string,
  reading: Reading,
): Scalar | undefined {
  const text = textOf(json, type);
  const value = text === undefined ? undefined : type.parse(text);
  if (value === undefined) {
    mismatch(json, `${describeValues(type)} (${type.qualifiedName})`, place, reading);
    return undefined;
  }
  return checkFacets(value, type, facets, place, reading.faults) ? value : undefined;
}

/** A string will do for a number or a boolean, as grids send those; but only a string is a string. */
function textOf(json: Json, { family }: ScalarType): string | undefined {
  if (family === 'json') return isJsonObject(json) ? stringifyJson(json) : undefined;
  if (typeof json === 'string') return json;
  if (typeof json === 'boolean') return family === 'boolean' ? String(json) : undefined;
  if (!(json instanceof JsonNumber)) return undefined;
  if (family === 'decimal' || family === 'float') return json.text;
  if (family !== 'integer' && family !== 'enum') return undefined;
  // Some languages write every number as a float: 5.0, 1e3.
  const exact = parseExact(json.text);
  return exact === undefined ? undefined : formatExact(exact);
}

export function mismatch(json: Json | undefined, wanted: string, place: string, { faults }: Reading): void {
  faults.add(
    'TypeMismatch',
    place,
    `${place ? quote(place) : 'The body'} takes ${wanted}, not ${describe(json)}.`,
  );
}

function describe(json: Json | undefined): string {
  if (json === undefined) return 'nothing';
  if (isJsonArray(json)) return 'an array';
  if (isJsonObject(json)) return 'this object';
  if (json instanceof JsonNumber) return `the number ${quote(json.text).slice(1, -1)}`;
  return typeof json === 'string' ? `the string ${quote(json)}` : String(json);
}
