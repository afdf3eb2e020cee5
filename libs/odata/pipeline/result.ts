import { types } from 'node:util';
import { isScalarType } from '../../edm/index.js';
import type { Target } from '../../query/index.js';
import type { SqlSource } from '../../sql/index.js';
import { Exchange } from './exchange.js';
import { sourceOf } from './source.js';

/** What a handler has returned. */
export type Result =
  | { readonly kind: 'query'; readonly source: SqlSource }
  | { readonly kind: 'items' | 'single'; readonly items: readonly unknown[] };

export async function resultOf(
  value: unknown,
  target: Pick<Target, 'type' | 'set' | 'isCollection'>,
  exchange: Exchange,
): Promise<Result> {
  const source = await sourceOf(value, target, exchange);
  if (source) return { kind: 'query', source };
  const isValue = !target.isCollection && isScalarType(target.type);
  if (isValue || typeof value !== 'object' || value === null) return { kind: 'single', items: [value] };
  if (Array.isArray(value)) return { kind: 'items', items: value };
  if (types.isMap(value)) return { kind: 'items', items: [...value.values()] };
  if (!(Symbol.iterator in value || Symbol.asyncIterator in value)) return { kind: 'single', items: [value] };
  const items: unknown[] = [];
  for await (const item of value as AsyncIterable<unknown>) items.push(item);
  return { kind: 'items', items };
}
