import type { Type } from '@nestjs/common';
import type { IncomingHttpHeaders } from 'node:http';
import type { ApiVersionId } from '../../api-version/index.js';
import type { ErrorSpelling } from '../errors/error-formats.js';

/** What Express's and Fastify's requests have in common. */
export interface HttpRequest {
  readonly method: string;
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  readonly hostname?: string;
  params?: Record<string, unknown>;
}

/** A handler method of a controller, with the versions it serves. */
export interface Endpoint {
  readonly controller: Type;
  readonly methodName: string;
  /** Upper case. */
  readonly httpMethod: string;
  /** Every API version of the app that it serves, ascending: all of them if it is neutral. */
  readonly versions: readonly ApiVersionId[];
  /** How it came by its versions. Explicit and neutral handlers beat implicit ones. */
  readonly mapping: 'implicit' | 'explicit' | 'neutral';
  readonly consumes?: readonly string[];
  readonly produces?: readonly string[];
}

/** A family of routes that is matched by rules of its own, as an OData service is. */
export interface RouteSource {
  /** `path` is as it was sent: still encoded, with the global prefix and without the query. */
  match(path: string, request: HttpRequest): PathMatch | undefined;
}

/** A source's view of one path. */
export interface PathMatch {
  /** The version's text, if the path has a segment for it. */
  readonly versionText?: string;
  /** Of several sources that have a candidate for the path, only those with the highest rank count. */
  readonly rank: number;
  /** The endpoints of every HTTP method that the path leads to. `version` is absent in an unversioned app. */
  candidates(version: ApiVersionId | undefined): readonly Candidate[];
  /** The error for a path that leads nowhere in any version, once no other route of the app has taken it. */
  notFound(version: ApiVersionId | undefined): Error;
  /**
   * Headers for every answer that is this source's, errors included. `Vary` and
   * `Access-Control-Expose-Headers` are added to what the app has set.
   */
  headers(request: HttpRequest): Readonly<Record<string, string>>;
  /** The source's own spelling of the error object, if it has one. */
  errorObject?(request: HttpRequest): ErrorSpelling | undefined;
}

export interface Candidate {
  readonly endpoint: Endpoint;
  /** The method that carries the endpoint's own, as POST carries a long GET. The request is then given the latter. */
  readonly tunnelledBy?: string;
  /** Becomes `request.params`. */
  readonly params: Readonly<Record<string, unknown>>;
  /** Among the candidates for the request's method, only those with the highest value count. */
  readonly specificity: number;
  /** Other spellings of the path, such as `/odata/Products/1`, to which middleware may be bound. */
  readonly aliasPaths: readonly string[];
  /** The path is faulty and the endpoint would only say so. It takes any method, and other routes go first. */
  readonly faulty?: boolean;
  /**
   * Set for `$metadata` and its like, to the endpoints of the service described. Such a candidate needs no
   * version, always reports the versions of those endpoints, and answers OPTIONS.
   */
  readonly describes?: readonly Endpoint[];
  /**
   * Turns what left the app's interceptors into the answer. It may throw, and is not called for errors.
   * A plain controller's candidate has none, as Nest writes its answers.
   */
  present?(body: unknown, request: HttpRequest): Reply;
}

export interface Reply {
  /** Absent to keep the status that Nest or the handler has set. */
  readonly status?: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array | Iterable<string> | AsyncIterable<string | Uint8Array>;
}

/** What the router decided about a request. */
export interface Routing {
  readonly candidate: Candidate;
  readonly version: ApiVersionId | undefined;
  /** The `name=value` that a link needs to keep the version, unless that is in the path. */
  readonly versionQuery: string | undefined;
  /** Whether the request's own query names the version, so that a link which repeats that query has it already. */
  readonly isVersionInQuery: boolean;
  /** The request's `Accept`, with `application/vnd.acme.v2+json` and its like put back to the types they stand for. */
  readonly accept: string | undefined;
}
