import type { ApiVersionId } from '../../api-version/index.js';
import type { Indexed } from './path-index.js';
import type { Candidate, PathMatch } from './route-source.js';
import type { Mount } from './route-table.js';

/** A candidate, and how the path led to it. */
export interface Offer {
  readonly candidate: Candidate;
  readonly source?: PathMatch;
  readonly plain?: Indexed<Mount>;
}

/** One route's or one source's view of a path. */
export interface Lead {
  readonly versionText: string | undefined;
  readonly source?: PathMatch;
  offers(version: ApiVersionId | undefined): readonly Offer[];
}

/** What a path leads to, in every version. Each version is worked out only when it is asked for. */
export class Resource {
  constructor(
    /** The text in the path's version segment, on which all the leads agree. */
    readonly urlSegment: string | undefined,
    readonly leads: readonly Lead[],
    private readonly appVersions: readonly ApiVersionId[],
  ) {}

  offers(version: ApiVersionId | undefined): readonly Offer[] {
    const [first, second] = this.leads;
    return first && !second ? first.offers(version) : this.leads.flatMap((lead) => lead.offers(version));
  }

  allOffers(): readonly Offer[] {
    if (this.appVersions.length === 0) return this.offers(undefined);
    return this.appVersions.flatMap((version) => this.offers(version));
  }

  isSoundInSomeVersion(): boolean {
    const versions = this.appVersions.length > 0 ? this.appVersions : [undefined];
    return versions.some((version) => this.offers(version).some(isSound));
  }

  /** The versions in which it exists, ascending. Those in which the path is faulty count only if all are. */
  versions(): readonly ApiVersionId[] {
    const sound = this.appVersions.filter((version) => this.offers(version).some(isSound));
    return sound.length > 0 ? sound : this.appVersions.filter((version) => this.offers(version).length > 0);
  }
}

export function isSound({ candidate }: Offer): boolean {
  return !candidate.faulty;
}

export function plainLead(plain: Indexed<Mount>, path: string, versionParameter: string): Lead {
  const { endpoint } = plain.route;
  const params = plain.pattern.parametersOf(path);
  const offers = [{ candidate: { endpoint, params, specificity: 0, aliasPaths: [] }, plain }];
  return {
    versionText: plain.pattern.hasVersion ? String(params[versionParameter]) : undefined,
    offers: (version) => (!version || endpoint.versions.includes(version) ? offers : []),
  };
}

export function sourceLead(source: PathMatch): Lead {
  const asked = new Map<ApiVersionId | undefined, readonly Offer[]>();
  return {
    versionText: source.versionText,
    source,
    offers(version) {
      const offers =
        asked.get(version) ?? source.candidates(version).map((candidate) => ({ candidate, source }));
      asked.set(version, offers);
      return offers;
    },
  };
}
