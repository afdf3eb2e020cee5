import type { DescribedOperation, DescribedValue } from '../description/describe-operation.js';
import { choices } from '../description/option-checks.js';
import {
  type EntitySet,
  type EntityType,
  isOfType,
  isScalarType,
  type NavigationProperty,
} from '../model/model.js';
import { checkIdentifier } from '../model/names.js';
import type { Operation, OperationBinding, Parameter } from '../model/operation.js';
import { nearestSets, type Sets } from './entity-sets.js';
import type { Assembly, Drafts } from './structured-types.js';
import { defaultValueOf, typeUseOf } from './type-uses.js';

export function createOperation(
  described: DescribedOperation,
  sets: Sets,
  drafts: Drafts,
  assembly: Assembly,
): Operation {
  const { kind, name, place, options } = described;
  const binding = bindingOf(described, drafts);
  const returns = described.returns && typeUseOf(described.returns, drafts, assembly);
  const parameters = described.parameters.map((parameter) => parameterOf(parameter, drafts, assembly));
  const late = parameters.find((one, index) => !one.optional && parameters[index - 1]?.optional);
  if (late) {
    throw new Error(
      `The parameter '${late.name}' of the ${place} follows an optional one. Put the optional ones last.`,
    );
  }
  if (binding && options.importName !== undefined) {
    throw new Error(`The ${place} is bound, so it has no import. Remove 'importName' or 'boundTo'.`);
  }
  const entities = returns?.type.kind === 'entity' ? returns.type : undefined;
  return {
    kind,
    name,
    qualifiedName: `${assembly.model.namespace}.${name}`,
    binding,
    parameters,
    returns,
    ...sourceOf(described, entities, binding, sets),
    isComposable:
      kind === 'function' && (options.composable ?? (returns !== undefined && !isScalarType(returns.type))),
    importName: binding ? undefined : (options.importName ?? name),
    declarations: [options],
  };
}

function bindingOf(
  { binding, parameters, place }: DescribedOperation,
  drafts: Drafts,
): OperationBinding | undefined {
  if (!binding) return undefined;
  const { type } = drafts.of(binding.class);
  if (type.kind !== 'entity') {
    throw new Error(
      `The ${place} is bound to ${type.class.name}, which is no entity type. Bind it to an entity.`,
    );
  }
  let name = 'bindingParameter';
  while (parameters.some((parameter) => parameter.name === name)) name += '_';
  return { name, type, isCollection: binding.isCollection };
}

function parameterOf(value: DescribedValue, drafts: Drafts, assembly: Assembly): Parameter {
  const use = typeUseOf(value, drafts, assembly);
  const hasDefault = value.default !== undefined;
  if (hasDefault && value.optional === false) {
    throw new Error(`A default makes ${value.place} optional. Remove 'default' or 'optional'.`);
  }
  const parameter: Parameter = {
    ...use,
    name: checkIdentifier(value.name, value.place, 'Give it another.'),
    optional: value.optional ?? hasDefault,
    defaultValue: defaultValueOf(value, use),
  };
  return assembly.annotator.add(parameter, value.place, [value]);
}

/** Where the entities returned live. With no set of their type, they are transient. */
function sourceOf(
  { place, options }: DescribedOperation,
  type: EntityType | undefined,
  binding: OperationBinding | undefined,
  sets: Sets,
): Pick<Operation, 'entitySet' | 'entitySetPath'> {
  if (options.entitySet !== undefined) {
    return { entitySet: namedSet(options.entitySet, place, type, sets), entitySetPath: undefined };
  }
  const candidates = nearestSets(type, sets);
  const entitySetPath = type && binding && wayTo(type, binding.type, candidates.length > 0);
  if (candidates.length > 1 && !entitySetPath) {
    const names = candidates.map(({ name }) => `'${name}'`).join(' or ');
    throw new Error(
      `The entities that the ${place} returns could be in ${names}. Choose with the option 'entitySet'.`,
    );
  }
  return { entitySet: candidates.length === 1 ? candidates[0] : undefined, entitySetPath };
}

/** The bound set itself if it has the type, or else the only navigation property that leads to it. */
function wayTo(type: EntityType, from: EntityType, hasSet: boolean): NavigationProperty[] | undefined {
  if (isOfType(type, from) || (isOfType(from, type) && !hasSet)) return [];
  const ways = [...from.properties.values()].filter(
    (one): one is NavigationProperty =>
      one.kind === 'navigation' && isOfType(type, one.type) && !(hasSet && one.containsTarget),
  );
  return ways.length === 1 && !isOfType(from, type) ? ways : undefined;
}

function namedSet(name: string, place: string, type: EntityType | undefined, sets: Sets): EntitySet {
  const fitting = [...sets.values()].filter((set) => set.kind === 'set' && type && isOfType(type, set.type));
  const named = fitting.find((set) => set.name === name);
  if (named) return named;
  const names = fitting.map((set) => set.name);
  throw new Error(
    `The ${place} names '${name}', which is no entity set of what it returns. ${choices(name, names)}`,
  );
}
