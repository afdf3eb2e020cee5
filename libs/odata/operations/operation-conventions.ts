import { capitalised, isOfType, type Model, type Operation } from '../../edm/index.js';
import type { Target } from '../../query/index.js';
import type { DeclaredHandler } from '../explorer/handlers.js';
import { paramNamesOf } from '../explorer/nest-metadata.js';

/**
 * The builder's operations that a handler's name stands for: `{Fn}`, `{Fn}On{Type}` or `{Fn}OnCollectionOf{Type}`,
 * and `{Fn}` for an import. `served` is what its controller's prefix addresses.
 */
export function operationsByName(
  { controller, methodName }: DeclaredHandler,
  model: Model,
  served: Target | undefined,
  ignoresCase = false,
): Operation[] {
  const folded = (name: string): string => (ignoresCase ? name.toLowerCase() : capitalised(name));
  const names = [methodName, methodName.replace(/V\d+(?:_\d+)*$/, '')].map(folded);
  const taken = paramNamesOf(controller.type, methodName);
  const takesKey = taken.some((name) => /^key(?![a-z])/.test(name));
  const named = model.operations.filter(
    (operation) =>
      isServed(operation, served) && handlerNames(operation).some((name) => names.includes(folded(name))),
  );
  // TypeScript has no overloads, so what tells them apart elsewhere here only narrows the choice.
  const preferences: ((operation: Operation) => boolean)[] = [
    ({ binding }) => binding !== undefined,
    ({ binding }) => binding?.isCollection !== (takesKey || !served?.isCollection),
    ({ binding }) => binding?.type === served?.type,
    ({ kind, parameters }) =>
      kind === 'action' ||
      taken.length === 0 ||
      parameters.every((one) => one.optional || taken.includes(one.name)),
  ];
  return preferences.reduce((left, prefers) => (left.some(prefers) ? left.filter(prefers) : left), named);
}

function handlerNames({ name, importName, binding }: Operation): string[] {
  if (!binding) return [importName ?? name];
  const suffix = `On${binding.isCollection ? 'CollectionOf' : ''}${capitalised(binding.type.name)}`;
  return [name, name + suffix];
}

function isServed({ binding }: Operation, served: Target | undefined): boolean {
  if (!binding) return true;
  if (served?.type.kind !== 'entity' || (binding.isCollection && !served.isCollection)) return false;
  return isOfType(served.type, binding.type) || isOfType(binding.type, served.type);
}
