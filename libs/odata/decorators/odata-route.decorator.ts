import { record, recorded } from './metadata.js';
import { markRouteMethod } from './route-method.js';

/**
 * Makes a method a route. The template is relative to the controller's prefix, or to the service root if it starts
 * with `/`. Without one, the method's name decides.
 */
export function ODataRoute(template?: string): MethodDecorator {
  return (target, key, descriptor) => {
    const handler = descriptor.value as object;
    record(handler, 'routes', [template, ...(recorded(handler, 'routes') ?? [])]);
    markRouteMethod(target, key, descriptor);
  };
}
