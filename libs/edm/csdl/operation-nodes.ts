import type { Model } from '../model/model.js';
import { isCallableAtRoot, type Operation } from '../model/operation.js';
import { parameterAnnotations } from './core-annotations.js';
import type { CsdlNode } from './csdl-node.js';
import { typedNode } from './type-nodes.js';

const KINDS = { function: 'Function', action: 'Action' };

export function operationNode(operation: Operation): CsdlNode {
  const { kind, name, binding, parameters, returns, entitySetPath, annotations } = operation;
  return {
    kind: KINDS[kind],
    attributes: {
      Name: name,
      IsBound: binding && true,
      IsComposable: operation.isComposable || undefined,
      EntitySetPath:
        binding && entitySetPath && [binding, ...entitySetPath].map((step) => step.name).join('/'),
    },
    children: [
      ...(binding ? [typedNode('Parameter', binding.name, { ...binding, nullable: false })] : []),
      ...parameters.map((parameter) => ({
        ...typedNode('Parameter', parameter.name, parameter),
        annotations: parameterAnnotations(parameter),
      })),
      ...(returns ? [typedNode('ReturnType', undefined, returns)] : []),
    ],
    annotations,
  };
}

/** One for all the unbound overloads of a name. */
export function importNodes({ operations }: Model): CsdlNode[] {
  const names = new Set(operations.flatMap(({ importName }) => importName ?? []));
  return [...names].flatMap((name) => {
    const overloads = operations.filter(({ importName }) => importName === name);
    return overloads.slice(0, 1).map(({ kind, qualifiedName, entitySet }) => ({
      kind: `${KINDS[kind]}Import`,
      attributes: {
        Name: name,
        [KINDS[kind]]: qualifiedName,
        EntitySet: overloads.every((one) => one.entitySet === entitySet) ? entitySet?.name : undefined,
        IncludeInServiceDocument: overloads.some(isCallableAtRoot) || undefined,
      },
    }));
  });
}
