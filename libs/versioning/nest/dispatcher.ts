import type { ServerResponse } from 'node:http';
import { addContentTypeParameter, addHeaders, setHeaders } from '../reporting/response-headers.js';
import { decisionOf, setState, stateOf, type Decision, type RequestState } from '../routing/request-state.js';
import type { Resolver } from '../routing/resolver.js';
import type { HttpRequest } from '../routing/route-source.js';
import type { Next, Step } from '../routing/route-table.js';
import { rawRequestOf } from './messages.js';
import { overriddenMethod } from './method-override.js';
import { patch } from './patch.js';
import type { Platform, Steps } from './platform.js';

/** The steps that we add to the way of a request, in the order in which it meets them. */
export class Dispatcher implements Steps {
  constructor(
    private readonly resolver: Resolver,
    private readonly platform: Platform,
  ) {}

  /** CORS middleware ends every OPTIONS request, so the headers of our answer must be known before it runs. */
  readonly beforeApp: Step = (request, response, next) => {
    if (request.method !== 'OPTIONS') return this.takeRealMethod(request, next);
    return this.resolve(request, response, (error) => {
      const state = stateOf(request);
      if (state && state.decision?.outcome.kind !== 'listMethods') {
        Object.assign(state, { url: '', decision: undefined });
      }
      next(error);
    });
  };

  /** Decides the request, unless that has been done for this very URL and method. */
  readonly resolve: Step = (request, response, next) => {
    const earlier = stateOf(request);
    if (earlier?.url === request.url && earlier.method === request.method) return next();
    return this.takeRealMethod(request, () => this.decide(request, response, next));
  };

  /** Whether a source takes the request as it stands. Before it is decided, the answer binds nothing. */
  async isForSource(request: HttpRequest): Promise<boolean> {
    const path = this.platform.pathOf(request);
    if (!this.resolver.sources.some((source) => source.match(path, request))) return false;
    const state = stateOf(request);
    const { decision } =
      (state?.url === request.url ? state : await this.resolver.resolve(request, path)) ?? {};
    return decision?.source !== undefined && !decision.yields;
  }

  /** So that no middleware or guard takes a tunnelled DELETE for a POST. */
  private takeRealMethod(request: HttpRequest, next: Next): unknown {
    const method = overriddenMethod(request);
    if (typeof method !== 'string') return next();
    return this.isForSource(request).then((isOurs) => {
      if (isOurs) rawRequestOf(request).method = method;
      next();
    });
  }

  private decide(request: HttpRequest, response: unknown, next: Next): unknown {
    const { url, method } = request;
    const earlier = stateOf(request);
    const state: RequestState = {
      ...earlier,
      url,
      method,
      decision: undefined,
      vary: undefined,
      stage: 'middleware',
    };
    setState(request, state);
    const deciding = this.resolver.resolve(request, this.platform.pathOf(request));
    if (!deciding) return next();
    return deciding.then(({ decision, vary }) => {
      const error = decision?.source && overriddenMethod(request);
      state.decision =
        decision && typeof error === 'object'
          ? { ...decision, outcome: { kind: 'refuse', error } }
          : decision;
      state.vary = vary;
      const chosen = decision?.outcome.kind === 'run' ? decision.outcome.routing.candidate : undefined;
      // Middleware that is bound to the handler's method must not miss a request that names another.
      if (chosen?.tunnelledBy) rawRequestOf(request).method = state.method = chosen.endpoint.httpMethod;
      if ((decision ?? vary) && !state.addsHeaders) {
        state.addsHeaders = true;
        addHeadersLast(request, this.platform.rawResponse(response));
      }
      next();
    });
  }

  readonly beforeRoutes: Step = (request, response, next) => {
    const state = stateOf(request);
    if (!state?.decision) return next();
    if (!state.decision.yields) return this.carryOut(state, state.decision, request, response, next);
    state.stage = 'yielded';
    return next();
  };

  readonly afterRoutes: Step = (request, response, next) => {
    const state = stateOf(request);
    if (!state?.decision?.yields || state.stage !== 'yielded') return next();
    return this.carryOut(state, state.decision, request, response, next);
  };

  private carryOut(
    state: RequestState,
    { outcome }: Decision,
    request: HttpRequest,
    response: unknown,
    next: Next,
  ): unknown {
    state.stage = 'handler';
    switch (outcome.kind) {
      case 'refuse':
        return next(outcome.error);
      case 'listMethods':
        this.platform.responseOf(response).setHeader('Content-Length', 0);
        this.platform.send(response, undefined, next);
        return undefined;
      case 'run':
        this.platform.enter(request, outcome.mounts[0], outcome.routing.candidate.params);
        return outcome.mounts[0].handler(request, response, (error) => {
          // A handler that takes `@Next()` may pass the request on.
          if (!error) Object.assign(state, { decision: undefined });
          next(error);
        });
    }
  }
}

/** Waits until the head is written, so that whoever answers, and whatever they set, ours are added once. */
function addHeadersLast(request: HttpRequest, response: ServerResponse): void {
  const unpatch = patch<(status: number, ...rest: unknown[]) => unknown>(
    response,
    'writeHead',
    (writeHead) =>
      (status, ...rest) => {
        unpatch();
        // Left among the arguments, the handler's `Vary` and `Link` would replace ours.
        if (rest.at(-1) && typeof rest.at(-1) === 'object') setHeaders(response, rest.pop() as object);
        const decision = decisionOf(request);
        const { stage, vary } = stateOf(request) ?? {};
        if (vary) addHeaders(response, { Vary: vary });
        const takenByMiddleware = decision?.yields && stage === 'middleware' && status < 400;
        if (decision && !takenByMiddleware) {
          addHeaders(response, decision.headers ?? {});
          addHeaders(response, decision.source?.headers(request) ?? {});
          if (decision.contentTypeParameter)
            addContentTypeParameter(response, ...decision.contentTypeParameter);
        }
        return writeHead(status, ...rest);
      },
  );
}
