import type { IncomingHttpHeaders } from 'node:http';
import type { Protocol } from '../../edm/index.js';
import { headerOf, splitList, splitPair } from './header-lists.js';

export interface Preference<T> {
  readonly value: T;
  /** For `Preference-Applied`, in the client's spelling. */
  readonly applied: string;
}

/** Undefined for a value that the preference cannot have. */
type Read<T> = (value: string, parameters: ReadonlyMap<string, string>) => T | undefined;

const NAME = String.raw`[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]*`;
const ANNOTATION = new RegExp(String.raw`^-?(?:\*|(?:${NAME}\.)+(?:${NAME}|\*))(?:#${NAME})?$`, 'u');
const URI = /^[a-z][a-z\d+.-]*:[!#-;=?-[\]_a-z~]*$/i;
const BOOLEANS = new Map([
  ['', true],
  ['true', true],
  ['false', false],
]);

const flag: Read<true> = (value) => value === '' || undefined;
const matching =
  (pattern: RegExp): Read<number> =>
  (value) =>
    pattern.test(value) ? Math.min(Number(value), Number.MAX_SAFE_INTEGER) : undefined;
const oneOf =
  <const T extends string>(...values: T[]): Read<T> =>
  (value) =>
    values.find((known) => known === value);

/** The preferences of Protocol 8.2.8. Those of 4.0 may have `odata.` in front. */
const PREFERENCES = {
  'allow-entityreferences': flag,
  callback: (value, parameters) => {
    const url = parameters.get('url') ?? '';
    return value === '' && URI.test(url) ? url : undefined;
  },
  'continue-on-error': (value) => BOOLEANS.get(value.toLowerCase()),
  'include-annotations': (value) => {
    const terms = value.split(',').map((term) => term.trim());
    return terms.every((term) => ANNOTATION.test(term)) ? terms : undefined;
  },
  maxpagesize: matching(/^[1-9]\d*$/),
  'omit-values': (value, parameters) => oneOf('nulls', 'defaults')(value.toLowerCase(), parameters),
  'respond-async': flag,
  return: oneOf('minimal', 'representation'),
  'track-changes': flag,
  wait: matching(/^\d+$/),
} satisfies Record<string, Read<unknown>>;

type PreferenceName = keyof typeof PREFERENCES;

const PREFIXED =
  /^odata\.(?=allow-entityreferences|callback|continue-on-error|include-annotations|maxpagesize|track-changes)/;

export interface ParsedPreference extends Preference<unknown> {
  /** In lower case, without `odata.`. */
  readonly name: string;
  /** `unknown` is one that OData does not define, and an `invalid` one has no value. */
  readonly status: 'valid' | 'invalid' | 'unknown';
}

/** Reads the value of a `Prefer` header (RFC 7240, section 2). */
export function parsePreferences(header: string): ParsedPreference[] {
  return splitList(header, ',').map((text) => {
    const [first = '', ...parameters] = splitList(text, ';');
    const [spelling, given] = splitPair(first);
    const name = spelling.toLowerCase().replace(PREFIXED, '');
    if (!Object.hasOwn(PREFERENCES, name)) return { name, status: 'unknown', value: given, applied: first };
    const named = parameters.map(splitPair).map(([key, value]) => [key.toLowerCase(), value] as const);
    const value = PREFERENCES[name as PreferenceName](given, new Map(named));
    const applied =
      given === '' ? spelling : `${spelling}=${Array.isArray(value) ? `"${value.join()}"` : given}`;
    return { name, status: value === undefined ? 'invalid' : 'valid', value, applied };
  });
}

/**
 * A preference that cannot be honoured is left aside, and is no error. Of a repeated one the first counts, but
 * the name without `odata.` beats the one with it.
 */
export function preferenceOf<Name extends PreferenceName>(
  headers: IncomingHttpHeaders,
  name: Name,
): Preference<NonNullable<ReturnType<(typeof PREFERENCES)[Name]>>> | undefined {
  const header = headerOf(headers, 'prefer');
  if (header === undefined) return undefined;
  const given = parsePreferences(header).filter((preference) => preference.name === name);
  const chosen = given.find(({ applied }) => !/^odata\./i.test(applied)) ?? given[0];
  return chosen?.status === 'valid' ? { value: chosen.value as never, applied: chosen.applied } : undefined;
}

export function preferredContinuation(headers: IncomingHttpHeaders): Preference<boolean> | undefined {
  return preferenceOf(headers, 'continue-on-error');
}

export function preferredPageSize(headers: IncomingHttpHeaders): Preference<number> | undefined {
  return preferenceOf(headers, 'maxpagesize');
}

const OLD_RETURNS = new Map<string, 'minimal' | 'representation'>([
  ['return-content', 'representation'],
  ['return-no-content', 'minimal'],
]);

export function preferredReturn(
  headers: IncomingHttpHeaders,
  protocol: Protocol = 'v4',
): Preference<'minimal' | 'representation'> | undefined {
  const given = protocol === 'v4' ? [] : parsePreferences(headerOf(headers, 'prefer') ?? '');
  for (const { name } of given) {
    const value = OLD_RETURNS.get(name);
    if (value) return { value, applied: name };
  }
  return preferenceOf(headers, 'return');
}

export function preferredTracking(headers: IncomingHttpHeaders): Preference<true> | undefined {
  return preferenceOf(headers, 'track-changes');
}
