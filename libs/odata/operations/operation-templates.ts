import { type EntityType, isOfType, type Operation } from '../../edm/index.js';
import { operationSegment, type Segment } from '../../query/index.js';
import { entityParameterOf } from '../decorators/metadata.js';
import type { HandlerPath, RoutingScope } from '../explorer/handler-paths.js';
import type { DeclaredHandler } from '../explorer/handlers.js';
import type { Fit } from '../explorer/templates.js';
import { nameOf } from '../service/view.js';
import { operationsByName } from './operation-conventions.js';

const METHODS = { function: 'GET', action: 'POST' } as const;

/**
 * A handler's paths in one model: one that serves several overloads has a path for each. `given` is undefined if it has
 * no template, and no other convention knows its name. `fit` binds a template under its controller's prefix.
 */
export function fitsOf(
  handler: DeclaredHandler,
  given: string | undefined,
  fit: (template: string | undefined) => Fit,
  { model, options }: RoutingScope,
): HandlerPath[] {
  const fitOperation = (operation: Operation): HandlerPath => withMethod(operationFit(operation, fit));
  const own = model.operations.filter(({ declarations }) =>
    handler.operations.some((declared) => declarations.includes(declared.options)),
  );
  const [declared] = handler.operations;
  if (declared && own.length === 0)
    return [{ misfit: `no model has both its controller's set and the types of its ${declared.kind}` }];
  if (declared && given === undefined) return own.map(fitOperation);

  const ordinary = fit(given);
  if (declared && 'template' in ordinary && !own.some((one) => one === operationOf(ordinary.template)))
    return [{ misfit: `its template '${given ?? ''}' must end in the ${declared.kind} ${declared.name}` }];
  if (given !== undefined) return [withMethod(ordinary)];
  const base = fit('');
  const named = operationsByName(
    handler,
    model,
    'template' in base ? base.result : undefined,
    options.routing?.ignoreNameCase,
  );
  return named.length > 0 ? named.map(fitOperation) : [ordinary];
}

/** Stops start-up for a handler, on a path that calls an operation, that could never be given what it takes. */
export function checkOperationRoute(
  handler: DeclaredHandler,
  method: string,
  template: readonly Segment[],
): void {
  const { kind, name, binding } =
    template.findLast((segment) => segment.kind === 'operation')?.operation ?? {};
  if (!kind) return;
  const place = nameOf(handler);
  if (method !== METHODS[kind])
    throw new Error(`${place} cannot serve ${method}: the ${kind} ${name} is called by ${METHODS[kind]}.`);
  const parameter = entityParameterOf(handler.controller.type, handler.methodName);
  if (parameter && (!binding || parameter.optional))
    throw new Error(
      `${place} takes @ODataEntity(), which needs an operation with 'boundTo' and is not optional.`,
    );
}

function operationOf(path: readonly Segment[]): Operation | undefined {
  const last = path.at(-1);
  return last?.kind === 'operation' ? last.operation : undefined;
}

/** What the handler's name starts with says nothing here: `postalCodes` and `deleteCandidates` may be functions. */
function withMethod(fit: Fit): HandlerPath {
  const operation = 'template' in fit ? operationOf(fit.template) : undefined;
  return operation ? { ...fit, method: METHODS[operation.kind] } : fit;
}

function operationFit(operation: Operation, fit: (template: string) => Fit): Fit {
  const { binding } = operation;
  const ending = (start: readonly Segment[]): Fit => {
    const call = operationSegment(operation, start.at(-1)?.target);
    return { template: [...start, call], result: call.target };
  };
  if (!binding) return ending([]);

  const base = fit('');
  if ('misfit' in base) return base;
  const { type, isCollection } = base.result;
  const isRelated = type.kind === 'entity' && (isOfType(type, binding.type) || isOfType(binding.type, type));
  if (!isRelated || (binding.isCollection && !isCollection)) {
    const bound = `${binding.isCollection ? 'a collection of ' : ''}${binding.type.name}`;
    return { misfit: `${operation.name} is bound to ${bound}, which its controller does not serve` };
  }
  const steps = [isCollection && !binding.isCollection ? '({key})' : [], castTo(binding.type, type)];
  const start = fit(steps.flat().join('/'));
  return 'misfit' in start ? start : ending(start.template);
}

function castTo(bound: EntityType, served: EntityType): string[] {
  return isOfType(served, bound) ? [] : [bound.qualifiedName];
}
