import {
  Injectable,
  Optional,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { from, type Observable } from 'rxjs';
import { routingOf, type HttpRequest } from '../../versioning/index.js';
import { Entrances } from '../access/entrances.js';
import { sqlTraceFor } from '../explorer-page/sql-trace.js';
import { asHttpError } from '../http/http-errors.js';
import { Catalog } from '../service/catalog.js';
import { destinationOf } from '../service/odata-candidate.js';
import { serveWithinTransaction } from '../transactions/serve-within.js';
import { Exchange } from './exchange.js';
import { handlerCall, throughPipes } from './handler-call.js';
import { serveOData } from './serve-odata.js';
import { servePlain } from './serve-plain.js';

/** The innermost interceptor of our handlers, so that the app's own never get a query that has not run. */
@Injectable()
export class ODataInterceptor implements NestInterceptor {
  constructor(
    @Optional() private readonly catalog: Catalog,
    @Optional() private readonly entrances: Entrances,
  ) {
    if (!(catalog instanceof Catalog)) {
      throw new Error('A controller uses OData decorators, so the app must import ODataModule.forRoot().');
    }
  }

  intercept(context: ExecutionContext, next: CallHandler<unknown>): Observable<unknown> {
    return from(
      this.serve(context, next).catch((error: unknown) => {
        throw asHttpError(error);
      }),
    );
  }

  private async serve(context: ExecutionContext, next: CallHandler<unknown>): Promise<unknown> {
    const args = context.getArgs<unknown[]>();
    const request = args[0] as HttpRequest;
    const destination = destinationOf(request);
    if (destination?.route) {
      const exchange = new Exchange(
        args,
        destination.view,
        destination.route,
        destination.location.params,
        this.entrances,
      );
      exchange.onStatement = sqlTraceFor(this.catalog.explorer, request, args[1]);
      const { route } = destination;
      return serveWithinTransaction(exchange, handlerCall(next, route, request), (call) =>
        serveOData(exchange, destination, route, call),
      );
    }
    const plain = this.catalog.plainQueryOf(
      context.getClass(),
      context.getHandler(),
      routingOf(request)?.version,
    );
    // `@EnableQuery` on a plain controller's class is for its GET handlers only.
    if (!plain) return throughPipes(next);

    const exchange = new Exchange(args, plain.view, plain.handler, {}, this.entrances);
    return servePlain(exchange, () => throughPipes(next));
  }
}

/** Whether a request goes to an OData route, whose result an interceptor must pass on unchanged. */
export function isODataRequest(context: ExecutionContext): boolean {
  return context.getType() === 'http' && destinationOf(context.switchToHttp().getRequest()) !== undefined;
}
