import type { EntityId, NextPage, Shape } from '../../query/index.js';
import type { QueryParameter } from '../../uri/index.js';
import { canonicalPath, encodePart } from './encoding.js';

/** What the links in one answer are made from. */
export interface LinkBase {
  /** The absolute service root, without a closing slash. */
  readonly root: string;
  /** The request's path after the root, as it was sent. */
  readonly path: string;
  /** The request's query, with the API version if that was named elsewhere or assumed. */
  readonly parameters: readonly QueryParameter[];
  /** The `name=value` that keeps a link of its own in this API version. */
  readonly versionQuery?: string;
  readonly usesSkipToken: boolean;
  /** Takes the place of the next link on the last page, if changes are tracked. */
  readonly deltaLink?: string;
  /** Whether entities carry their id even where a client could work it out. */
  readonly writesIds?: boolean;
}

/** The absolute id of an entity, and its URL in this API version. */
export function urlsOf(entity: EntityId, { root, versionQuery }: LinkBase): { id: string; location: string } {
  const id = `${root}/${canonicalPath(entity)}`;
  return { id, location: versionQuery ? `${id}?${versionQuery}` : id };
}

/** The request again, one page on. */
export function nextLink(base: LinkBase, next: NextPage): string {
  const replaced = base.usesSkipToken ? ['skiptoken'] : ['skip', 'top'];
  const kept = base.parameters.filter(({ option = '' }) => !replaced.includes(option)).map(({ raw }) => raw);
  return link(base, base.path, kept, next);
}

/** A nested collection by the path that led to it, so that the link passes the same handlers. */
export function nestedNextLink(
  base: LinkBase,
  path: string,
  { link: nested, item }: Shape,
  next: NextPage,
): string {
  const own = (nested?.options ?? []).filter(
    ([name]) => base.usesSkipToken || (name !== '$skip' && name !== '$top'),
  );
  const others = base.parameters.filter(({ option, name }) =>
    option ? option === 'format' || option === 'schemaversion' : !own.some(([given]) => given === name),
  );
  const pairs = own.map(([name, text]) => `${encodePart(name)}=${encodePart(text)}`);
  return link(
    base,
    item.kind === 'reference' ? `${path}/$ref` : path,
    [...pairs, ...others.map(({ raw }) => raw)],
    next,
  );
}

function link(
  { root, usesSkipToken }: LinkBase,
  path: string,
  pairs: readonly string[],
  next: NextPage,
): string {
  const top = next.top === undefined ? [] : [`$top=${next.top}`];
  const paging = usesSkipToken ? [`$skiptoken=${next.token}`] : [`$skip=${next.skip}`, ...top];
  return linkTo(root, path, [...pairs, ...paging]);
}

export function linkTo(root: string, path: string, pairs: readonly string[]): string {
  return escapeUrl(`${root}/${path}?${pairs.join('&')}`);
}

/** Node lets characters through in a request that a URL, or a `Link` header around it, must not hold. */
export function escapeUrl(url: string): string {
  const escape = (character: string): string =>
    `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return url.replace(/["<>\\^`{|}\x7f-\xff]/g, escape);
}
