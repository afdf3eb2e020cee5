import type { ApiVersionId } from '../../api-version/index.js';
import type { VersionCatalog } from '../declaring/version-catalog.js';
import { TOKEN } from '../options/option-checks.js';
import type { Settings } from '../options/settings.js';
import { namesAt, queryValues } from '../reading/readers.js';
import { expectsJson, mediaTypesOf } from '../reading/request-types.js';
import type { Reporter } from '../reporting/reporter.js';
import { allowedMethods, chooseHandler } from './choose-handler.js';
import { VersionChooser, type VersionChoice } from './choose-version.js';
import type { Decision } from './request-state.js';
import { isSound, type Offer, type Resource } from './resource.js';
import { nameOf } from './route-checks.js';
import type { Candidate, HttpRequest } from './route-source.js';
import type { RouteTable } from './route-table.js';

type Served = Extract<VersionChoice, { offers: unknown }>;

/** Decides a request for one resource: first its version, then its handler. */
export class Decider {
  private readonly versions: VersionChooser;
  private readonly varies: readonly string[];
  private readonly queryNames: readonly string[];
  private readonly mediaTypeParameter: string | undefined;
  private readonly readsTypeNames: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly catalog: VersionCatalog,
    private readonly table: RouteTable,
    private readonly reporter: Reporter,
  ) {
    const { reader } = settings;
    const readsMediaType = reader.locations.some((location) => location.in.startsWith('mediaType'));
    this.versions = new VersionChooser(settings, catalog, reporter);
    this.varies = [...namesAt(reader, 'header'), ...(readsMediaType ? ['Accept', 'Content-Type'] : [])];
    this.queryNames = namesAt(reader, 'query');
    this.mediaTypeParameter = namesAt(reader, 'mediaTypeParameter')[0];
    this.readsTypeNames = reader.locations.some((location) => location.in === 'mediaType');
  }

  async decide(resource: Resource, request: HttpRequest, path: string): Promise<Decision | undefined> {
    const choice = await this.versions.choose(resource, request, path);
    if (!choice) return undefined;
    const served = choice.error || choice.offers.length === 0 ? undefined : choice;
    const decision = served ? this.serve(served, resource, request, path) : this.refuse(choice, resource);
    if (!decision) return undefined;
    const negotiates = served?.offers.some(({ candidate }) => candidate.endpoint.produces);
    const vary = (negotiates ? [...this.varies, 'Accept'] : this.varies).join(', ');
    const headers = vary ? { ...decision.headers, Vary: vary } : decision.headers;
    return { ...decision, headers, version: choice.version, versionText: choice.text };
  }

  private refuse({ error, version }: VersionChoice, resource: Resource): Decision | undefined {
    const offers = resource.allOffers();
    if (!error || offers.length === 0) {
      const source = resource.leads.find((lead) => lead.source)?.source;
      const known = version && this.catalog.find(version)?.id;
      return source && { outcome: { kind: 'refuse', error: source.notFound(known) }, source, yields: true };
    }
    const candidates = error.code === 'AmbiguousApiVersion' ? [] : offers.map(({ candidate }) => candidate);
    const { urlSegment } = resource;
    return {
      outcome: { kind: 'refuse', error },
      source: sourceOf(offers),
      headers: this.reporter.versionLists(candidates),
      // `/v:apiVersion` also matches `/videos`, which may well be another route's.
      yields: !offers.some(isSound) || (urlSegment !== undefined && !this.settings.tryParse(urlSegment)),
    };
  }

  private serve(served: Served, resource: Resource, request: HttpRequest, path: string): Decision {
    const { offers, version } = served;
    const describing = request.method === 'OPTIONS' && offers.find(({ candidate }) => candidate.describes);
    if (describing) {
      const headers = { Allow: allowedMethods(offers), ...this.headersOf(describing.candidate, version) };
      return { outcome: { kind: 'listMethods' }, source: describing.source, headers };
    }

    const types = mediaTypesOf(request.headers, this.readsTypeNames ? served.text : undefined);
    const choice = chooseHandler(offers, request, types, this.table);
    if (choice.error) {
      const headers = {
        ...this.reporter.versionLists(offers.map(({ candidate }) => candidate)),
        ...(choice.error.getStatus() === 405 && { Allow: allowedMethods(offers) }),
      };
      return { outcome: { kind: 'refuse', error: choice.error }, source: sourceOf(offers), headers };
    }

    const { candidate, source, plain } = choice.offer;
    const [mount, ...more] = plain
      ? [plain.route]
      : this.table.mountsFitting(candidate.endpoint, () => [path, ...candidate.aliasPaths]);
    if (!mount) throw new Error(`${nameOf(candidate.endpoint)} was not claimed from this app's router.`);
    const text = version && (served.text ?? this.catalog.find(version)?.text);
    const routing = {
      candidate,
      version,
      versionQuery: this.versionQuery(text, resource),
      isVersionInQuery: queryValues(
        request.url,
        this.queryNames.map((one) => one.toLowerCase()),
      ).some(Boolean),
      accept: types.plainAccept,
    };
    return {
      outcome: { kind: 'run', routing, mounts: [mount, ...more], mediaType: choice.mediaType },
      source,
      yields: candidate.faulty,
      hasJsonBody: !source && expectsJson(types, candidate.endpoint.consumes),
      headers: this.headersOf(candidate, version),
      contentTypeParameter:
        this.mediaTypeParameter && text && TOKEN.test(text) ? [this.mediaTypeParameter, text] : undefined,
    };
  }

  private headersOf(candidate: Candidate, version: ApiVersionId | undefined): Decision['headers'] {
    const headers = this.reporter.headers(candidate, version);
    const announces = version && this.settings.options.selectLatestMinor;
    return announces ? { ...headers, 'api-version': version.toString() } : headers;
  }

  private versionQuery(text: string | undefined, resource: Resource): string | undefined {
    const [name] = this.queryNames;
    if (name === undefined || text === undefined || resource.urlSegment !== undefined) return undefined;
    return `${encodeURIComponent(name)}=${encodeURIComponent(text)}`;
  }
}

/** A path that is sound for a plain route and faulty for a source is not that source's. */
function sourceOf(offers: readonly Offer[]): Offer['source'] {
  const sound = offers.filter(isSound);
  return (sound.length > 0 ? sound : offers).find((offer) => offer.source)?.source;
}
