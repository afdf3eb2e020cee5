import type { DescribedOperation } from '../description/describe-operation.js';
import type { TypeUse } from '../model/model.js';
import { checkIdentifier, typeNameOf } from '../model/names.js';
import type { Operation } from '../model/operation.js';
import type { Sets } from './entity-sets.js';
import { createOperation } from './operations.js';
import type { Assembly, Drafts } from './structured-types.js';

const bindingName = ({ binding }: Operation): string => (binding ? typeNameOf(binding) : '');
const resultName = ({ returns }: Operation): string => (returns ? typeNameOf(returns) : '');
const parameterNames = ({ parameters }: Operation): string =>
  parameters
    .map(({ name }) => name)
    .sort()
    .join();
const parameterTypes = ({ parameters }: Operation): string => parameters.map(typeNameOf).join();

/** What two overloads with one binding may not do: CSDL, sections 12.2 and 12.4. */
const CLASHES: readonly [(a: Operation, b: Operation) => boolean, string][] = [
  [({ kind }) => kind === 'action', 'an action has one form for each binding. Use optional parameters'],
  [
    (a, b) => parameterNames(a) === parameterNames(b),
    'they have the same parameter names. Make them agree, or rename a parameter',
  ],
  [
    (a, b) => parameterTypes(a) === parameterTypes(b),
    'they have the same parameter types. Give one of them another name',
  ],
  [(a, b) => resultName(a) !== resultName(b), 'they return different types. Give one of them another name'],
];

/** Declarations that say the same, as the builder's and a handler's may, make one operation. */
export function createOperations(
  described: readonly DescribedOperation[],
  sets: Sets,
  drafts: Drafts,
  assembly: Assembly,
): Operation[] {
  const operations: Operation[] = [];
  for (const declaration of described) {
    const { place, options } = declaration;
    const operation = createOperation(declaration, sets, drafts, assembly);
    const twin = operations.find((other) => signatureOf(other) === signatureOf(operation));
    if (twin) {
      (twin.declarations as object[]).push(options);
      twin.parameters.forEach((parameter, index) =>
        assembly.annotator.add(
          parameter,
          `a parameter of the ${place}`,
          declaration.parameters.slice(index, index + 1),
        ),
      );
    } else {
      checkOverload(operation, operations, assembly);
      checkImport(operation, operations, sets);
      operations.push(operation);
    }
    assembly.annotator.add(twin ?? operation, `the ${place}`, [options]);
  }
  return operations;
}

function signatureOf(operation: Operation): string {
  const { kind, name, importName, isComposable, entitySet, parameters, returns } = operation;
  const facets = (use: TypeUse): unknown[] => [
    typeNameOf(use),
    use.nullable,
    use.maxLength,
    use.precision,
    use.scale,
  ];
  return JSON.stringify([
    [
      kind,
      name,
      bindingName(operation),
      importName,
      isComposable,
      entitySet?.name,
      returns && facets(returns),
    ],
    parameters.map((one) => [one.name, one.optional, one.defaultValue?.toString(), facets(one)]),
  ]);
}

function checkOverload(operation: Operation, others: readonly Operation[], { names }: Assembly): void {
  const { kind, name } = operation;
  const overloads = others.filter((other) => other.name === name && other.kind === kind);
  if (overloads.length === 0)
    names.claim(name, kind === 'action' ? 'an action' : 'a function', `Rename the ${kind}.`);
  for (const other of overloads.filter((one) => bindingName(one) === bindingName(operation))) {
    const [, reason] = CLASHES.find(([clash]) => clash(other, operation)) ?? [];
    if (reason) throw new Error(`${formOf(other)} and ${formOf(operation)} cannot be overloads: ${reason}.`);
  }
}

function formOf({ name, parameters }: Operation): string {
  return `${name}(${parameters.map((one) => `${one.name}: ${typeNameOf(one)}`).join(', ')})`;
}

/** Imports share the names of the service root, and one import stands for all the unbound overloads. */
function checkImport({ kind, name, importName }: Operation, others: readonly Operation[], sets: Sets): void {
  if (importName === undefined) return;
  const remedy = "Give it another with the option 'importName'.";
  checkIdentifier(importName, `the import of the ${kind} '${name}'`, remedy);
  if (
    sets.has(importName) ||
    others.some((other) => other.importName === importName && other.name !== name)
  ) {
    throw new Error(
      `The service root already has '${importName}', the import name of the ${kind} '${name}'. ${remedy}`,
    );
  }
  if (others.some((other) => other.name === name && !other.binding && other.importName !== importName)) {
    throw new Error(`The overloads of the ${kind} '${name}' differ in 'importName'. Give them the same.`);
  }
}
