import { HttpException } from '@nestjs/common';
import { type EntitySet, ODataError, Property, type StructuredType } from '../../edm/index.js';
import {
  bindRequest,
  PATH,
  type PropertyUse,
  type Resource,
  type Target,
  type Use,
  validateByHandler,
  validateByModel,
} from '../../query/index.js';
import { type OptionName, splitQuery } from '../../uri/index.js';
import { parseOptions } from '../http/query-text.js';
import { isCall } from '../operations/operation-routes.js';
import { bindSettingsOf } from '../pipeline/request-query.js';
import type { WriteRequest } from '../pipeline/write-request.js';
import { findReader, resourceOf } from '../service/route-lookup.js';
import type { QueryHandler, Route, ServiceView, View } from '../service/view.js';
import { withKey, writeTargetOf } from '../writing/write-target.js';
import { judgeOf } from '../writing/write-view.js';
import type { DescribedRoute } from './described-routes.js';

const PLACE = { source: PATH, position: 0 };

/** Puts questions to the very binder and validation that a request would meet, so that no document can differ. */
export class Probe {
  constructor(
    readonly view: View,
    readonly handler: Pick<QueryHandler, 'gate' | 'validators' | 'enablesQuery' | 'takesOptions'>,
    private readonly resource: Resource,
  ) {}

  /** What the options are about. */
  get target(): Target {
    const { rest, result } = this.resource;
    return rest.at(-1)?.target ?? result;
  }

  accepts(query: string): boolean {
    const { view, handler, resource } = this;
    if (query && !handler.enablesQuery && !handler.takesOptions) return false;
    return isAccepted(() => {
      const options = parseOptions(splitQuery(query), view.limits);
      const { uses, sets } = bindRequest(resource, options, bindSettingsOf(view, handler.gate));
      // What a probe names is not what it asks about, but the properties on the path are.
      this.validate(uses.filter(({ kind, option }) => kind === 'option' || kind === 'count' || !option));
      return query !== '' || [...sets.keys()].every((set) => this.isOpen(set));
    });
  }

  /** Whether an option may name a property of the target. */
  permits(purpose: PropertyUse['purpose'] & OptionName, property: Property): boolean {
    const { type, via, set } = this.target;
    const owner = type as StructuredType;
    const inner = property.kind === 'navigation' ? set?.bindings.get(property) : undefined;
    return isAccepted(() => {
      this.validate([
        { kind: 'property', purpose, property, owner, via, set, option: purpose, place: PLACE },
      ]);
      return !inner || purpose === 'select' || this.isOpen(inner);
    });
  }

  private isOpen(set: EntitySet): boolean {
    const door = this.view.doors.get(set);
    return !door || door.handler !== undefined;
  }

  private validate(uses: readonly Use[]): void {
    const { gate, validators, enablesQuery } = this.handler;
    validateByModel(uses, this.view);
    if (enablesQuery) validateByHandler(uses, gate, validators);
  }
}

/** Undefined for a request that has no result which options could shape. */
export function probeOf(
  view: ServiceView,
  { method, path }: DescribedRoute,
  route: Route,
): Probe | undefined {
  const last = path.at(-1);
  if (method === 'GET') return new Probe(view, route, resourceOf(route, path));
  if (isCall(last))
    return (
      last.operation.returns && new Probe(view, route, { handled: path, result: route.result, rest: [] })
    );
  const { kind, shown } = writeTargetOf(method as WriteRequest['method'], path);
  if (!shown) return undefined;
  const handled = (kind === 'create' ? withKey(shown, []) : shown).filter((one) => one.kind !== '$value');
  const judge = judgeOf(route, handled, route.serves !== undefined, (one) => findReader(view, one, route));
  // Only the options that shape a result apply to a write, as they do to a single value.
  const result = { ...judge.result, isCollection: false };
  return new Probe(view, judge, { handled, result, rest: [] });
}

function isAccepted(question: () => boolean): boolean {
  try {
    return question();
  } catch (error) {
    if (error instanceof ODataError || error instanceof HttpException) return false;
    throw error;
  }
}
