/** What a version is made of. It has a group, a major or both. */
export interface ApiVersionParts {
  /** A calendar day, as `yyyy-MM-dd`. */
  readonly group?: string;
  readonly major?: number;
  readonly minor?: number;
  /** Marks a version that is not released, as `beta` does. */
  readonly status?: string;
}

const LARGEST_NUMBER = 2 ** 31 - 1;
const DAY = /^(?!0000)\d{4}-\d\d-\d\d$/;
const STATUS = /^[a-z][a-z\d.]*(?<!\.)$/i;
const VERSION = /^(?:(\d{4}-\d\d-\d\d)(?:\.(?=\d)|(?=-|$)))?(?:(\d+)(?:\.(\d+))?)?(?:-(.+))?$/;

/** version = ( group [ "." major [ "." minor ] ] / major [ "." minor ] ) [ "-" status ] */
export function splitVersion(text: string): ApiVersionParts | undefined {
  const match = VERSION.exec(text);
  if (!match) return undefined;
  const [, group, major, minor, status] = match;
  const parts = { group, major: toNumber(major), minor: toNumber(minor), status };
  return areValid(parts) ? parts : undefined;
}

export function areValid({ group, major, minor, status }: ApiVersionParts): boolean {
  return (
    (major !== undefined || (group !== undefined && minor === undefined)) &&
    (group === undefined || isCalendarDay(group)) &&
    [major, minor].every((part) => part === undefined || isVersionNumber(part)) &&
    (!status || STATUS.test(status))
  );
}

function toNumber(digits: string | undefined): number | undefined {
  return digits === undefined ? undefined : Number(digits);
}

function isVersionNumber(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value <= LARGEST_NUMBER;
}

function isCalendarDay(text: string): boolean {
  // Date rolls the 31st of a short month over to the next one.
  return DAY.test(text) && new Date(text).getUTCDate() === Number(text.slice(-2));
}
