import type { Scalar } from '../primitives/scalar-type.js';
import type { Annotated } from './annotations.js';
import type { EntitySet, EntityType, NavigationProperty, TypeUse } from './model.js';

/** One overload of a function or an action. */
export interface Operation extends Annotated {
  readonly kind: 'function' | 'action';
  readonly name: string;
  readonly qualifiedName: string;
  readonly binding: OperationBinding | undefined;
  /** Without the binding parameter. */
  readonly parameters: readonly Parameter[];
  readonly returns: TypeUse | undefined;
  /** The set of the entities returned, if it is always the same. Read it through `resultSetOf`. */
  readonly entitySet: EntitySet | undefined;
  /** The way from the set of the binding parameter to that of the entities returned; empty for that very set. */
  readonly entitySetPath: readonly NavigationProperty[] | undefined;
  /** Whether further path segments may follow. */
  readonly isComposable: boolean;
  /** The name at the service root. Every unbound operation has one. */
  readonly importName: string | undefined;
  /** The very option objects that the builder was given for it, by which a handler finds its operation. */
  readonly declarations: readonly object[];
}

export interface OperationBinding {
  /** The name of the binding parameter. */
  readonly name: string;
  readonly type: EntityType;
  readonly isCollection: boolean;
}

export interface Parameter extends TypeUse, Annotated {
  readonly name: string;
  /** A call may leave it out. */
  readonly optional: boolean;
  readonly defaultValue?: Scalar;
}

/** The set that the entities returned belong to. `from` is that of the binding parameter. */
export function resultSetOf(operation: Operation, from: EntitySet | undefined): EntitySet | undefined {
  const reached = operation.entitySetPath?.reduce((set, step) => set?.bindings.get(step), from);
  return reached ?? operation.entitySet;
}

/** Whether its import name alone is a URL that answers, so that the service document can list it. */
export function isCallableAtRoot({ kind, importName, parameters }: Operation): boolean {
  return kind === 'function' && importName !== undefined && parameters.every(({ optional }) => optional);
}
