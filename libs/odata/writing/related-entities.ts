import { ODataError } from '../../edm/index.js';
import {
  canonicalPath,
  type LinkChange,
  type RelatedItem,
  type RequestBody,
  type StructuredPayload,
} from '../../formats/index.js';
import { type EntityId, entityNotFound, type Segment, validateByModel } from '../../query/index.js';
import type { Doors } from '../access/doors.js';
import { paramNamesOf } from '../explorer/nest-metadata.js';
import type { Exchange } from '../pipeline/exchange.js';
import { type Lookup, NO_OPTIONS } from '../pipeline/lookup.js';
import { RequestQuery } from '../pipeline/request-query.js';
import type { WriteRequest } from '../pipeline/write-request.js';
import type { QueryHandler } from '../service/view.js';
import { pathOfId } from './write-target.js';

/** The app's handler for `Customers(1)/Orders` lifts no ban on that property, and none of the guards of Orders. */
export async function authorizePath(
  exchange: Exchange,
  doors: Doors,
  path: readonly Segment[],
): Promise<void> {
  const handled = path.filter(({ kind }) => !kind.startsWith('$'));
  if (!handled.some(({ kind }) => kind === 'property')) return;
  const resource = { handled, result: (handled.at(-1) as Segment).target, rest: [] };
  const { bound } = new RequestQuery(exchange, { resource, options: NO_OPTIONS, paged: false });
  validateByModel(bound.uses, exchange.view);
  await doors.authorize(resource, { ...bound, sets: new Map() });
}

/** The app's handler is never given a link to an entity that this caller could not read. */
export async function checkRelated(lookup: Lookup, { body, reference }: WriteRequest): Promise<void> {
  const isHidden = async (id: EntityId): Promise<boolean> => {
    const path = pathOfId(id);
    return lookup.readerOf(path) !== undefined && !(await lookup.find(path));
  };
  if (reference && reference.set.kind !== 'contained' && (await isHidden(reference))) throw entityNotFound();
  for (const [url, id] of new Map(linksIn(body).map((one) => [canonicalPath(one), one]))) {
    if (await isHidden(id))
      throw new ODataError(
        'InvalidReference',
        `The body refers to ${url}, which does not exist. Check its key.`,
      );
  }
}

/** A handler that removes one reference must not be called without it, as if for all. */
export function requireRelatedKey(
  { controller, methodName }: QueryHandler,
  method: string,
  path: readonly Segment[],
): void {
  const last = path.at(-1);
  if (method !== 'DELETE' || last?.kind !== '$ref' || !last.target.isCollection) return;
  if (!paramNamesOf(controller.type, methodName).some((name) => /^related(?:Key|Id)/.test(name))) return;
  const message =
    'This route removes one reference. Name the related entity with $id, or by its key before /$ref.';
  throw new ODataError('InvalidQueryOption', message, { source: '$id', position: 0 });
}

function linksIn(body: RequestBody | undefined): readonly EntityId[] {
  if (body?.kind === 'references') return body.ids;
  if (body?.kind === 'delta') return body.items.flatMap(linksOf);
  return body?.kind === 'structured' ? linksWithin(body.payload) : [];
}

function linksOf(item: RelatedItem | LinkChange): EntityId[] {
  if (item.kind === 'reference') return [item.id];
  if (item.kind === 'addedLink') return item.target ? [item.source, item.target] : [item.source];
  return item.kind === 'entity' ? linksWithin(item.payload) : [];
}

function linksWithin({ relations, values }: StructuredPayload): EntityId[] {
  const complex = [...values.values()]
    .flat()
    .filter(
      (value): value is StructuredPayload =>
        typeof value === 'object' && value !== null && 'relations' in value,
    );
  return [
    ...[...relations.values()].flatMap(({ items }) => items.flatMap(linksOf)),
    ...complex.flatMap(linksWithin),
  ];
}
