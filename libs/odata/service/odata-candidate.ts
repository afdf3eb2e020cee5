import type { ODataError } from '../../edm/index.js';
import { encodePart, keyPredicate } from '../../formats/index.js';
import { type Segment, signatureOf, valuesOf } from '../../query/index.js';
import { type Candidate, type Endpoint, type Reply, routingOf } from '../../versioning/index.js';
import { present } from '../http/odata-result.js';
import { paramsOf } from './route-params.js';
import type { Route, ServiceView } from './view.js';

/** A request's path, split at the service root. Both parts are as they were sent. */
export interface Location {
  readonly rootPath: string;
  readonly resourcePath: string;
  /** The request was for `$entity`, and `resourcePath` is what its `$id` names. */
  readonly isById?: true;
  /** The values of the prefix's parameters. */
  readonly params: Readonly<Record<string, string>>;
}

export interface Destination {
  readonly view: ServiceView;
  readonly location: Location;
  readonly endpoint: Endpoint;
  readonly describes?: readonly Endpoint[];
  readonly route?: Route;
  readonly path?: readonly Segment[];
  readonly error?: ODataError;
  /** The method that it is offered under, if that is not its endpoint's. */
  readonly method?: string;
}

/** A handler that a path leads to in one version. */
export class ODataCandidate implements Candidate {
  readonly endpoint: Endpoint;
  readonly describes: readonly Endpoint[] | undefined;
  readonly faulty: boolean;
  readonly specificity: number;
  readonly tunnelledBy: string | undefined;

  constructor(readonly destination: Destination) {
    const { endpoint, describes, error, route, path, method } = destination;
    this.endpoint = endpoint;
    this.describes = describes;
    this.faulty = error !== undefined;
    this.specificity = route?.template.length ?? 0;
    this.tunnelledBy = path?.at(-1)?.kind === '$query' && endpoint.httpMethod === 'GET' ? 'POST' : method;
  }

  get params(): Record<string, unknown> {
    const { location, route, path = [] } = this.destination;
    return { ...location.params, ...(route && paramsOf(route, path)) };
  }

  /** The path and each start of it, without what only narrows it, and with keys as segments and in brackets. */
  get aliasPaths(): string[] {
    const { location, path = [] } = this.destination;
    let [slashed, bracketed] = [`${location.rootPath}/`, `${location.rootPath}/`];
    const aliases = path.flatMap((segment) => {
      if (segment.kind === 'cast' || segment.kind === 'filter' || segment.kind === '$query') return [];
      const key = segment.kind === 'key' ? valuesOf(segment) : undefined;
      slashed +=
        key?.map(({ property, value }) => `/${encodePart(property.type.format(value))}`).join('') ??
        signatureOf(segment);
      bracketed += key ? keyPredicate(key) : signatureOf(segment);
      return [bracketed, slashed];
    });
    return [...new Set(aliases.reverse())];
  }

  present(body: unknown): Reply {
    return present(body, this.endpoint);
  }
}

/** Where the router has sent a request, if that is to an OData service. */
export function destinationOf(request: object): Destination | undefined {
  // By its shape, since the app may hold both builds of this package.
  return (routingOf(request)?.candidate as Partial<ODataCandidate> | undefined)?.destination;
}
