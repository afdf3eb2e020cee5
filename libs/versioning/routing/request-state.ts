import type { ApiVersionId } from '../../api-version/index.js';
import type { Mount } from './route-table.js';
import type { PathMatch, Routing } from './route-source.js';

export type Outcome =
  | {
      readonly kind: 'run';
      readonly routing: Routing;
      /** The endpoint's routes that fit the path. The first is run. */
      readonly mounts: readonly [Mount, ...Mount[]];
      /** Negotiated from `@Produces`. */
      readonly mediaType: string | undefined;
    }
  | { readonly kind: 'refuse'; readonly error: unknown }
  | { readonly kind: 'listMethods' };

/** What is to be done with a request that is ours. */
export interface Decision {
  readonly outcome: Outcome;
  /** It holds only if no other route of the app takes the request. */
  readonly yields?: boolean;
  readonly source?: PathMatch;
  readonly version?: ApiVersionId;
  readonly versionText?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** The body is of a `+json` type that the handler expects, and that Nest would leave unread. */
  readonly hasJsonBody?: boolean;
  readonly contentTypeParameter?: readonly [name: string, value: string];
}

export interface Resolution {
  /** Absent if the request is left to the app's other routes. */
  readonly decision: Decision | undefined;
  /** Set if it is left to them, but other values of these headers could have made it ours. */
  readonly vary?: string;
}

export interface RequestState {
  /** The URL and method that the decision is for. */
  url: string;
  method: string;
  decision: Decision | undefined;
  stage: 'middleware' | 'yielded' | 'handler' | 'answered';
  vary?: string;
  addsHeaders?: boolean;
  /** The middleware bindings that have had their turn. */
  passed?: Set<object>;
  /** How many of the next middleware are not for this request. */
  skip?: number;
}

export const STATE = Symbol.for('api-version:request-state');

export function stateOf(request: object): RequestState | undefined {
  return (request as { [STATE]?: RequestState })[STATE];
}

export function setState(request: object, state: RequestState | undefined): void {
  (request as { [STATE]?: RequestState })[STATE] = state;
}

/** Gives nothing while the request is, or may yet be, another route's. */
export function decisionOf(request: object): Decision | undefined {
  const state = stateOf(request);
  return state?.stage === 'yielded' ? undefined : state?.decision;
}

/** What the router chose for a request, unless it chose no handler of ours. */
export function routingOf(request: object): Routing | undefined {
  const outcome = decisionOf(request)?.outcome;
  return outcome?.kind === 'run' ? outcome.routing : undefined;
}
