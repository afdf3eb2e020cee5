import { isScalarType, ODataError } from '../../edm/index.js';
import { brokenFacet } from '../../formats/index.js';
import type { OperationSegment } from '../../query/index.js';
import { readJsonParameter } from '../bodies/index.js';
import type { Exchange } from '../pipeline/exchange.js';
import type { Route } from '../service/view.js';
import { paramNameOf, requireFits } from './argument-values.js';

/** Checks a function's arguments as a body is checked, and gives those that came as JSON. */
export async function readArguments(
  exchange: Exchange,
  route: Route,
  call: OperationSegment,
): Promise<Record<string, unknown>> {
  const values: [string, unknown][] = [];
  for (const [parameter, argument] of call.arguments) {
    const name = paramNameOf(route, parameter);
    if ('json' in argument) values.push([name, await readJsonParameter(exchange, argument.json, parameter)]);
    if (!('scalar' in argument) || argument.scalar === null || !isScalarType(parameter.type)) continue;
    const wanted = brokenFacet(argument.scalar, parameter.type, parameter);
    if (wanted)
      throw new ODataError('InvalidParameter', `The parameter '${parameter.name}' takes ${wanted}.`);
    requireFits(route, name, exchange.request.params?.[name], parameter);
  }
  return Object.fromEntries(values);
}
