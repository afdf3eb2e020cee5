import { type EntitySet, isOfType, type Model, type ScalarProperty } from '../model/model.js';
import type { Operation } from '../model/operation.js';

/** A function import of OData 2, which has no binding and no overloads. */
export interface ServiceOperation {
  readonly name: string;
  readonly overloads: readonly [Operation, ...Operation[]];
  /** The set that a bound operation is called on. */
  readonly boundSet: EntitySet | undefined;
  /** The key of the entity that it is bound to, by the names of the parameters that give it. */
  readonly key: ReadonlyMap<string, ScalarProperty>;
}

const KNOWN = new WeakMap<Model, ReadonlyMap<string, ServiceOperation>>();

/** A bound operation has its own name if nothing else has that, and else its set's name in front. */
export function serviceOperationsOf(model: Model): ReadonlyMap<string, ServiceOperation> {
  const known = KNOWN.get(model);
  if (known) return known;
  const groups = new Map<
    string,
    { overloads: [Operation, ...Operation[]]; boundSet: EntitySet | undefined }
  >();
  for (const operation of model.operations) {
    const { binding, importName } = operation;
    const sets = binding
      ? [...model.entitySets.values()].filter(
          ({ type }) => isOfType(type, binding.type) || isOfType(binding.type, type),
        )
      : [undefined];
    for (const boundSet of sets) {
      const id =
        importName ?? [boundSet?.name, binding?.type.name, binding?.isCollection, operation.name].join();
      const group = groups.get(id);
      if (group) group.overloads.push(operation);
      else groups.set(id, { overloads: [operation], boundSet });
    }
  }

  const plainNames = [...groups.values()].map(({ overloads: [first] }) => first.importName ?? first.name);
  const all = new Map<string, ServiceOperation>();
  for (const { overloads, boundSet } of groups.values()) {
    const [{ name: own, importName, binding }] = overloads;
    const isFree = !model.entitySets.has(own) && plainNames.indexOf(own) === plainNames.lastIndexOf(own);
    const owner = binding?.isCollection ? boundSet?.name : binding?.type.name;
    const names = [
      importName ?? (isFree ? own : []),
      `${owner ?? ''}_${own}`,
      `${boundSet?.name ?? ''}_${binding?.type.name ?? ''}_${own}`,
    ].flat();
    const name = names.find((one) => !all.has(one)) ?? `${names.at(-1) ?? ''}_${all.size}`;
    const taken = overloads.flatMap(({ parameters }) => parameters.map((one) => one.name));
    const parts = binding && !binding.isCollection ? binding.type.key : [];
    const key = new Map(
      parts.map((part) => [taken.includes(part.name) ? `Key_${part.name}` : part.name, part]),
    );
    all.set(name, { name, overloads, boundSet, key });
  }
  KNOWN.set(model, all);
  return all;
}
