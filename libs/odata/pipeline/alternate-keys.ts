import { type Answer, entityNotFound, isAlternateKey, type Segment } from '../../query/index.js';
import type { QueryOptionsSyntax } from '../../uri/index.js';
import { findReader } from '../service/route-lookup.js';
import { type Route, type ServiceView, withPrimaryKeys } from '../service/view.js';
import type { Exchange } from './exchange.js';
import { Lookup } from './lookup.js';

/** Whether the same entities, named by their keys, would be served by a handler that is nearer than `route`. */
export function leadsPastHandler(view: ServiceView, route: Route, path: readonly Segment[]): boolean {
  const byKey = withPrimaryKeys(path);
  if (!byKey) return false;
  return (findReader(view, byKey)?.route.template.length ?? 0) > route.template.length;
}

/** An alternate key is no way round a handler: the entity's key is looked up, and that handler gets it. */
export async function readByKeys(
  exchange: Exchange,
  path: readonly Segment[],
  options: QueryOptionsSyntax,
): Promise<Answer> {
  const lookup = new Lookup(exchange, null);
  const resolved = [...path];
  for (const [i, segment] of path.entries()) {
    if (segment.kind !== 'key' || !isAlternateKey(segment)) continue;
    const found = await lookup.find(resolved.slice(0, i + 1));
    if (!found) throw entityNotFound();
    resolved[i] = {
      ...segment,
      parts: found.id.key.map(({ property, value }) => ({ property, value: { scalar: value } })),
    };
  }
  const reading = await lookup.read(resolved, options, { paged: 'outermost' });
  if (!reading) throw entityNotFound();
  return reading.answer;
}
