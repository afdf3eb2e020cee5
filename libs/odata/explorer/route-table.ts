import type { ApiVersionId } from '../../api-version/index.js';
import { signatureOf } from '../../query/index.js';
import { nameOf, type Route } from '../service/view.js';

export interface Contender {
  readonly route: Route;
  readonly isPinned: boolean;
  readonly isBuiltIn: boolean;
}

/**
 * Pinned beats unpinned, then a mapped version beats an inherited one, then the app's own beats a built-in, and then a
 * handler for one navigation property beats the one for all.
 */
function standing({ route, isPinned, isBuiltIn }: Contender): number {
  const ranks = [isPinned, route.endpoint.mapping !== 'implicit', !isBuiltIn, !route.navigationProperty];
  return ranks.reduce((sum, holds) => 2 * sum + Number(holds), 0);
}

/** The routes of one version by their path, with one winner for each method and media type. */
export function routeTableOf(
  contenders: readonly Contender[],
  version: ApiVersionId | undefined,
): Map<string, Route[]> {
  const winners = new Map<string, Contender & { signature: string }>();
  for (const contender of contenders.toSorted((a, b) => standing(b) - standing(a))) {
    const { template, endpoint, serves } = contender.route;
    const signature = template.map(signatureOf).join('');
    // A built-in write keeps the longer paths that it serves, whoever has its own.
    const builtIn = serves && endpoint.methodName;
    const slot = JSON.stringify([
      signature,
      endpoint.httpMethod,
      endpoint.consumes,
      endpoint.produces,
      builtIn,
    ]);
    const winner = winners.get(slot);
    if (!winner) winners.set(slot, { ...contender, signature });
    else if (standing(winner) === standing(contender) && winner.route.endpoint !== endpoint) {
      const when = version ? ` in version ${version.toString()}` : '';
      throw new Error(
        `${nameOf(winner.route)} and ${nameOf(contender.route)} both serve ${endpoint.httpMethod} ${signature.replaceAll('()', '({key})')}${when}. ` +
          'Give them different paths or versions.',
      );
    }
  }
  const table = new Map<string, Route[]>();
  for (const { signature, route } of winners.values())
    table.set(signature, [...(table.get(signature) ?? []), route]);
  return table;
}
