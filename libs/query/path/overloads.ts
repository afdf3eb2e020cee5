import { type EntityType, isOfType, type Model, type Operation } from '../../edm/index.js';
import type { Target } from './resource-path.js';

/** The overloads that can follow `from`, or stand at the service root. Those bound to the nearest type come first. */
export function operationsAt(
  model: Model,
  from: Pick<Target, 'type' | 'isCollection'> | undefined,
): Operation[] {
  if (!from) return model.operations.filter(({ binding }) => !binding);
  const { type, isCollection } = from;
  if (type.kind !== 'entity') return [];
  return model.operations
    .filter(({ binding }) => binding?.isCollection === isCollection && isOfType(type, binding.type))
    .sort((a, b) => depthOf(b.binding?.type) - depthOf(a.binding?.type));
}

/** A bound operation answers with or without its namespace. */
export function isNamed(operation: Operation, name: string): boolean {
  return operation.binding
    ? operation.qualifiedName === name || operation.name === name
    : operation.importName === name;
}

/**
 * Protocol 11.5.4.2: the overload that has just these parameters, else those that can do without their others.
 * More than one is ambiguous.
 */
export function overloadsTaking(overloads: readonly Operation[], names: readonly string[]): Operation[] {
  const fitting = overloads.filter(
    ({ parameters }) =>
      names.every((name) => parameters.some((parameter) => parameter.name === name)) &&
      parameters.every(({ name, optional }) => optional || names.includes(name)),
  );
  const nearest = fitting.filter(({ binding }) => binding?.type === fitting[0]?.binding?.type);
  const exact = nearest.filter(({ parameters }) => parameters.length === names.length);
  return exact.length > 0 ? exact : nearest;
}

function depthOf(type: EntityType | undefined): number {
  return type ? 1 + depthOf(type.baseType) : 0;
}
