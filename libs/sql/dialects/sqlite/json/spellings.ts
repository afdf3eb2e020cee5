import { Edm, type ScalarType } from '../../../../edm/index.js';
import type { Copy, Spelling } from '../../../json/json-text.js';
import { computedForm } from '../forms.js';

// These run for each value of an answer, so they work on its bytes.

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const SPACE = 0x20;
const T = 0x54;
const Z = 0x5a;

const isDigit = (byte = 0): boolean => byte >= ZERO && byte <= ZERO + 9;

export function text(copy: Copy): boolean {
  const { input, output } = copy;
  let { read, written } = copy;
  if (input[read++] !== QUOTE) return false;
  output[written++] = QUOTE;
  while (read < input.length) {
    const byte = (output[written++] = input[read++] as number);
    if (byte === QUOTE) break;
    if (byte === BACKSLASH) output[written++] = input[read++] as number;
  }
  copy.read = read;
  copy.written = written;
  return true;
}

/** A string that holds the JSON of a number or a truth value. Its only escapes are those of `"NaN"` and the like. */
export function ready(copy: Copy): boolean {
  const { input, output } = copy;
  if (input[copy.read++] !== QUOTE) return false;
  for (; copy.read < input.length && input[copy.read] !== QUOTE; copy.read++) {
    if (input[copy.read] === BACKSLASH) copy.read++;
    output[copy.written++] = input[copy.read] as number;
  }
  copy.read++;
  return true;
}

export function whole(copy: Copy): boolean {
  const { input, output } = copy;
  if (input[copy.read] === QUOTE) return ready(copy);
  do output[copy.written++] = input[copy.read++] as number;
  while (isDigit(input[copy.read]));
  return true;
}

/** A whole number of ten-thousandths. */
export function amount(copy: Copy): boolean {
  const { input, output } = copy;
  if (input[copy.read] === QUOTE) return ready(copy);
  if (input[copy.read] === MINUS) output[copy.written++] = input[copy.read++] as number;

  const start = copy.read;
  while (isDigit(input[copy.read])) copy.read++;
  const point = copy.read - 4;
  for (let at = Math.min(start, point - 1); at < copy.read; at++) {
    if (at === point) output[copy.written++] = POINT;
    output[copy.written++] = at < start ? ZERO : (input[at] as number);
  }
  trimFraction(copy);
  return true;
}

function trimFraction(copy: Copy): void {
  while (copy.output[copy.written - 1] === ZERO) copy.written--;
  if (copy.output[copy.written - 1] === POINT) copy.written--;
}

export function quoted(spelling: Spelling): Spelling {
  return (copy) => {
    copy.output[copy.written++] = QUOTE;
    const isSpelt = spelling(copy);
    copy.output[copy.written++] = QUOTE;
    return isSpelt;
  };
}

/** The bytes that each place of a usual value may have, in a table of 256 for each. */
function patternOf(example: string): Uint8Array {
  const classes: Partial<Record<string, string>> = { 0: '0123456789', f: '0123456789abcdef', ' ': ' T' };
  const pattern = new Uint8Array(256 * (example.length + 2));
  Array.from(`"${example}"`).forEach((place, i) => {
    for (const byte of Buffer.from(classes[place] ?? place)) pattern[256 * i + byte] = 1;
  });
  return pattern;
}

const DATE = patternOf('0000-00-00');
const TIMESTAMP = patternOf('0000-00-00 00:00:00.000');
const GUID = patternOf('ffffffff-ffff-ffff-ffff-ffffffffffff');

/** Copies a string if it has the pattern. The copy moves on only once the caller has checked the rest. */
function fits({ input, output, read, written }: Copy, pattern: Uint8Array): boolean {
  const length = pattern.length >> 8;
  if (read + length > input.length) return false;
  for (let i = 0; i < length; i++) {
    const byte = (output[written + i] = input[read + i] as number);
    if (pattern[256 * i + byte] === 0) return false;
  }
  return true;
}

function moveOn(copy: Copy, pattern: Uint8Array): true {
  copy.read += pattern.length >> 8;
  copy.written += pattern.length >> 8;
  return true;
}

/** Reads a string as the value of a row would be read. */
function decoded(copy: Copy, type: ScalarType): boolean {
  const { input, output, read, written } = copy;
  const stored: unknown = text(copy) && JSON.parse(input.toString('utf8', read, copy.read));
  const value = stored === false ? undefined : computedForm(type).decode(stored);
  if (value === undefined) return false;
  copy.written = written + output.write(`"${type.format(value)}"`, written);
  return true;
}

export function guid(copy: Copy): boolean {
  return fits(copy, GUID) ? moveOn(copy, GUID) : decoded(copy, Edm.Guid);
}

export function date(copy: Copy): boolean {
  return fits(copy, DATE) && isDay(copy) ? moveOn(copy, DATE) : decoded(copy, Edm.Date);
}

export function timestamp(copy: Copy): boolean {
  if (!(fits(copy, TIMESTAMP) && isDay(copy) && isTime(copy))) return decoded(copy, Edm.DateTimeOffset);
  const { output } = copy;
  if (output[copy.written + 11] === SPACE) output[copy.written + 11] = T;
  moveOn(copy, TIMESTAMP);
  copy.written--;
  trimFraction(copy);
  output[copy.written++] = Z;
  output[copy.written++] = QUOTE;
  return true;
}

/** The 29th of February is left to the slow way. */
const DAYS = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

function isDay(copy: Copy): boolean {
  const day = twoDigits(copy, 9);
  return twoDigits(copy, 1) > 0 && day > 0 && day <= (DAYS[twoDigits(copy, 6)] ?? 0);
}

function isTime(copy: Copy): boolean {
  return twoDigits(copy, 12) < 24 && twoDigits(copy, 15) < 60 && twoDigits(copy, 18) < 60;
}

function twoDigits({ input, read }: Copy, at: number): number {
  return 10 * ((input[read + at] as number) - ZERO) + (input[read + at + 1] as number) - ZERO;
}
