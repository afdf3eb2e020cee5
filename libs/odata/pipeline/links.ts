import { ODataError } from '../../edm/index.js';
import { type LinkBase, nextLink, preferredPageSize } from '../../formats/index.js';
import { type Answer, type ItemShape, pageOf, type Shape } from '../../query/index.js';
import { type QueryParameter, splitQuery } from '../../uri/index.js';
import { routingOf } from '../../versioning/index.js';
import type { Exchange } from './exchange.js';
import { LONGEST_LINK } from '../http/packed-query.js';
import { rootUrlOf } from '../http/request-url.js';

export function linkBaseOf(
  { request, view }: Exchange,
  rootPath: string,
  path: string,
  parameters: readonly QueryParameter[],
): LinkBase {
  const { versionQuery, isVersionInQuery } = routingOf(request) ?? {};
  return {
    root: rootUrlOf(request, view, rootPath),
    path,
    parameters: versionQuery && !isVersionInQuery ? [...parameters, ...splitQuery(versionQuery)] : parameters,
    versionQuery,
    usesSkipToken: view.service.skiptoken !== false,
    writesIds: view.alwaysWriteIds,
  };
}

/** A query that was sent in a body can be too long for the URL of its next page even when packed. */
export function requireFollowable({ shape, rows }: Answer, links: LinkBase): void {
  const { next } = pageOf(shape, rows);
  if (!next || nextLink(links, next).length <= LONGEST_LINK) return;
  const cause = `The answer has more than one page, and its next link would be longer than ${LONGEST_LINK} characters.`;
  throw new ODataError(
    'LimitExceeded',
    `${cause} Ask for at most ${shape.page?.size ?? 1} rows at a time, with $top and $skip.`,
  );
}

/** Says that `maxpagesize` was honoured, which it is wherever the library does the paging. */
export function pagingHeaders({ request, handler }: Exchange, { shape }: Answer): Record<string, string> {
  const preference = preferredPageSize(request.headers);
  const isPaged = (handler.enablesQuery || handler.takesOptions) && hasCollection(shape);
  return preference && isPaged ? { 'Preference-Applied': preference.applied } : {};
}

function hasCollection({ extent, item }: Shape): boolean {
  const within = (shape: ItemShape): boolean =>
    shape.kind === 'object' &&
    shape.members.some(({ content }) =>
      content.kind === 'nested' ? hasCollection(content.nested) : within(content),
    );
  return extent === 'collection' || within(item);
}
