import { nameOf } from '../../routing/route-checks.js';
import type { Mount } from '../../routing/route-table.js';
import type { Fastify, Handler } from './types.js';

const CONSTRAINT = 'apiVersioning';

/** What Nest hands to Fastify's router, which never sees a route of ours. */
const ROUTE_DECORATORS = {
  __fastify_route_config__: '@RouteConfig()',
  __fastify_route_constraints__: '@RouteConstraints()',
  __fastify_route_schema__: '@RouteSchema()',
};

const PARAMETER_WITH_PATTERN = /(:\w+)\((?:\\.|[^\\()]|\((?:\\.|[^\\()])*\))*\)/g;

/** A route of Fastify in the syntax of Express. Its wildcard, which may be empty, is the parameter `*`. */
export function inExpressSyntax(route: string): string {
  return route
    .replaceAll('::', '\\:')
    .replace(PARAMETER_WITH_PATTERN, '$1')
    .replace(/(\/:\w+)\?$/, '{$1}')
    .replace(/\\.|([()[\]+?!])/g, (whole, reserved?: string) => (reserved ? `\\${reserved}` : whole))
    .replace(/\*$/, '{*"*"}');
}

/** The same for a path of middleware, which Nest reads as on Express. */
export function withNamedWildcards(path: string): string {
  return path
    .replace(/(?:\(\.\*\)|\*)(\/?)$/, '{*path}$1')
    .replace(/\/\+$/, '/*path')
    .replace(/\/\*(?=\/)/g, (_, offset: number) => `/*path${offset}`);
}

export function checkMount({ endpoint, handler, path }: Mount): void {
  const [, decorator] =
    Object.entries(ROUTE_DECORATORS).find(([key]) => Reflect.hasMetadata(key, handler)) ?? [];
  const feature = decorator ?? path.match(PARAMETER_WITH_PATTERN)?.[0];
  if (feature === undefined) return;
  throw new Error(
    `${nameOf(endpoint)} has ${feature}, which only Fastify's router can apply, and that does not route ` +
      "versioned or OData handlers. Use a pipe or a guard, or leave a plain controller out with 'controllerFilter'.",
  );
}

/**
 * Plugins such as @fastify/compress work on routes only, so our requests need one. It has the lowest rank, and
 * holds only for URLs that begin as one of ours does. Where the app has such a route itself, that one serves.
 */
export function addCatchAll(fastify: Fastify, mounts: readonly Mount[], handler: Handler): void {
  const starts = [...new Set(mounts.map(({ path }) => path.toLowerCase().replace(/(?:\/?\{|[:*\\]).*/, '')))];
  fastify.addConstraintStrategy({
    name: CONSTRAINT,
    storage: () => new Map(),
    deriveConstraint({ url = '' }) {
      const lower = url.toLowerCase();
      return starts.some((start) => lower.startsWith(start)) || undefined;
    },
  });
  if (!fastify.supportedMethods.includes('MERGE')) fastify.addHttpMethod('MERGE', { hasBody: true });
  // Fastify would make HEAD from GET, and then read a whole stream only to drop it.
  const methods = new Set(['HEAD', ...fastify.supportedMethods]);
  for (const method of [...methods].filter((one) => !hasCatchAll(fastify, one)))
    fastify.route({
      method,
      url: '/*',
      handler,
      constraints: { [CONSTRAINT]: true },
      config: { isApiCatchAll: true },
      schema: { hide: true },
    });
}

function hasCatchAll(fastify: Fastify, method: string): boolean {
  return ['/*', '*'].some((url) => fastify.hasRoute({ method, url }));
}
