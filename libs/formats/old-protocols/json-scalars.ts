import { Edm, oldText } from '../../edm/index.js';
import { withinLength } from '../answer-length.js';
import type { Format } from '../http/negotiation.js';
import type { Primitive } from './content.js';

const quoted = JSON.stringify;

/** Int64 and Decimal are strings in both kinds of JSON, and in 2.0 bytes and floating-point numbers too. */
export function oldJsonScalar({ type, value }: Primitive, { version }: Format): string {
  if (value === null) return 'null';
  const text = oldText(type, value);
  // Microsoft's libraries read ISO dates from any answer of 3.0, even a verbose one.
  if (type.family === 'date' || type.family === 'dateTimeOffset')
    return version === '2.0' ? `"\\/Date(${Date.parse(`${text.slice(0, 23)}Z`)})\\/"` : `"${text}Z"`;
  if (type.family === 'float') return version === '2.0' || !Number.isFinite(value) ? quoted(text) : text;
  if (version === '2.0' && (type === Edm.Byte || type === Edm.SByte)) return quoted(text);
  return type.json === 'bare' && type.family !== 'json' ? text : quoted(text);
}

/** A member is left out if its text is undefined. */
export function jsonObject(members: readonly (readonly [name: string, json: string | undefined])[]): string {
  let text = '';
  for (const [name, json] of members)
    if (json !== undefined) text = withinLength(`${text}${text && ','}${quoted(name)}:${json}`);
  return `{${text}}`;
}

export function jsonList<T>(items: readonly T[], write: (item: T) => string): string {
  let text = '';
  for (const item of items) text = withinLength(text + (text && ',') + write(item));
  return `[${text}]`;
}

export function jsonText(text: string | number | undefined): string | undefined {
  return text === undefined ? undefined : quoted(String(text));
}
