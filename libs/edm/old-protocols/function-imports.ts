import { element, type XmlElement } from '../csdl/xml.js';
import { type EntitySet, isScalarType, type Model, type TypeUse } from '../model/model.js';
import { type Operation, resultSetOf } from '../model/operation.js';
import { Edm } from '../primitives/primitive-types.js';
import { oldTypeName } from './old-types.js';
import { type ServiceOperation, serviceOperationsOf } from './service-operations.js';

const METHODS = { function: 'GET', action: 'POST' };

export function functionImports(model: Model, version: '2.0' | '3.0'): XmlElement[] {
  if (version === '2.0') return [...serviceOperationsOf(model).values()].map(serviceOperation);
  return model.operations.map((operation) => {
    const { kind, name, importName, binding, parameters, isComposable, entitySetPath } = operation;
    // Clients of 3.0 call a service operation with its parameters in the query, which many can do alone.
    const isPlain =
      kind === 'function' &&
      !binding &&
      parameters.every(({ type, isCollection }) => isScalarType(type) && !isCollection);
    const isAlone = model.operations.every(
      (other) => other === operation || (other.importName ?? other.name) !== (importName ?? name),
    );
    const path =
      binding &&
      !operation.entitySet &&
      entitySetPath &&
      [binding, ...entitySetPath].map((step) => step.name).join('/');
    const traits =
      isPlain && isAlone
        ? { 'm:HttpMethod': 'GET' }
        : {
            IsSideEffecting: kind === 'action',
            IsBindable: binding && true,
            IsComposable: isComposable || undefined,
            EntitySetPath: path || undefined,
          };
    return element(
      'FunctionImport',
      { Name: importName ?? name, ...resultOf(operation, path ? undefined : operation.entitySet), ...traits },
      [
        ...(binding ? [parameter(binding.name, { ...binding, nullable: false }, false)] : []),
        ...parameters.map((one) => parameter(one.name, one, one.nullable || one.optional)),
      ],
    );
  });
}

/** Overloads become one operation, whose parameters are optional unless all of them have it. */
function serviceOperation({ name, overloads, boundSet, key }: ServiceOperation): XmlElement {
  const [first] = overloads;
  const all = new Map(
    overloads.flatMap(({ parameters }) => parameters.map((one) => [one.name, one] as const)),
  );
  const isNeeded = (wanted: string): boolean =>
    overloads.every(({ parameters }) =>
      parameters.some((one) => one.name === wanted && !one.nullable && !one.optional),
    );
  return element(
    'FunctionImport',
    { Name: name, ...resultOf(first, resultSetOf(first, boundSet)), 'm:HttpMethod': METHODS[first.kind] },
    [
      ...[...key].map(([own, part]) => parameter(own, part, false)),
      ...[...all].map(([own, one]) => parameter(own, one, !isNeeded(own))),
    ],
  );
}

function resultOf({ returns }: Operation, set: EntitySet | undefined): XmlElement['attributes'] {
  return {
    ReturnType: returns && oldTypeName(returns),
    EntitySet: returns?.type.kind === 'entity' ? set?.name : undefined,
  };
}

function parameter(Name: string, use: TypeUse, Nullable: boolean): XmlElement {
  return element('Parameter', { Name, Type: oldTypeName(use), Mode: 'In', Nullable, ...oldFacetsOf(use) });
}

export function oldFacetsOf({ type, maxLength, precision, scale }: TypeUse): XmlElement['attributes'] {
  return type === Edm.Decimal ? { Precision: precision, Scale: scale } : { MaxLength: maxLength };
}
