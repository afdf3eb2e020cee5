import type { ActionOptions, FunctionOptions } from '../../edm/index.js';
import { type DeclaredOperation, record, recorded } from './metadata.js';
import { markRouteMethod } from './route-method.js';

type Named = {
  /** By default the method's name, less a suffix such as `V2`. */
  readonly name?: string;
};

/** The options of `@ODataFunction()`. */
export interface ODataFunctionOptions extends FunctionOptions, Named {}
/** The options of `@ODataAction()`. */
export interface ODataActionOptions extends ActionOptions, Named {}

/** Declares a function, and makes the method its handler. Stack it to serve several overloads with one method. */
export function ODataFunction({ name, ...options }: ODataFunctionOptions): MethodDecorator {
  return declaring((methodName) => ({ kind: 'function', name: name ?? methodName, options }));
}

/** Declares an action, and makes the method its handler. */
export function ODataAction({ name, ...options }: ODataActionOptions = {}): MethodDecorator {
  return declaring((methodName) => ({ kind: 'action', name: name ?? methodName, options }));
}

function declaring(declare: (methodName: string) => DeclaredOperation): MethodDecorator {
  return (target, key, descriptor) => {
    const handler = descriptor.value as object;
    const operation = declare(String(key).replace(/(?<=.)V\d+(?:_\d+)*$/, ''));
    record(handler, 'operations', [operation, ...(recorded(handler, 'operations') ?? [])]);
    markRouteMethod(target, key, descriptor);
  };
}
