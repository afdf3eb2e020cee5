import { Controller } from '@nestjs/common';
import { markAsSourceController } from '../../versioning/index.js';
import { record } from './metadata.js';

/** The options of `@ODataController()`. */
export interface ODataControllerOptions {
  /** The services that it is for, by name. By default, every one whose model has its set. */
  readonly service?: string | readonly string[];
  /** `false` lets other sets reach this one without its guards and its handler's query. */
  readonly protectNavigation?: boolean;
}

/** Marks the controller of an entity set, which is by default its class name less `Controller` and digits. */
export function ODataController(name?: string, options?: ODataControllerOptions): ClassDecorator;
export function ODataController(options: ODataControllerOptions): ClassDecorator;
export function ODataController(
  first?: string | ODataControllerOptions,
  second?: ODataControllerOptions,
): ClassDecorator {
  const [name, options] = typeof first === 'object' ? [undefined, first] : [first, second];
  return (target) => {
    if (Reflect.hasOwnMetadata('__controller__', target)) {
      throw new Error(
        `${target.name} has both @ODataController() and @Controller(), whose path and host would not hold.`,
      );
    }
    // The scope that `@Injectable()` gave, which `@Controller()` would erase.
    Controller({ ...(Reflect.getMetadata('scope:options', target) as object | undefined) })(target);
    markAsSourceController(target, name);
    record(target, 'controller', { name, ...options });
  };
}

/** Sets the path that the controller's routes are relative to, such as `Customers({customer})/Orders`. */
export function ODataRoutePrefix(template: string): ClassDecorator {
  return (target) => record(target, 'routePrefix', template);
}
