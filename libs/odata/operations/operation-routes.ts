import { ODataError } from '../../edm/index.js';
import {
  isAlternateKey,
  type OperationSegment,
  PATH,
  type ResourcePath,
  type Segment,
} from '../../query/index.js';
import { entityParameterOf } from '../decorators/metadata.js';
import type { FoundRoute } from '../service/route-lookup.js';
import { isRead, type QueryHandler, type Route, routesAt, type ServiceView } from '../service/view.js';

type Find = (path: ResourcePath) => FoundRoute[];

export function isCall(segment: Segment | undefined): segment is OperationSegment {
  return segment?.kind === 'operation';
}

export function takesBinding({ controller, methodName }: QueryHandler): boolean {
  return entityParameterOf(controller.type, methodName) !== undefined;
}

/**
 * The routes for a path that calls an operation. Only the operation's own handler will do: no other walks over a call.
 * `find` looks a path up by its signature.
 */
export function operationRoutes(
  view: ServiceView,
  { segments, error }: ResourcePath,
  find: Find,
): FoundRoute[] {
  const at = segments.findLastIndex(isCall);
  const [bound, call, rest] = [
    segments.slice(0, at),
    segments[at] as OperationSegment,
    segments.slice(at + 1),
  ];
  const after = (start: readonly Segment[], own: OperationSegment): FoundRoute[] => {
    const path = [...start, own, ...(error ? [] : rest)];
    const writes = routesAt(view.routes, path).flatMap((route) => (isRead(route) ? [] : [{ route, path }]));
    return [...find({ segments: path }).filter(({ route }) => isRead(route)), ...writes].filter((found) => {
      const served = found.route.template[start.length];
      return isCall(served) && served.operation === call.operation && found.path[start.length] === own;
    });
  };

  let found = after(bound, call);
  if (found.length === 0) {
    // Protocol 11.5.1: any path to an entity or a collection can be followed by its operations.
    const home = homeOf(view, call, bound)?.template.slice(0, -1);
    const start = home?.map((segment) => (segment.kind === 'key' ? (keyIn(bound) ?? segment) : segment));
    found = start ? after(start, { ...call, reachedBy: bound }).map(refuseBlind) : [];
  }
  return error ? found.map((one) => ({ ...one, error })) : found;
}

/** The operation's route on the set itself, such as `Products({key})/Discontinue`. */
function homeOf(
  { routes }: ServiceView,
  { operation }: OperationSegment,
  bound: readonly Segment[],
): Route | undefined {
  const set = bound.at(-1)?.target.set;
  return [...routes.values()].flat().find(({ template }) => {
    const [last, start] = [template.at(-1), template.slice(0, -1)];
    const isPlain = start.every(
      (step) =>
        step.target.set === set &&
        (step.kind === 'key' ? !isAlternateKey(step) : step.kind === 'entitySet' || step.kind === 'cast'),
    );
    return isCall(last) && last.operation === operation && isPlain;
  });
}

/** Without it, the key is known only once the entity has been found. */
function keyIn(bound: readonly Segment[]): Segment | undefined {
  const key = bound.findLast(({ kind }) => kind !== 'cast');
  return key?.kind === 'key' && !isAlternateKey(key) ? key : undefined;
}

/** A handler that does not take its collection would answer for the whole set, whatever part the path names. */
function refuseBlind(found: FoundRoute): FoundRoute {
  const { operation, position } = found.path.findLast(isCall) as OperationSegment;
  if (!operation.binding?.isCollection || takesBinding(found.route)) return found;
  const cause = `${operation.name} cannot be called on a part of its set,`;
  const advice = 'Call it on the entity set itself.';
  return { ...found, error: ODataError.at('NotImplemented', { source: PATH, position }, cause, advice) };
}
