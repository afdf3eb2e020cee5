import type { CallHandler } from '@nestjs/common';
import { isObservable, lastValueFrom, type Observable } from 'rxjs';
import { memoized } from '../../edm/index.js';
import { takesOnlyRequest, takesParameters } from '../explorer/nest-metadata.js';
import type { QueryHandler } from '../service/view.js';

type Call = () => Promise<unknown>;
type Direct = (request: unknown) => unknown;

const settled = (result: Observable<unknown>): Promise<unknown> =>
  lastValueFrom(result, { defaultValue: undefined });

export function throughPipes(next: CallHandler<unknown>): Promise<unknown> {
  return settled(next.handle());
}

/**
 * What runs Nest's pipes and then the handler. For a handler that has nothing for a pipe, that is a plain call:
 * Nest's way there costs as much as all of a small query.
 */
export function handlerCall(next: CallHandler<unknown>, handler: QueryHandler, request: unknown): Call {
  const direct = directCallOf(handler);
  if (!direct) return () => throughPipes(next);

  return async () => {
    const result = await direct(request);
    return isObservable(result) ? settled(result) : result;
  };
}

const directCallOf = memoized(
  ({ controller: { type, wrapper }, methodName }: QueryHandler): Direct | null => {
    if (!wrapper.isDependencyTreeStatic()) return null;
    const { instance } = wrapper;
    // Not the prototype's: an instance may have wrapped it, as with a check of access.
    const method = Reflect.get(instance, methodName) as (...args: unknown[]) => unknown;
    if (!takesParameters(type, methodName)) return () => method.call(instance);
    return takesOnlyRequest(type, methodName) ? (request) => method.call(instance, request) : null;
  },
);
