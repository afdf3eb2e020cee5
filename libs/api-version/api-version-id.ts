import { formatVersion } from './version-format.js';
import { areValid, splitVersion, type ApiVersionParts } from './version-parts.js';

/** Every request names one of the same few versions. What callers make up cannot grow this past its bounds. */
const PARSED = new Map<string, ApiVersionId>();
const [MOST_PARSED, LONGEST_PARSED] = [200, 40];

/** An API version, such as `1.0`, `2-beta` or `2024-05-01`. */
export class ApiVersionId implements ApiVersionParts {
  readonly group?: string;
  readonly major?: number;
  readonly minor?: number;
  readonly status?: string;
  /** The same text for equal versions, such as `1` and `1.0`, for use as the key of a map. */
  readonly key: string;
  readonly #text: string;

  /** Builds a version from its parts, as a custom parser does. */
  constructor(parts: ApiVersionParts) {
    if (!areValid(parts)) throw new Error(`${JSON.stringify(parts)} are not the parts of an API version.`);
    this.group = parts.group;
    this.major = parts.major;
    this.minor = parts.minor;
    this.status = parts.status === '' ? undefined : parts.status;
    this.key = formatVersion(this, 'FF').toLowerCase();
    this.#text = formatVersion(this, 'F');
    Object.freeze(this);
  }

  /** Throws if the text is not a version. */
  static parse(text: string): ApiVersionId {
    const version = ApiVersionId.tryParse(text);
    if (version) return version;
    throw new Error(`'${text}' is not an API version. Write one like '1.0', '2-beta' or '2024-05-01'.`);
  }

  static tryParse(text: string): ApiVersionId | undefined {
    const known = PARSED.get(text);
    if (known) return known;
    const parts = splitVersion(text);
    const version = parts && new ApiVersionId(parts);
    if (PARSED.size >= MOST_PARSED) PARSED.clear();
    if (version && text.length <= LONGEST_PARSED) PARSED.set(text, version);
    return version;
  }

  /** -1, 0 or 1 as this version comes before the other, equals it or comes after it. */
  compare(other: ApiVersionId | string): number {
    const { group, major, minor, status } = typeof other === 'string' ? ApiVersionId.parse(other) : other;
    return (
      order(this.group ?? '', group ?? '') ||
      order(this.major ?? -1, major ?? -1) ||
      order(this.minor ?? 0, minor ?? 0) ||
      order(this.status ? 0 : 1, status ? 0 : 1) ||
      order(this.status?.toUpperCase() ?? '', status?.toUpperCase() ?? '')
    );
  }

  equals(other: ApiVersionId | string): boolean {
    return this.compare(other) === 0;
  }

  atLeast(other: ApiVersionId | string): boolean {
    return this.compare(other) >= 0;
  }

  before(other: ApiVersionId | string): boolean {
    return this.compare(other) < 0;
  }

  /** Prints by format codes: `'v'VVV` gives `v1` for 1.0 and `v1.1` for 1.1. */
  format(format = 'F'): string {
    return formatVersion(this, format);
  }

  toString(): string {
    return this.#text;
  }

  toJSON(): string {
    return this.#text;
  }
}

function order<T extends string | number>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}
