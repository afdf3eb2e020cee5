import type { ApiVersionId } from '../../api-version/index.js';
import type { HandlerVersions, ReportedVersion } from '../declaring/handler-versions.js';
import type { Standing } from '../describing/api-describer.js';
import type { Settings } from '../options/settings.js';
import type { Candidate, Endpoint } from '../routing/route-source.js';
import { Policies } from './policies.js';

type HeaderMap = Readonly<Record<string, string>>;
export type Membership = Pick<HandlerVersions, 'apiName' | 'implemented' | 'advertised' | 'reports'>;

/** Collates endpoints into APIs, and words what answers say about their versions. */
export class Reporter {
  private readonly policies: Policies;
  private readonly memberships = new Map<Endpoint, Membership>();
  /** By lower-case API name, then by version key. */
  private readonly apis = new Map<string, Map<string, ReportedVersion>>();
  private readonly cache = new WeakMap<object, Map<ApiVersionId | undefined, HeaderMap>>();

  constructor(private readonly settings: Settings) {
    this.policies = new Policies(settings);
  }

  add(endpoint: Endpoint, membership: Membership): void {
    const name = membership.apiName.toLowerCase();
    const api = this.apis.get(name) ?? new Map<string, ReportedVersion>();
    this.collate([...membership.implemented, ...membership.advertised], api);
    this.apis.set(name, api);
    this.memberships.set(endpoint, membership);
  }

  /** Deployments may share their policies, so an advertised version counts too. */
  checkPolicies(served: readonly ApiVersionId[]): void {
    const advertised = [...this.memberships.values()].flatMap((one) => one.advertised.map(({ id }) => id));
    this.policies.check([...this.apis.keys()], [...served, ...advertised]);
  }

  /** For an answer of this candidate. `version` is the app's own instance, which keeps the cache bounded. */
  headers(candidate: Candidate, version: ApiVersionId | undefined): HeaderMap {
    if (!this.reports(candidate)) return {};
    const subject = candidate.describes ?? candidate.endpoint;
    const byVersion = this.cache.get(subject) ?? new Map<ApiVersionId | undefined, HeaderMap>();
    let headers = byVersion.get(version);
    if (!headers) {
      const api = candidate.describes ? undefined : this.memberships.get(candidate.endpoint)?.apiName;
      headers = { ...this.versionLists([candidate]), ...(version && this.policies.headers(api, version)) };
      this.cache.set(subject, byVersion.set(version, headers));
    }
    return headers;
  }

  versionLists(candidates: readonly Candidate[]): HeaderMap {
    if (!candidates.some((candidate) => this.reports(candidate))) return {};
    const {
      supportedVersionsHeader = 'api-supported-versions',
      deprecatedVersionsHeader = 'api-deprecated-versions',
    } = this.settings.options;
    const headers: Record<string, string> = {};
    for (const { id, deprecated } of this.versionsOf(candidates)) {
      const name = deprecated ? deprecatedVersionsHeader : supportedVersionsHeader;
      headers[name] = headers[name] ? `${headers[name]}, ${id.toString()}` : id.toString();
    }
    return headers;
  }

  /** The versions of the candidates' APIs, ascending. */
  versionsOf(candidates: readonly Candidate[]): ReportedVersion[] {
    const endpoints = candidates.flatMap(({ endpoint, describes }) => describes ?? endpoint);
    const names = new Set(endpoints.flatMap((one) => this.memberships.get(one)?.apiName.toLowerCase() ?? []));
    const collated = new Map<string, ReportedVersion>();
    for (const name of names) this.collate(this.apis.get(name)?.values() ?? [], collated);
    const unreported = candidates.flatMap(describedWithoutApi).filter(({ key }) => !collated.has(key));
    this.collate(
      unreported.map((id) => ({ id, deprecated: false })),
      collated,
    );
    return [...collated.values()].sort((a, b) => a.id.compare(b.id));
  }

  standing(version: ApiVersionId, endpoint: Endpoint | undefined): Standing {
    const api = endpoint && this.memberships.get(endpoint)?.apiName;
    const apis = api === undefined ? [...this.apis.values()] : [this.apis.get(api.toLowerCase())];
    const collated = new Map<string, ReportedVersion>();
    this.collate(
      apis.flatMap((versions) => versions?.get(version.key) ?? []),
      collated,
    );
    const listed = this.settings.listedVersions?.find(({ id }) => id.equals(version));
    const { deprecation, sunset } = this.policies.noticesOf(api, version);
    return {
      deprecated: (collated.get(version.key) ?? listed)?.deprecated ?? false,
      deprecation: deprecation && { date: deprecation.date, links: deprecation.links },
      sunset: sunset && { date: sunset.date, links: sunset.links },
    };
  }

  private reports({ endpoint, describes }: Candidate): boolean {
    return describes !== undefined || this.memberships.get(endpoint)?.reports === true;
  }

  /** Supported beats deprecated, unless the app's own list deprecates the version. */
  private collate(versions: Iterable<ReportedVersion>, into: Map<string, ReportedVersion>): void {
    for (const { id, deprecated } of versions) {
      const listed = this.settings.listedVersions?.find((entry) => entry.id.key === id.key);
      const earlier = into.get(id.key);
      into.set(id.key, {
        id: listed?.id ?? earlier?.id ?? id,
        deprecated: listed?.deprecated === true || (deprecated && (earlier?.deprecated ?? true)),
      });
    }
  }
}

/** The versions that a describing route has through neutral endpoints, or for want of any endpoint. */
function describedWithoutApi({ endpoint, describes }: Candidate): readonly ApiVersionId[] {
  if (describes?.length === 0) return endpoint.versions;
  return describes?.flatMap(({ mapping, versions }) => (mapping === 'neutral' ? versions : [])) ?? [];
}
