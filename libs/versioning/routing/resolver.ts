import type { VersionCatalog } from '../declaring/version-catalog.js';
import type { Settings } from '../options/settings.js';
import type { Reporter } from '../reporting/reporter.js';
import { confined, confinementOf } from './confinement.js';
import { Decider } from './decide.js';
import type { Indexed } from './path-index.js';
import type { PathPattern } from './path-pattern.js';
import type { Decision, Resolution } from './request-state.js';
import { plainLead, Resource, sourceLead, type Lead } from './resource.js';
import type { HttpRequest, PathMatch, RouteSource } from './route-source.js';
import { methodFit, type Mount, type RouteTable } from './route-table.js';

/** Finds whose a request is: a plain controller's, a source's, or none of ours. */
export class Resolver {
  readonly sources: RouteSource[] = [];
  private readonly decider: Decider;

  constructor(
    private readonly settings: Settings,
    private readonly catalog: VersionCatalog,
    private readonly table: RouteTable,
    reporter: Reporter,
  ) {
    this.decider = new Decider(settings, catalog, table, reporter);
  }

  /** Gives no promise when a glance shows that the request is not ours. The promise never rejects. */
  resolve(request: HttpRequest, path: string): Promise<Resolution> | undefined {
    const matches = this.sources.map((source) => source.match(path, request));
    const found = matches.filter((match) => match !== undefined);
    const confinement = confinementOf(request);
    const own = confinement && matches[this.sources.indexOf(confinement.source)];
    if (!own) return this.resolveAmong(found, request, path);
    return confined(confinement, own, () => this.resolveAmong(found, request, path));
  }

  private resolveAmong(
    allMatches: readonly PathMatch[],
    request: HttpRequest,
    path: string,
  ): Promise<Resolution> | undefined {
    const allPlain = this.table.plainRoutes(request, path);
    if (allPlain.length === 0 && allMatches.length === 0) return undefined;

    const others = this.table.otherRoutes(request, path);
    const plain = allPlain.filter(({ pattern }) => !others.some((other) => other.compare(pattern) < 0));
    const matches = others.some((other) => other.isLiteral) ? [] : allMatches;
    if (plain.length === 0 && matches.length === 0) return undefined;

    return this.decide(plain, matches, others.length > 0, request, path).then(
      (decision) =>
        decision && givesWay(decision, plain, others, request)
          ? { decision: undefined, vary: decision.headers?.Vary }
          : { decision },
      (error: unknown) => ({
        decision: { outcome: { kind: 'refuse', error }, source: plain.length > 0 ? undefined : matches[0] },
      }),
    );
  }

  private async decide(
    plain: readonly Indexed<Mount>[],
    matches: readonly PathMatch[],
    isContested: boolean,
    request: HttpRequest,
    path: string,
  ): Promise<Decision | undefined> {
    let fallback: Decision | undefined;
    for (const resource of this.resources(plain, matches, path)) {
      // It would only give way, after troubling the app's reader and selector for nothing.
      if (isContested && !resource.isSoundInSomeVersion()) continue;
      const decision = await this.decider.decide(resource, request, path);
      if (decision && !decision.yields && decision.outcome.kind !== 'refuse') return decision;
      if (!fallback || (fallback.yields && decision && !decision.yields)) fallback = decision;
    }
    return fallback;
  }

  /** Routes that disagree on the version's segment are tried one after another, the closest first. */
  private resources(
    plain: readonly Indexed<Mount>[],
    matches: readonly PathMatch[],
    path: string,
  ): Resource[] {
    const plainLeads = (literal: boolean): Lead[] =>
      plain
        .filter(({ pattern }) => pattern.isLiteral === literal)
        .map((route) => plainLead(route, path, this.settings.routeParameterName));
    const groups = new Map<string | undefined, Lead[]>();
    for (const lead of [...plainLeads(true), ...this.sourceLeads(matches), ...plainLeads(false)]) {
      groups.set(lead.versionText, [...(groups.get(lead.versionText) ?? []), lead]);
    }
    return [...groups].map(([segment, leads]) => new Resource(segment, leads, this.catalog.versions));
  }

  private sourceLeads(matches: readonly PathMatch[]): Lead[] {
    if (matches.length < 2) return matches.map(sourceLead);
    const ranked = matches.map((match) => {
      const lead = sourceLead(match);
      const exists = new Resource(undefined, [lead], this.catalog.versions).allOffers().length > 0;
      const readable =
        match.versionText === undefined || this.settings.tryParse(match.versionText) !== undefined;
      return { lead, standing: 2 * Number(exists) + Number(readable), rank: match.rank };
    });
    const [top] = ranked.sort((a, b) => b.standing - a.standing || b.rank - a.rank);
    return ranked
      .filter((one) => one.standing === top?.standing && one.rank === top.rank)
      .map(({ lead }) => lead);
  }
}

/** Whether a route that is left to Nest has the better claim, since all we would do is to refuse. */
function givesWay(
  decision: Decision,
  plain: readonly Indexed<Mount>[],
  others: readonly PathPattern[],
  { method, headers }: HttpRequest,
): boolean {
  if (decision.yields && others.length > 0) return true;
  if (decision.outcome.kind !== 'refuse') return false;
  // A CORS preflight carries no version, and is answered by whatever the app has for it.
  if (method === 'OPTIONS' && headers['access-control-request-method']) return true;
  if (decision.source) return false;
  const rival = plain.find(({ route }) => methodFit(route.httpMethod, method) > 0);
  return others.some((other) => (rival ? other.compare(rival.pattern) <= 0 : !other.hasWildcard));
}
