import type { EntitySet } from '../../edm/index.js';
import type { BoundQuery } from '../binder/bound-query.js';
import type { Origin } from '../tree/expression.js';
import type { Identity, ObjectProjection, Projection } from '../tree/projection.js';
import type { Read, Row } from './read.js';

export interface PlanSettings {
  /** The size of a collection's pages, if it has any. */
  pageSizeOf(query: BoundQuery): number | undefined;
  /** Whether a link can name a nested collection. If not, such a collection comes whole. */
  readonly pagesNested: boolean;
  /** Whether a source has an order of its own, which holds unless the request gives one. */
  isOrdered(origin: Origin): boolean;
  readonly ensureStableOrdering: boolean;
  /** Whether the handler returned a collection, which the key in its route must narrow. */
  readonly resultIsCollection: boolean;
  /** A set whose door must also let the handler's result through. */
  readonly resultWithin?: EntitySet;
}

/** What to read, and how to show the rows that come back. */
export interface Plan {
  readonly read: Read;
  /** How many single children lead from `read` to the rows of the answer. */
  readonly hops: number;
  readonly shape: Shape;
  /** Where to find the key of the entity that holds or contains what is addressed: `depth` hops in. */
  readonly owner?: Identity<number> & { readonly depth: number };
}

export interface Shape extends Pick<BoundQuery, 'extent' | 'selected' | 'link' | 'type'> {
  readonly item: ItemShape;
  readonly page?: Page;
}

export type ItemShape = Projection<number, NestedShape>;

export type ObjectShape = ObjectProjection<number, NestedShape>;

export interface NestedShape extends Shape {
  /** The index among the row's children. */
  readonly child: number;
}

/** Server-driven paging. One row more than `size` is read, which shows that there is a next page. */
export interface Page {
  readonly size: number;
  /** The columns that a token is made from. */
  readonly columns: readonly number[];
  tokenAfter(last: Row): string;
  /** The same page by `$skip` and `$top`, for a service that has switched `$skiptoken` off. */
  readonly next: { readonly skip: number; readonly top: number | undefined };
}

/** The read whose rows the answer shows. */
export function addressedRead({ read, hops }: Plan): Read {
  let addressed = read;
  for (let i = 0; i < hops; i++) addressed = addressed.children[0] as Read;
  return addressed;
}
