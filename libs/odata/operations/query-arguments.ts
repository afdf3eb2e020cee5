import type { Parameter, ScalarType } from '../../edm/index.js';
import { type Json, type JsonObject, parseJson } from '../../formats/index.js';
import { argumentOf, bareArgumentOf } from '../../query/index.js';
import type { HttpRequest } from '../../versioning/index.js';
import { parserSettingsOf, type View } from '../service/view.js';
import { parameterOption } from './parameter-options.js';

/** What the query gives for the parameters of an action, which in OData 2 is all that it gets. */
export function argumentsInQuery(
  request: HttpRequest,
  view: View,
  parameters: readonly Parameter[],
): JsonObject {
  const entries = parameters.flatMap((parameter): [string, Json][] => {
    const option = parameterOption(request, parameter.name, parserSettingsOf(view));
    if (!option) return [];
    const argument =
      bareArgumentOf(parameter, option.text) ?? argumentOf(parameter, option.parse(), () => undefined);
    if ('json' in argument) return [[parameter.name, parseJson(argument.json, view.limits.maxSyntaxDepth)]];
    const value = 'scalar' in argument ? argument.scalar : null;
    return [[parameter.name, value === null ? null : (parameter.type as ScalarType).format(value)]];
  });
  return new Map(entries);
}
