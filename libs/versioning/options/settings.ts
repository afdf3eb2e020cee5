import { ApiVersionId, defaultApiVersionParser } from '../../api-version/index.js';
import { CONTROLLER_NAMINGS } from '../declaring/controller-name.js';
import type { ApiVersionEntry } from '../declaring/declaration.js';
import { ApiVersionReaders, isReader, type ApiVersionReader } from '../reading/readers.js';
import { constantOf } from '../reading/selectors.js';
import type { ApiVersioningOptions } from './api-versioning-options.js';
import {
  aBoolean,
  aFunction,
  aList,
  aText,
  aToken,
  checkOptions,
  isObject,
  oneOf,
  type Check,
} from './option-checks.js';

export interface DeclaredVersion {
  readonly id: ApiVersionId;
  /** As the app wrote it, so its parser can read it again. */
  readonly text: string;
  readonly deprecated: boolean;
}

const anErrorStatus: Check = [
  'an HTTP status from 400 to 599',
  (value) => Number.isInteger(value) && Number(value) >= 400 && Number(value) <= 599,
];

const CHECKS: Record<keyof ApiVersioningOptions, Check> = {
  versions: ['an array of at least one version', (value) => Array.isArray(value) && value.length > 0],
  defaultApiVersion: aText,
  assumeDefaultVersionWhenUnspecified: aBoolean,
  reader: ['one of ApiVersionReaders, or an object with `locations` and `read`', isReader],
  selector: aFunction,
  selectLatestMinor: aBoolean,
  parser: ['an object with `parse`', (value) => isObject(value) && typeof value.parse === 'function'],
  routeConstraintName: aText,
  reportApiVersions: aBoolean,
  supportedVersionsHeader: aToken,
  deprecatedVersionsHeader: aToken,
  policies: aList,
  conventions: [
    'an array of functions',
    (value) => Array.isArray(value) && value.every((item) => typeof item === 'function'),
  ],
  controllerNaming: oneOf(CONTROLLER_NAMINGS),
  controllerFilter: aFunction,
  unsupportedApiVersionStatusCode: anErrorStatus,
  urlSegmentErrorStatusCode: anErrorStatus,
  errorFormat: [
    'a format, formats by version, or a function',
    (value) => isObject(value) || ['string', 'function'].includes(typeof value),
  ],
  customizeErrorBody: aFunction,
};

/** The options once checked, with their versions parsed. */
export class Settings {
  readonly options: ApiVersioningOptions;
  /** Whether the app gave options at all, and so asked for versioning. */
  readonly given: boolean;
  readonly listedVersions: readonly DeclaredVersion[] | undefined;
  readonly defaultVersion: DeclaredVersion;
  readonly reader: ApiVersionReader;
  readonly routeParameterName: string;

  constructor(options: ApiVersioningOptions | undefined) {
    this.given = options !== undefined;
    this.options = options ?? {};
    checkOptions(this.options, CHECKS, 'the versioning options');
    this.reader =
      this.options.reader ??
      ApiVersionReaders.combine(ApiVersionReaders.query(), ApiVersionReaders.urlSegment());
    this.routeParameterName = this.options.routeConstraintName ?? 'apiVersion';
    this.listedVersions = this.listVersions();
    this.defaultVersion = this.chooseDefault();
    this.checkSelector();
  }

  tryParse(text: string): ApiVersionId | undefined {
    try {
      const version = (this.options.parser ?? defaultApiVersionParser).parse(text);
      // A parser that looks names up in an object finds something for 'constructor' too.
      return typeof version?.key === 'string' ? version : undefined;
    } catch {
      // A custom parser may well end in `ApiVersionId.parse`, which throws.
      return undefined;
    }
  }

  /** `place` says where the app wrote the text. */
  parse(text: unknown, place?: string): ApiVersionId {
    const version = typeof text === 'string' ? this.tryParse(text) : undefined;
    if (version) return version;
    const shown = typeof text === 'string' ? `'${text}'` : String(text);
    const advice = this.options.parser
      ? "Write it as text that the app's parser reads."
      : "Write it as text like '1.0', '2-beta' or '2024-05-01'.";
    throw new Error(`${shown}${place ? ` in ${place}` : ''} is not an API version. ${advice}`);
  }

  declare(entry: ApiVersionEntry, place: string): DeclaredVersion {
    const full = isObject(entry) ? entry : { version: entry };
    const id = this.parse(full.version, place);
    checkOptions(full, { version: aText, deprecated: aBoolean }, place);
    return { id, text: full.version, deprecated: full.deprecated ?? false };
  }

  /** Like `declare`, for a version that is to be served here, which `versions` must then hold. */
  declareServed(entry: ApiVersionEntry, place: string): DeclaredVersion {
    const version = this.declare(entry, place);
    if (this.listedVersions?.some(({ id }) => id.equals(version.id)) === false) {
      throw new Error(`The version '${version.text}' in ${place} is not among 'versions'. Add it there.`);
    }
    return version;
  }

  private listVersions(): DeclaredVersion[] | undefined {
    const listed = this.options.versions?.map((entry) => this.declare(entry, "'versions'"));
    listed?.sort((a, b) => a.id.compare(b.id));
    const repeated = listed?.find(({ id }, index) => listed[index + 1]?.id.equals(id));
    if (repeated) throw new Error(`'versions' lists ${repeated.text} twice. Keep one entry.`);
    return listed;
  }

  private chooseDefault(): DeclaredVersion {
    const { defaultApiVersion } = this.options;
    if (defaultApiVersion !== undefined) return this.declareServed(defaultApiVersion, "'defaultApiVersion'");
    const usual = { id: ApiVersionId.parse('1.0'), text: '1.0', deprecated: false };
    return this.listedVersions?.find(({ id }) => id.equals(usual.id)) ?? this.listedVersions?.[0] ?? usual;
  }

  private checkSelector(): void {
    const { selector, assumeDefaultVersionWhenUnspecified } = this.options;
    if (!selector) return;
    // An outright `false` may come from configuration that turns it on elsewhere.
    if (assumeDefaultVersionWhenUnspecified === undefined) {
      throw new Error(
        "'selector' is never asked unless 'assumeDefaultVersionWhenUnspecified' is true. Set it.",
      );
    }
    const constant = constantOf(selector);
    if (constant !== undefined) this.declareServed(constant, "'selector'");
  }
}
