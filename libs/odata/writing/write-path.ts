import { ODataError } from '../../edm/index.js';
import { type Segment, validateByModel } from '../../query/index.js';
import type { Doors } from '../access/doors.js';
import { paramNamesOf } from '../explorer/nest-metadata.js';
import type { Exchange } from '../pipeline/exchange.js';
import { NO_OPTIONS } from '../pipeline/lookup.js';
import { RequestQuery } from '../pipeline/request-query.js';
import type { QueryHandler } from '../service/view.js';

/** The app's handler for `Customers(1)/Orders` lifts no ban on that property, and none of the guards of Orders. */
export async function authorizePath(
  exchange: Exchange,
  doors: Doors,
  path: readonly Segment[],
): Promise<void> {
  const handled = path.filter(({ kind }) => !kind.startsWith('$'));
  if (!handled.some(({ kind }) => kind === 'property')) return;
  const resource = { handled, result: (handled.at(-1) as Segment).target, rest: [] };
  const { bound } = await RequestQuery.screened(
    exchange,
    { resource, options: NO_OPTIONS, paged: false },
    doors,
  );
  validateByModel(bound.uses, exchange.view);
  await doors.authorize(resource, { ...bound, sets: new Map() });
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
