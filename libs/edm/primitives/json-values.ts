import type { PrimitiveType } from './scalar-type.js';
import { compareText } from './text.js';

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A type whose values are JSON objects. `write` gives the text of one, or `undefined` if it is not of the type. */
export function jsonType(name: string, write: (value: JsonObject) => string | undefined): PrimitiveType {
  const fromObject = (value: unknown): string | undefined => (isJsonObject(value) ? write(value) : undefined);
  const parse = (text: string): string | undefined => fromObject(parseJson(text));
  return {
    kind: 'primitive',
    qualifiedName: `Edm.${name}`,
    family: 'json',
    json: 'bare',
    parse,
    format: String,
    literal: String,
    fromJs: (value) => (typeof value === 'string' ? parse(value) : fromObject(value)),
    toJs: parseJson,
    compare: compareText,
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The type of the field that holds the dynamic properties of an open type. */
export const DICTIONARY = jsonType('Untyped', (value) =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? jsonInteger(item) : item)),
);

/** Text where a number would lose digits. */
function jsonInteger(value: bigint): number | string {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}
