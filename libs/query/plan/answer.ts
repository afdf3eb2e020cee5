import { ODataError } from '../../edm/index.js';
import type { KeyPart } from '../binder/paths/keys.js';
import type { EntityId } from '../path/entity-id.js';
import type { Identity } from '../tree/projection.js';
import type { Plan, Shape } from './plan.js';
import type { Row, Rows } from './read.js';

/** The rows of what a request addresses, and how to show them. */
export interface Answer {
  readonly shape: Shape;
  readonly rows: PagedRows;
  /** The entity that holds or contains them. */
  readonly owner?: EntityId;
  /** The rest of a long collection, which is read while it is sent. */
  readonly more?: AsyncIterable<readonly Row[]>;
}

/** Where a collection goes on: by token, or by `$skip` and `$top` in a service that has switched tokens off. */
export interface NextPage {
  readonly token: string;
  readonly skip: number;
  readonly top: number | undefined;
}

export interface PagedRows extends Rows {
  readonly next?: NextPage;
}

/** Follows a plan's hops to the rows at the end of the path. */
export function answerOf({ hops, shape, owner }: Plan, outermost: Rows): Answer {
  const levels = [outermost];
  while (levels.length <= hops) {
    const next = levels.at(-1)?.rows[0]?.children[0];
    if (!next) throw entityNotFound();
    levels.push(next);
  }
  const ownerRow = owner && levels[owner.depth]?.rows[0];
  return { shape, rows: levels.at(-1) ?? outermost, owner: ownerRow && idOf(owner, ownerRow) };
}

/** The same for an entity that is missing and one that the caller may not see. */
export function entityNotFound(): ODataError {
  return new ODataError('EntityNotFound', 'No entity exists at this path. Check its keys.');
}

/** Undefined for a row that has no key, as a group has not. */
export function idOf({ set, key, container }: Identity<number>, row: Row): EntityId | undefined {
  const parts: KeyPart[] = [];
  for (const { property, source } of key) {
    const value = row.values[source] ?? null;
    if (value === null) return undefined;
    parts.push({ property, value });
  }
  if (!container) return { set, key: parts };
  const id = idOf(container.id, row);
  return id && { set, key: parts, container: { id, path: container.path } };
}

/** Takes off the row that was read only to see whether there is a next page. */
export function pageOf({ page }: Shape, rows: PagedRows): PagedRows {
  const last = page && rows.rows.length > page.size ? rows.rows[page.size - 1] : undefined;
  if (!page || !last) return rows;
  return {
    ...rows,
    rows: rows.rows.slice(0, page.size),
    next: { ...page.next, token: page.tokenAfter(last) },
  };
}
