import type { Segment } from '../../query/index.js';
import { entityParameterOf } from '../decorators/metadata.js';
import { checkOperationRoute } from '../operations/operation-templates.js';
import { nameOf } from '../service/view.js';
import { entityIn } from '../writing/write-target.js';
import type { HandlerPath } from './handler-paths.js';
import type { DeclaredHandler } from './handlers.js';

const WRITES = ['POST', 'PUT', 'PATCH', 'DELETE'];

/** Why OData has no such request for what a path addresses (Protocol 11.4). */
function whyNot(method: string, template: readonly Segment[]): string | undefined {
  const { kind, target } = template.at(-1) as Segment;
  const { type, isCollection, via, set } = target;
  if (!WRITES.includes(method)) return `an OData route has GET, ${WRITES.join(', ')}`;
  if (kind === '$count') return 'a count can only be read';
  if (kind === '$ref')
    return via?.kind !== 'navigation'
      ? 'only a navigation property has a $ref to change'
      : method === 'PATCH'
        ? 'a reference is replaced with PUT'
        : undefined;
  if (method === 'PATCH' && isCollection && type.kind !== 'entity')
    return 'such a collection is replaced whole, with PUT';
  if (
    method === 'POST' &&
    !isCollection &&
    !(via?.kind === 'navigation' && template.findLast((one) => one.kind !== 'cast')?.kind === 'property')
  )
    return 'POST adds to a collection or a navigation property. Declare an action for anything else';
  if (method === 'DELETE' && set?.kind === 'singleton' && !via && type.kind === 'entity')
    return 'a singleton cannot be deleted';
  return undefined;
}

/** Stops start-up for a handler that could never be given what it takes. An operation has rules of its own. */
export function checkRoute(handler: DeclaredHandler, method: string, template: readonly Segment[]): void {
  if (handler.isBuiltIn) return;
  if (template.some(({ kind }) => kind === 'operation')) {
    checkOperationRoute(handler, method, template);
    return;
  }
  const place = nameOf(handler);
  const why = method === 'GET' ? undefined : whyNot(method, template);
  if (why) throw new Error(`${place} cannot serve ${method} on its path: ${why}.`);
  if (method !== 'GET' && handler.takesOptions)
    throw new Error(
      `${place} takes @ODataQuery(), but the library applies the options of a write. Use @EnableQuery().`,
    );
  const parameter = entityParameterOf(handler.controller.type, handler.methodName);
  if (parameter && !entityIn(template))
    throw new Error(
      `${place} takes @ODataEntity(), but its path addresses no entity. Give it a key: ({key}).`,
    );
  const addressesEntity = entityIn(template)?.length === template.length;
  if (parameter?.optional && !(addressesEntity && ['PUT', 'PATCH'].includes(method)))
    throw new Error(
      `${place} has @ODataEntity({ optional: true }), which is only for a PUT or PATCH of an entity.`,
    );
}

/** A handler has one HTTP method, whichever conventions have given it its paths. */
export function httpMethodOf(handler: DeclaredHandler, paths: readonly HandlerPath[]): string {
  if (handler.namesHttpMethod) return handler.httpMethod;
  const [method = handler.httpMethod, other] = new Set(
    paths.map((path) => path.method ?? handler.httpMethod),
  );
  if (other === undefined) return method;
  throw new Error(`${nameOf(handler)} would serve both ${method} and ${other}. Give each its own handler.`);
}
