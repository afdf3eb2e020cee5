import { unescape } from 'node:querystring';
import type { ApiVersionId } from '../../api-version/index.js';
import { ODataError, quote, type Property } from '../../edm/index.js';
import { encodePart, oldErrorFormat, oldVersionFor, protocolVersionFor } from '../../formats/index.js';
import { bindResourcePath, type PathQuery, type ResourcePath } from '../../query/index.js';
import {
  parseQueryOptions,
  parseResourcePath,
  splitQuery,
  type ExpressionSyntax,
  type SegmentSyntax,
} from '../../uri/index.js';
import {
  ERROR_FORMATS,
  type Candidate,
  type ErrorSpelling,
  type HttpRequest,
  type PathMatch,
} from '../../versioning/index.js';
import { namingRequest } from '../batch/change-set-errors.js';
import { BATCH_PATH } from '../batch/part-url.js';
import { asHttpError } from '../http/http-errors.js';
import { parametersOf } from '../http/query-text.js';
import { formatHeadersOf, queryOf, rootUrlOf } from '../http/request-url.js';
import { parameterOption } from '../operations/parameter-options.js';
import { enclosingBatchOf } from '../transactions/enclosing-batch.js';
import { namesEntityById, pathById } from './entity-address.js';
import { ODataCandidate, type Location } from './odata-candidate.js';
import type { ODataService } from './odata-service.js';
import { bindOldPath, withOldMethods } from './old-paths.js';
import { withinSwitches } from './path-switches.js';
import { withRelatedId } from './related-id.js';
import { findRoutes } from './route-lookup.js';
import { parserSettingsOf, type ServiceView } from './view.js';

const METADATA = /^(?:\$|%24)metadata\/?$/;

/** One request's path under one service: parsed once, and bound for each version that the router asks about. */
export class ServiceMatch implements PathMatch {
  readonly rank: number;
  private syntax: readonly SegmentSyntax[] | undefined;

  constructor(
    private readonly service: ODataService,
    private readonly location: Location,
    readonly versionText: string | undefined,
    private readonly request: HttpRequest,
  ) {
    this.rank = service.prefix.rank;
  }

  candidates(version: ApiVersionId | undefined): readonly Candidate[] {
    const { service, location } = this;
    const view = service.views.get(version);
    if (!view) return [];
    if (location.resourcePath === '' || METADATA.test(location.resourcePath)) {
      const endpoint = location.resourcePath === '' ? service.own.serviceDocument : service.own.metadata;
      return [new ODataCandidate({ view, location, endpoint, describes: service.endpoints })];
    }
    if (namesEntityById(location)) return this.byId(view);
    if (BATCH_PATH.test(location.resourcePath))
      return [
        new ODataCandidate({ view, location, endpoint: service.own.batch, describes: service.endpoints }),
      ];
    const path = this.bind(view);
    if (path.segments.length === 0 && path.error?.code === 'NotImplemented') {
      return [
        new ODataCandidate({ view, location, endpoint: service.own.serviceDocument, error: path.error }),
      ];
    }
    const routes = findRoutes(view, path, this.request.method);
    return (service.protocol === 'v4' ? routes : withOldMethods(routes, path)).map(
      ({ route, ...found }) =>
        new ODataCandidate({ view, location, endpoint: route.endpoint, route, ...found }),
    );
  }

  notFound(version: ApiVersionId | undefined): Error {
    const { views } = this.service;
    const view = views.get(version) ?? [...views.values()].at(-1);
    const error = view && this.bind(view).error;
    const message = `No handler serves the path ${quote(this.location.resourcePath)}.`;
    return asHttpError(error?.status === 404 ? error : new ODataError('ResourceNotFound', message));
  }

  headers({ headers }: HttpRequest): Readonly<Record<string, string>> {
    const { protocol } = this.service;
    if (protocol === 'v4') return { 'OData-Version': protocolVersionFor(headers) };
    return { DataServiceVersion: oldVersionFor(headers, protocol) };
  }

  errorObject(request: HttpRequest): ErrorSpelling {
    const spelling = this.errorSpelling(request);
    const id = enclosingBatchOf(request)?.contentId;
    return id === undefined ? spelling : namingRequest(spelling, id, this.service.protocol);
  }

  private errorSpelling(request: HttpRequest): ErrorSpelling {
    const { protocol } = this.service;
    if (protocol === 'v4') return ERROR_FORMATS.errorObject;
    const asked = parametersOf(request)
      .find(({ option }) => option === 'format')
      ?.raw.replace(/^[^=]*=?/, '');
    return oldErrorFormat(formatHeadersOf(request), asked && unescape(asked), protocol);
  }

  /** `$entity` goes where a read of the entity's own URL would. */
  private byId(view: ServiceView): readonly Candidate[] {
    const { service, location, request } = this;
    const resourcePath = pathById(location, request, view);
    if (resourcePath instanceof ODataError)
      return [
        new ODataCandidate({ view, location, endpoint: service.own.serviceDocument, error: resourcePath }),
      ];
    return new ServiceMatch(service, { ...location, resourcePath, isById: true }, this.versionText, request)
      .candidates(view.version)
      .filter(({ endpoint }) => endpoint.httpMethod === 'GET');
  }

  private bind(view: ServiceView): ResourcePath {
    const { request, location } = this;
    return withRelatedId(withinSwitches(this.bindAsSent(view), view.routing), request, () => ({
      model: view.model,
      root: rootUrlOf(request, view, location.rootPath),
      path: location.resourcePath,
    }));
  }

  private bindAsSent(view: ServiceView): ResourcePath {
    const { request, location } = this;
    this.syntax ??= parseResourcePath(location.resourcePath, parserSettingsOf(view));
    const path = bindSentPath(this.syntax, request, view);
    if (path.segments.length > 0 || path.error?.status !== 400) return path;
    // `Products(1` is malformed as a whole, but it is still for the guards of Products to hear first.
    const name = encodePart(this.syntax[0]?.text.split('(', 1)[0] ?? '');
    return { ...path, segments: bindSentPath(name, request, view).segments };
  }
}

/** With the aliases and parameters in the request's query. */
export function bindSentPath(
  path: string | readonly SegmentSyntax[],
  request: HttpRequest,
  view: ServiceView,
  hides?: (property: Property) => boolean,
): ResourcePath {
  const { model } = view;
  const settings = parserSettingsOf(view);
  const alias = (name: string): ExpressionSyntax | undefined => {
    const own = splitQuery(queryOf(request)).filter((parameter) => parameter.name === name);
    return parseQueryOptions(own, settings).aliases.get(name)?.value;
  };
  const syntax = typeof path === 'string' ? parseResourcePath(path, settings) : path;
  const option: PathQuery['option'] = (name) => parameterOption(request, name, settings);
  const bind = (segments: readonly SegmentSyntax[]): ResourcePath =>
    bindResourcePath(segments, model, alias, option, hides);
  return settings.isOld ? bindOldPath(syntax, model, option, settings, bind) : bind(syntax);
}
