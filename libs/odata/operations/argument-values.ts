import { ODataError, type Parameter, type ScalarType, type Value } from '../../edm/index.js';
import { appValue } from '../../formats/index.js';
import type { OperationSegment } from '../../query/index.js';
import { paramTypeOf } from '../explorer/nest-metadata.js';
import type { Route } from '../service/view.js';

/** The names under which `@Param()` gives a function's parameters: their own, unless the template has placeholders. */
export function paramNamesIn(template: OperationSegment): [Parameter, string][] {
  const { kind, parameters } = template.operation;
  return (kind === 'function' ? parameters : []).map((parameter) => {
    const argument = template.arguments.get(parameter);
    return [parameter, argument && 'placeholder' in argument ? argument.placeholder : parameter.name];
  });
}

export function paramNameOf({ template }: Route, parameter: Parameter): string {
  const names = template.flatMap((segment) => (segment.kind === 'operation' ? paramNamesIn(segment) : []));
  return new Map(names).get(parameter) ?? parameter.name;
}

/** A function's primitive and enum arguments, with their defaults. Guards see these. */
export function scalarArguments(route: Route, call: OperationSegment): [string, unknown][] {
  if (call.operation.kind === 'action') return [];
  return call.operation.parameters.flatMap((parameter): [string, unknown][] => {
    const argument = call.arguments.get(parameter) ?? { scalar: parameter.defaultValue };
    if (!('scalar' in argument) || argument.scalar === undefined) return [];
    const name = paramNameOf(route, parameter);
    return [[name, typed(argument.scalar, parameter, declaredType(route, name))]];
  });
}

/** A handler that says `number` must not get one that has lost digits. */
export function requireFits(route: Route, name: string, value: unknown, parameter: Parameter): void {
  const isNumeric = parameter.type.kind === 'primitive' && parameter.type.json === 'long';
  if (!isNumeric || declaredType(route, name) !== Number || value === null || typeof value === 'number')
    return;
  const message = `The parameter '${parameter.name}' has more digits than this function can take. Send at most 15.`;
  throw new ODataError('InvalidParameter', message);
}

function declaredType({ controller, methodName }: Route, name: string): unknown {
  return paramTypeOf(controller.type, methodName, name);
}

/** By the rule for a class's fields, with the handler's parameter as the field. */
function typed(value: Value, { type }: Parameter, reflectedType: unknown): unknown {
  return value === null ? null : appValue(value, type as ScalarType, { kind: 'structural', reflectedType });
}
