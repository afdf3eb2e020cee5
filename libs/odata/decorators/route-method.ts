import { UseInterceptors } from '@nestjs/common';
import { ODataInterceptor } from '../pipeline/odata.interceptor.js';
import { record, recorded } from './metadata.js';

/** What every decorator that makes a method a route does. */
export function markRouteMethod(target: object, key: string | symbol, descriptor: PropertyDescriptor): void {
  const { constructor } = target;
  record(constructor, 'routeMethods', [...(recorded(constructor, 'routeMethods') ?? []), String(key)]);
  UseInterceptors(ODataInterceptor)(target, key, descriptor);
}
