import { descriptionOf, sqlSourceOf } from '../../bridges/index.js';
import { isScalarType } from '../../edm/index.js';
import { bindRowRule, parsedOf, type Target } from '../../query/index.js';
import type { SqlSource } from '../../sql/index.js';
import type { Exchange } from './exchange.js';

/** The source for what a handler returned, if that is a query. `set` is the one that its entities are in. */
export async function sourceOf(
  value: unknown,
  { type, set }: Pick<Target, 'type' | 'set'>,
  exchange: Exchange,
): Promise<SqlSource | undefined> {
  const description = descriptionOf(value);
  if (!description) return sqlSourceOf(value);
  if (isScalarType(type))
    throw new TypeError(`A handler returned a query, where an ${type.qualifiedName} is due.`);
  const data = exchange.view.data && (await exchange.openData());
  if (!data?.read) {
    throw new TypeError(
      "A handler returned a query that needs the service's 'data' to be kyselyData(…), drizzleData(…), prismaData(…) or sqlData(…).",
    );
  }
  const source = await data.read(description, type);
  const predicate = description.kind === 'table' ? parsedOf(description.where) : undefined;
  if (!predicate) return source;
  if (type.kind !== 'entity')
    throw new TypeError(`${type.class.name} has no key, so its tableSource takes no filter.`);
  const condition = { type, predicate, whose: `the tableSource of ${type.class.name}` };
  return { ...source, where: bindRowRule([condition], type, set, exchange.view.model) };
}
