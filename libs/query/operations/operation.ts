import type { PrimitiveType, Scalar, Value } from '../../edm/index.js';

/** One overload of a built-in function or operator. */
export interface Operation {
  /** As a URL spells it. Overloads share a name, and the first that fits the arguments is taken. */
  readonly name: string;
  readonly parameters: readonly PrimitiveType[];
  readonly returns: PrimitiveType;
  /** Whether it can give null for arguments that are not, as a division by zero does. */
  readonly partial: boolean;
  /** The definition that every engine follows. No argument is null. */
  readonly evaluate: (...values: Scalar[]) => Value;
}

/** The binder has checked the types, so `evaluate` may declare the forms that it gets. */
export function total(
  name: string,
  parameters: readonly PrimitiveType[],
  returns: PrimitiveType,
  evaluate: (...values: never[]) => Scalar,
): Operation {
  return { name, parameters, returns, partial: false, evaluate: evaluate as Operation['evaluate'] };
}

export function partial(
  name: string,
  parameters: readonly PrimitiveType[],
  returns: PrimitiveType,
  evaluate: (...values: never[]) => Value,
): Operation {
  return { name, parameters, returns, partial: true, evaluate: evaluate as Operation['evaluate'] };
}
