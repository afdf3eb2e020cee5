import { canonicalPath } from '../../formats/index.js';
import { PATH } from '../../query/index.js';
import type { Doors } from '../access/doors.js';
import { Exchange } from '../pipeline/exchange.js';
import type { RequestQuery } from '../pipeline/request-query.js';
import type { Result } from '../pipeline/result.js';
import { sourceOf } from '../pipeline/source.js';
import { idOfObject, KEYS_PER_QUERY, rowsByPath } from './entity-keys.js';
import { isCall } from './operation-routes.js';

/**
 * The query of a set's own handler holds for the entities that an operation returns. A returned query is joined to it;
 * here, objects that were loaded already are looked up in it.
 */
export async function throughDoor(
  query: RequestQuery,
  result: Result,
  doors: Doors,
  exchange: Exchange,
): Promise<[RequestQuery, Result]> {
  const { resource } = query.asked;
  const call = resource.handled.at(-1);
  const set = isCall(call) && result.kind !== 'query' && doors.setBehind(resource);
  if (!set) return [query, result];
  const { rules } = exchange;
  const value = await doors.enter(set, { source: PATH, position: call.position });
  const source = await sourceOf(value, { type: set.type, set }, exchange);
  if (!source) return [query, result];

  const stored = { kind: 'query', source } as const;
  const items = result.items.filter((item) => item !== null);
  const ids = items.map((item) => idOfObject(set, item, `The handler of ${call.operation.name}`));
  // Related entities are read from the database, where their own doors hold too.
  if (query.bound.sets.size > 0 && ids.length <= KEYS_PER_QUERY) return [query.among(ids), stored];
  if ('table' in source.rows && !source.where && !rules.restricts(set.type)) return [query, result];

  const visible = new Set<string>();
  for (let start = 0; start < ids.length; start += KEYS_PER_QUERY) {
    const found = await query
      .bare()
      .among(ids.slice(start, start + KEYS_PER_QUERY))
      .run(stored, doors);
    for (const path of rowsByPath(found).keys()) visible.add(path);
  }
  const isVisible = ids.map((id) => visible.has(canonicalPath(id)));
  const kept = items.filter((_, i) => isVisible[i]);
  rules.vouchFor(set.type, kept);
  return [query, { kind: 'items', items: kept }];
}
