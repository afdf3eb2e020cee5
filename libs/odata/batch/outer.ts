import type { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import type { HttpRequest, HttpResponse, VersionedRouter } from '../../versioning/index.js';
import type { Location } from '../service/odata-candidate.js';
import type { ODataService } from '../service/odata-service.js';
import type { ServiceView } from '../service/view.js';

/** The request that carries a batch, and where it has arrived. */
export interface Outer {
  readonly request: HttpRequest & { readonly socket: Socket };
  readonly response: HttpResponse;
  readonly service: ODataService;
  readonly view: ServiceView;
  readonly location: Location;
  readonly router: VersionedRouter;
  /** The HTTP server, whose listeners take the parts. */
  readonly server: EventEmitter;
}
