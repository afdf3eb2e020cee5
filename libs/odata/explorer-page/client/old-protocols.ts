import { Digits, isObject } from './rows.js';

const NAMES = new Map([
  ['results', 'value'],
  ['__count', '@odata.count'],
  ['odata.count', '@odata.count'],
  ['__next', '@odata.nextLink'],
  ['odata.nextLink', '@odata.nextLink'],
  ['odata.error', 'error'],
]);

/** An answer of OData 2 or 3 under the names of OData 4, which are all that the rest of the page knows. */
export function asModern(json: unknown): unknown {
  const body = isObject(json) ? (json.d ?? json) : json;
  if (!isObject(body)) return body;
  const members = Object.entries(body).map(([given, value]) => {
    const name = (given === 'results' && !Array.isArray(value) ? undefined : NAMES.get(given)) ?? given;
    if (name === '@odata.count') return [name, new Digits(String(value))];
    if (name === 'error' && isObject(value) && isObject(value.message))
      return [name, { message: value.message.value }];
    return [name, isDeferred(value) ? undefined : plain(value)];
  });
  return Object.fromEntries(members.filter(([, value]) => value !== undefined));
}

const isDeferred = (value: unknown): boolean => isObject(value) && '__deferred' in value;

function plain(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(plain);
  const ticks = typeof value === 'string' ? /^\/Date\((-?\d{1,15})\)\/$/.exec(value)?.[1] : undefined;
  if (ticks !== undefined) return new Date(Number(ticks)).toISOString();
  if (!isObject(value)) return value;
  if (
    Array.isArray(value.results) &&
    Object.keys(value).every((name) => name === 'results' || name.startsWith('__'))
  )
    return plain(value.results);
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, member]) => (isDeferred(member) ? [] : [[name, plain(member)]])),
  );
}
