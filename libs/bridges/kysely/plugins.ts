import { CamelCasePlugin, type KyselyPlugin, ParseJSONResultsPlugin } from 'kysely';
import type { Runner } from './internals.js';

/** What these two do to rows, the mapping does, unless a subclass has changed it. */
function isMapped(plugin: KyselyPlugin): boolean {
  return [CamelCasePlugin, ParseJSONResultsPlugin].some(({ prototype }) =>
    ['transformResult', 'mapRow'].every((name) => Reflect.get(plugin, name) === Reflect.get(prototype, name)),
  );
}

/**
 * Our statements give other rows than the handler's would, so a plugin that works on rows cannot be applied. It is
 * asked anew for each query, by the id under which it has seen that one, since it may mask only some.
 */
export async function refuseRowPlugins({ executor, queryId }: Runner): Promise<void> {
  for (const plugin of executor.plugins) {
    if (isMapped(plugin)) continue;
    const refuse = (): never => {
      throw new TypeError(
        `The Kysely plugin ${plugin.constructor.name} works on the rows of results, which an OData query would go round. ` +
          'Use an instance without it for the service.',
      );
    };
    const row = new Proxy(
      {},
      { get: refuse, has: refuse, set: refuse, ownKeys: refuse, deleteProperty: refuse },
    );
    const { rows } = await plugin.transformResult({ queryId, result: { rows: [row] } });
    if (rows.length !== 1 || rows[0] !== row) refuse();
  }
}
