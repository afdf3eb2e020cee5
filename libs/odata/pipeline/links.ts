import { type LinkBase, preferredPageSize } from '../../formats/index.js';
import type { Answer } from '../../query/index.js';
import { type QueryParameter, splitQuery } from '../../uri/index.js';
import { routingOf } from '../../versioning/index.js';
import type { Exchange } from './exchange.js';
import { originOf } from './request-url.js';

export function linkBaseOf(
  { request, view }: Exchange,
  rootPath: string,
  path: string,
  parameters: readonly QueryParameter[],
): LinkBase {
  const version = routingOf(request)?.versionQuery;
  return {
    root: originOf(request) + rootPath,
    path,
    parameters: version ? [...parameters, ...splitQuery(version)] : parameters,
    usesSkipToken: view.service.skiptoken !== false,
  };
}

/** Says that `maxpagesize` was honoured, which it is wherever the library does the paging. */
export function pagingHeaders({ request, handler }: Exchange, { shape }: Answer): Record<string, string> {
  const preference = preferredPageSize(request.headers);
  const isPaged = (handler.enablesQuery || handler.takesOptions) && shape.extent !== 'count';
  return preference && isPaged ? { 'Preference-Applied': preference.applied } : {};
}
