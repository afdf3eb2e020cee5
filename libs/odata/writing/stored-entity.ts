import { sqlSourceOf } from '../../bridges/index.js';
import { sameConnection } from '../../sql/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Found } from '../pipeline/lookup.js';

/**
 * The ORM's own object for an entity that was read from the service's `data`, with the columns of every API version.
 * In a transaction, `lock` keeps other writers off its row. Undefined for an entity that is kept in any other way.
 */
export async function loadStored(
  exchange: Exchange,
  { id, type, source }: Found,
  lock: boolean,
): Promise<object | undefined> {
  if (!source || !exchange.view.data || id.set.kind !== 'set') return undefined;
  const data = await exchange.openData();
  const own = data.store && sqlSourceOf(data.repositoryOf(type.storedClass ?? type.class));
  if (!own || !sameConnection(own, source)) return undefined;
  return exchange.atomically(async () => {
    const { store } = await exchange.openData();
    return (await store?.load(type, id.key, { lock }))?.object;
  });
}

/** Locks the row of an entity in `data` that has no objects of its own to load. Tells whether it has. */
export async function lockRow(exchange: Exchange, { id, type, source }: Found): Promise<boolean> {
  if (!source || !exchange.view.data || id.set.kind !== 'set') return false;
  return (
    (await (
      await exchange.openData()
    ).lock?.(
      type,
      id.key.map(({ value }) => value),
      source,
    )) ?? false
  );
}
