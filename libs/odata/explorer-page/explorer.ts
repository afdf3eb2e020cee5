import { unescape } from 'node:querystring';
import { match, type MatchFunction } from 'path-to-regexp';
import { compareContracts, type Contract } from '../../contract/index.js';
import { ODataError, quote } from '../../edm/index.js';
import { JSON_TYPE, negotiate } from '../../formats/index.js';
import {
  type Candidate,
  type Endpoint,
  type HttpRequest,
  type PathMatch,
  type Reply,
  type RouteSource,
  VersionedRouter,
} from '../../versioning/index.js';
import { contractOf } from '../describing/contracts.js';
import { asHttpError } from '../http/http-errors.js';
import { present } from '../http/odata-result.js';
import { formatHeadersOf, queryOf } from '../http/request-url.js';
import { ODataService } from '../service/odata-service.js';
import type { ExplorerOptions } from './explorer-options.js';
import { overviewOf } from './overview.js';
import { writePage } from './page.js';
import type { ChangeList, Overview } from './protocol.js';

const HTML_TYPE = 'text/html';

/** The explorer's one route, as the router sees it, and its answers. */
export class Explorer implements RouteSource {
  private matchPath: MatchFunction<Record<string, string>> | undefined;
  private overview: Omit<Overview, 'path' | 'showsSql'> | undefined;

  constructor(
    private readonly options: ExplorerOptions,
    private readonly endpoint: Endpoint,
    private readonly services: readonly ODataService[],
    private readonly router: VersionedRouter,
  ) {}

  mount(): void {
    this.matchPath = match(this.router.mountedPaths(this.endpoint)[0] ?? '', { decode: unescape });
  }

  match(path: string): PathMatch | undefined {
    const found = this.matchPath?.(path.includes('%') ? path.replaceAll('%24', '$') : path);
    if (!found) return undefined;
    const { endpoint } = this;
    const candidate: Candidate = {
      endpoint,
      params: { ...found.params },
      specificity: 0,
      aliasPaths: [],
      describes: [],
      present: (body) => present(body, endpoint),
    };
    return {
      // It beats a service at the root, and one whose prefix is a parameter.
      rank: Number.MAX_SAFE_INTEGER,
      candidates: () => [candidate],
      notFound: () => asHttpError(new ODataError('ResourceNotFound', 'The explorer has no such version.')),
      headers: () => ({ Vary: 'Accept' }),
    };
  }

  showsSqlTo(request: HttpRequest): boolean {
    const { showSql } = this.options;
    // A promise, which an async function gives, must not pass for a yes.
    const verdict: unknown = typeof showSql === 'function' ? showSql(request) : showSql;
    return verdict === true;
  }

  answer(request: HttpRequest): Reply {
    const query = new URLSearchParams(queryOf(request));
    const common = { 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' };
    const json = (body: object): Reply => ({
      headers: { ...common, 'Content-Type': `${JSON_TYPE}; charset=utf-8` },
      body: JSON.stringify(body),
    });
    if (query.has('from') || query.has('to')) return json(this.changes(query));

    this.overview ??= overviewOf(this.services, this.router);
    const path = this.router.mountedPaths(this.endpoint)[0] ?? '';
    const overview = { ...this.overview, path, showsSql: this.showsSqlTo(request) };
    const { accept } = formatHeadersOf(request);
    if (negotiate([HTML_TYPE, JSON_TYPE], { accept }).mediaType === JSON_TYPE) return json(overview);
    const page = writePage(overview);
    return { headers: { ...common, ...page.headers }, body: page.body };
  }

  private changes(query: URLSearchParams): ChangeList {
    const service = this.services.find(({ name }) => name === query.get('service'));
    if (!service) {
      const names = this.services.map(({ name }) => quote(name)).join(', ');
      throw new ODataError('ResourceNotFound', `'service' must be one of ${names}.`);
    }
    const [from, to] = ['from', 'to'].map((name) => {
      const view = [...service.views.values()].find(({ version }) => version?.toString() === query.get(name));
      if (view) return contractOf(service, view);
      throw new ODataError(
        'ResourceNotFound',
        `'${name}' must be a version of ${quote(service.name)}: ${[...service.views.keys()].join(', ')}.`,
      );
    }) as [Contract, Contract];
    return {
      changes: compareContracts(from, to, '').map(({ breaking, kind, message }) => ({
        breaking,
        kind,
        message,
      })),
    };
  }
}
