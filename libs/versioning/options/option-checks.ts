/** What a value must be, in words and as a test. */
export type Check = readonly [expected: string, test: (value: unknown) => boolean];

/** RFC 9110, section 5.6.2. */
export const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

export const aBoolean: Check = ['true or false', (value) => typeof value === 'boolean'];
export const aFunction: Check = ['a function', (value) => typeof value === 'function'];
export const aList: Check = ['an array', Array.isArray];
export const anObject: Check = ['an object', isObject];
export const aText: Check = ['a string', (value) => typeof value === 'string' && value !== ''];
export const aToken: Check = [
  'a name fit for HTTP',
  (value) => typeof value === 'string' && TOKEN.test(value),
];

export function oneOf(values: readonly string[]): Check {
  return [`one of '${values.join("', '")}'`, (value) => values.includes(value as string)];
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Refuses unknown names and values of the wrong kind, which the compiler misses in loaded configuration. */
export function checkOptions<T extends object>(
  options: T,
  checks: Record<keyof T, Check>,
  place: string,
): void {
  if (!isObject(options)) throw new Error(`Expected an object as ${place}.`);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(checks, name)) {
      throw new Error(`Unknown option '${name}' in ${place}. Use one of: ${Object.keys(checks).join(', ')}.`);
    }
    const [expected, test] = checks[name as keyof T];
    if (value !== undefined && !test(value)) throw new Error(`'${name}' in ${place} must be ${expected}.`);
  }
}
