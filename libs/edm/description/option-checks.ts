import { didYouMean } from '../spelling.js';

export interface OptionCheck {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export const BOOLEAN: OptionCheck = {
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
};

export const TEXT: OptionCheck = { expected: 'a string', accepts: (value) => typeof value === 'string' };

export const FIELDS: OptionCheck = {
  expected: 'a list of one or more fields',
  accepts: (value) => Array.isArray(value) && value.length > 0 && value.every((item) => TEXT.accepts(item)),
};

export const OBJECT: OptionCheck = {
  expected: 'an object',
  accepts: (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
};

export const FUNCTION: OptionCheck = {
  expected: 'a function',
  accepts: (value) => typeof value === 'function',
};

export function oneOf(...values: unknown[]): OptionCheck {
  return { expected: `one of '${values.join("', '")}'`, accepts: (value) => values.includes(value) };
}

export function wholeNumber(least: number): OptionCheck {
  return {
    expected: `a whole number from ${least} up`,
    accepts: (value) => Number.isSafeInteger(value) && (value as number) >= least,
  };
}

export function checkOptions(
  place: string,
  options: unknown,
  checks: Readonly<Record<string, OptionCheck>>,
): void {
  const known = Object.keys(checks);
  if (typeof options !== 'object' || options === null) {
    throw new Error(`${place} takes an object of options: ${known.join(', ')}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    const check = known.includes(name) ? checks[name] : undefined;
    if (!check) throw new Error(`${place} has the unknown option '${name}'. ${choices(name, known)}`);
    if (value !== undefined && !check.accepts(value)) {
      throw new Error(`The option '${name}' of ${place} must be ${check.expected}.`);
    }
  }
}

/** The way out of a wrong name: the one that was probably meant, or else all of them. */
export function choices(given: string, known: Iterable<string>): string {
  const names = [...known];
  return didYouMean(given, names) ?? (names.length ? `Choose from: ${names.join(', ')}.` : 'There are none.');
}
