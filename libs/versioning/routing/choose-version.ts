import type { ApiVersionId } from '../../api-version/index.js';
import type { VersionCatalog } from '../declaring/version-catalog.js';
import type { ApiException } from '../errors/api-exception.js';
import {
  ambiguousVersion,
  invalidVersion,
  unspecifiedVersion,
  unsupportedVersion,
} from '../errors/version-errors.js';
import type { Settings } from '../options/settings.js';
import { isReleased, type AvailableApiVersions } from '../reading/selectors.js';
import type { Reporter } from '../reporting/reporter.js';
import type { Offer, Resource } from './resource.js';
import type { HttpRequest } from './route-source.js';
import { methodFit } from './route-table.js';

export type VersionChoice = { readonly version?: ApiVersionId; readonly text?: string } & (
  { readonly offers: readonly Offer[]; readonly error?: undefined } | { readonly error: ApiException }
);

/** Settles the version of a request, and keeps the handlers that serve it. */
export class VersionChooser {
  private readonly readsOnlyUrlSegment: boolean;
  private readonly readsOnlyMediaType: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly catalog: VersionCatalog,
    private readonly reporter: Reporter,
  ) {
    const places = settings.reader.locations.map((location) => location.in);
    this.readsOnlyUrlSegment = places.length > 0 && places.every((place) => place === 'urlSegment');
    this.readsOnlyMediaType = places.length > 0 && places.every((place) => place.startsWith('mediaType'));
  }

  /** Gives nothing if the path, lacking a version, is not this resource's at all. */
  async choose(resource: Resource, request: HttpRequest, path: string): Promise<VersionChoice | undefined> {
    if (this.catalog.versions.length === 0) return { offers: resource.offers(undefined) };
    const texts = this.settings.reader.read(request, resource.urlSegment).filter(Boolean);
    if (texts.length > 0) return this.named(texts, resource, request, path);

    const assumes = this.settings.options.assumeDefaultVersionWhenUnspecified;
    const assumed = assumes
      ? this.serve(await this.select(resource, request), resource, request, path)
      : undefined;
    if (assumed && !assumed.error) return assumed;
    const fallback = this.withoutVersion(resource, request) ?? assumed;
    if (fallback || this.readsOnlyUrlSegment) return fallback;
    return { error: unspecifiedVersion(this.settings.reader.locations) };
  }

  private named(texts: string[], resource: Resource, request: HttpRequest, path: string): VersionChoice {
    const { selectLatestMinor, urlSegmentErrorStatusCode = 404 } = this.settings.options;
    const named: { text: string; id: ApiVersionId }[] = [];
    for (const text of texts) {
      const id = this.settings.tryParse(text);
      const status = this.readsOnlyUrlSegment ? urlSegmentErrorStatusCode : 400;
      if (!id) return { text, error: invalidVersion(status, path, text) };
      named.push({ text, id });
    }
    // Of `1` and `1.0`, the second says more.
    const { text, id } = named.reduce((best, next) => (isBareMajor(best.id) ? next : best));
    if (named.some((other) => !other.id.equals(id))) {
      return { text: texts.join(', '), error: ambiguousVersion(texts) };
    }
    const version = selectLatestMinor && isBareMajor(id) ? latestMinor(id, resource) : id;
    const inUrlOnly = texts.length === 1 && text === resource.urlSegment;
    return this.serve(
      version,
      resource,
      request,
      path,
      text,
      inUrlOnly ? urlSegmentErrorStatusCode : undefined,
    );
  }

  private serve(
    wanted: ApiVersionId,
    resource: Resource,
    request: HttpRequest,
    path: string,
    text?: string,
    status?: number,
  ): VersionChoice {
    const version = this.catalog.find(wanted)?.id;
    const offers = version ? resource.offers(version) : [];
    if (offers.length > 0) return { version, text, offers };
    status ??= this.unsupportedStatus(request, text);
    return { version: wanted, text, error: unsupportedVersion(status, path, text ?? wanted.toString()) };
  }

  private unsupportedStatus({ headers }: HttpRequest, text: string | undefined): number {
    if (this.readsOnlyMediaType && text !== undefined) return headers['content-type'] ? 415 : 406;
    return this.settings.options.unsupportedApiVersionStatusCode ?? 400;
  }

  private async select(resource: Resource, request: HttpRequest): Promise<ApiVersionId> {
    const { selector } = this.settings.options;
    if (!selector || resource.allOffers().length === 0) return this.settings.defaultVersion.id;
    const selected = await selector(request, this.available(resource));
    return typeof selected === 'object' ? selected : this.settings.parse(selected, "the selector's answer");
  }

  private available(resource: Resource): AvailableApiVersions {
    const implemented = resource.versions();
    const reported = this.reporter.versionsOf(resource.allOffers().map(({ candidate }) => candidate));
    const isDeprecated = (version: ApiVersionId): boolean =>
      reported.some(({ id, deprecated }) => deprecated && id.key === version.key);
    return {
      implemented,
      supported: implemented.filter((version) => !isDeprecated(version)),
      deprecated: implemented.filter(isDeprecated),
      defaultApiVersion: this.settings.defaultVersion.id,
    };
  }

  /** Neutral and describing handlers need no version, but a source still needs one to choose its model. */
  private withoutVersion(resource: Resource, request: HttpRequest): VersionChoice | undefined {
    const takesMethod = ({ candidate }: Offer): boolean =>
      methodFit(candidate.endpoint.httpMethod, request.method) > 0;
    const preferred = this.catalog.find(this.settings.defaultVersion.id)?.id ?? [];
    for (const version of [preferred, this.catalog.versions].flat()) {
      const offers = resource.offers(version).filter(needsNoVersion);
      if (offers.length === 0) continue;
      // If only a versioned handler takes this method, it is the version that is missing.
      if (!offers.some(takesMethod) && resource.allOffers().some(takesMethod)) return undefined;
      return { offers, version: offers.some(({ source }) => source) ? version : undefined };
    }
    return undefined;
  }
}

function needsNoVersion({ candidate }: Offer): boolean {
  return candidate.describes !== undefined || candidate.endpoint.mapping === 'neutral';
}

function isBareMajor({ major, minor, status }: ApiVersionId): boolean {
  return major !== undefined && minor === undefined && status === undefined;
}

function latestMinor(bare: ApiVersionId, resource: Resource): ApiVersionId {
  const sameMajor = ({ group, major }: ApiVersionId): boolean => group === bare.group && major === bare.major;
  return resource.versions().filter(sameMajor).findLast(isReleased) ?? bare;
}
