import type { ApiVersionParts } from './version-parts.js';

/** Prints one run of a code letter. `length` is the length of the run, and `width` the digits after it. */
type Code = (version: ApiVersionParts, length: number, width: number | undefined) => string;

const WIDEST_PADDING = 99;

const CODES: Readonly<Record<string, Code>> = {
  F: ({ group, major, minor, status }, length) => {
    const numbers = major === undefined ? [] : [major, length > 1 ? (minor ?? 0) : minor];
    return [group, ...numbers].filter((part) => part !== undefined).join('.') + suffix(status);
  },
  G: ({ group, status }, length) => (group ? group + (length > 1 ? suffix(status) : '') : ''),
  y: ofDay((day, length) => pad(length > 2 ? day.getUTCFullYear() : day.getUTCFullYear() % 100, length)),
  M: ofDay((day, length) => (length > 2 ? nameOf(day, 'month', length) : pad(day.getUTCMonth() + 1, length))),
  d: ofDay((day, length) => (length > 2 ? nameOf(day, 'weekday', length) : pad(day.getUTCDate(), length))),
  V: (version, length) => numbered(version, length, 0),
  v: ({ minor }) => pad(minor, 0),
  P: (version, length, width = 2) => numbered(version, length, width),
  p: ({ minor }, _length, width = 2) => pad(minor, width),
  S: ({ status }) => status ?? '',
};

const TOKEN = new RegExp(
  [
    String.raw`(?<quote>['"])(?<quoted>.*?)\k<quote>`,
    String.raw`\\(?<escaped>[FGyMdVvPpS'\\])`,
    String.raw`%?(?<padded>[Pp])(?<width>\d+)`,
    String.raw`%(?<single>[FGyMdVvPpS])`,
    String.raw`(?<run>(?<letter>[FGyMdVvPpS])\k<letter>*)`,
    `(?<unclosed>['"])`,
  ].join('|'),
  'gs',
);

export function formatVersion(version: ApiVersionParts, format: string): string {
  return (format || 'F').replace(TOKEN, (...match: unknown[]) => {
    const token = match.at(-1) as Partial<Record<string, string>>;
    const width = token.width === undefined ? undefined : Number(token.width);
    if (token.unclosed) throw new Error(`The version format ${format} has a quote that is not closed.`);
    if (width !== undefined && width > WIDEST_PADDING) {
      throw new Error(`The version format ${format} pads to more than ${WIDEST_PADDING} digits.`);
    }
    const run = token.padded ?? token.single ?? token.run ?? '';
    return token.quoted ?? token.escaped ?? CODES[run.charAt(0)]?.(version, run.length, width) ?? '';
  });
}

function numbered({ major, minor = 0, status }: ApiVersionParts, length: number, width: number): string {
  if (major === undefined) return '';
  const showsMinor = length === 3 ? minor !== 0 : length > 1;
  return pad(major, width) + (showsMinor ? `.${pad(minor, width)}` : '') + (length > 2 ? suffix(status) : '');
}

function ofDay(print: (day: Date, length: number) => string): Code {
  return ({ group }, length) => (group ? print(new Date(group), length) : '');
}

function nameOf(day: Date, part: 'month' | 'weekday', length: number): string {
  return day.toLocaleDateString('en-US', { timeZone: 'UTC', [part]: length === 3 ? 'short' : 'long' });
}

function pad(value: number | undefined, width: number): string {
  return value === undefined ? '' : String(value).padStart(width, '0');
}

function suffix(status: string | undefined): string {
  return status ? `-${status}` : '';
}
