import type { Class } from '../../edm/index.js';
import { record, recorded } from '../decorators/metadata.js';

export interface ODataPolicyOptions {
  /** The names of the services that it holds in. By default it holds in all, and on plain controllers. */
  readonly service?: string | readonly string[];
}

/** Makes a provider the `EntityPolicy` of a class and its subclasses. Stack it for several classes. */
export function ODataPolicy(entity: Class, options: ODataPolicyOptions = {}): ClassDecorator {
  return (target) => {
    record(target, 'policies', [...(recorded(target, 'policies') ?? []), { entity, options }]);
  };
}
