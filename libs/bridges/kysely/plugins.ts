import { CamelCasePlugin, createQueryId, type KyselyPlugin, ParseJSONResultsPlugin } from 'kysely';

const harmless = new WeakSet<KyselyPlugin>();

/** Our statements give other rows than the handler's would, so a plugin that works on rows cannot be applied. */
export async function refuseRowPlugins(plugins: readonly KyselyPlugin[]): Promise<void> {
  for (const plugin of plugins) {
    // What these two do, the mapping does.
    if (harmless.has(plugin) || plugin instanceof CamelCasePlugin || plugin instanceof ParseJSONResultsPlugin)
      continue;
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
    const { rows } = await plugin.transformResult({ queryId: createQueryId(), result: { rows: [row] } });
    if (rows.length !== 1 || rows[0] !== row) refuse();
    harmless.add(plugin);
  }
}
