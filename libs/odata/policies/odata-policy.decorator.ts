import type { Class, HavingFields } from '../../edm/index.js';
import { record, recorded } from '../decorators/metadata.js';

/** The options of `@ODataPolicy()`. */
export interface ODataPolicyOptions {
  /** The names of the services that it holds in. By default it holds in all, and on plain controllers. */
  readonly service?: string | readonly string[];
}

/** The fields that a policy's methods name, where their types tell. */
type NamedBy<Policy> = {
  [Method in keyof Policy & ('hiddenProperties' | 'readOnlyProperties')]: Policy[Method] extends (
    ...args: never[]
  ) => infer Fields
    ? Awaited<Fields> extends readonly (infer Field extends string)[]
      ? Field
      : never
    : never;
}[keyof Policy & ('hiddenProperties' | 'readOnlyProperties')];

/** Makes a provider the `EntityPolicy` of a class and its subclasses. Stack it for several classes. */
export function ODataPolicy<T extends object>(
  entity: Class<T>,
  options: ODataPolicyOptions = {},
): <Policy extends object>(target: Class<Policy> & HavingFields<T, NamedBy<Policy>>) => void {
  return (target) => {
    record(target, 'policies', [...(recorded(target, 'policies') ?? []), { entity, options }]);
  };
}
