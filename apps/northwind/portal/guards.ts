import type { IncomingHttpHeaders } from 'node:http';
import { type CanActivate, type ExecutionContext, Injectable, UnauthorizedException } from '@nestjs/common';

/** Staff have no `customerId`. */
export interface Caller {
  readonly customerId?: string;
}

export interface PortalRequest {
  readonly headers: IncomingHttpHeaders;
  /** The route that was matched, as Express has it, and as Fastify does. */
  readonly route?: { readonly path: string };
  readonly routeOptions?: { readonly url: string };
  caller?: Caller;
}

/**
 * FOR DEMONSTRATION ONLY: it believes `Bearer staff` and `Bearer customer:ALFKI`, where a real guard would verify a
 * token. It is global, so that it covers `$metadata` and `$batch` too.
 */
@Injectable()
export class DemoTokenGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<PortalRequest>();
    const route = request.route?.path ?? request.routeOptions?.url;
    if (route !== undefined && !/^\/portal(\/|$)/.test(route)) return true;
    const token = /^Bearer (?:staff|customer:(\w+))$/.exec(request.headers.authorization ?? '');
    if (!token) {
      context
        .switchToHttp()
        .getResponse<{ header(name: string, value: string): unknown }>()
        .header('WWW-Authenticate', 'Bearer');
      throw new UnauthorizedException(
        "Send the demonstration token 'Bearer staff' or 'Bearer customer:ALFKI'.",
      );
    }
    request.caller = { customerId: token[1] };
    return true;
  }
}

/** Runs wherever a request reaches the controller's set, as in `Orders?$expand=Employee`. */
@Injectable()
export class NoCustomersGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    return context.switchToHttp().getRequest<PortalRequest>().caller?.customerId === undefined;
  }
}
