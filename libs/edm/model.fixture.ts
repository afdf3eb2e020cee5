import { ApiVersionId } from '../api-version/index.js';
import {
  buildModel,
  type Class,
  type ClassConvention,
  createModelBuilder,
  type Model,
  type ModelBuilder,
  type Property,
  type StructuredType,
} from './index.js';

export function builderOf(version?: string | ApiVersionId, conventions?: ClassConvention[]): ModelBuilder {
  return createModelBuilder({
    version: typeof version === 'string' ? ApiVersionId.parse(version) : version,
    parseVersion: (text) => ApiVersionId.parse(text),
    conventions,
  });
}

export function modelOf(
  configure: (builder: ModelBuilder) => unknown,
  version?: string | ApiVersionId,
  conventions?: ClassConvention[],
): Model {
  const builder = builderOf(version, conventions);
  configure(builder);
  return buildModel(builder);
}

export function typeIn(model: Model, name: string): StructuredType {
  const type = model.types.get(`${model.namespace}.${name}`);
  if (!type || type.kind === 'enum') throw new Error(`The model has no structured type ${name}.`);
  return type;
}

/** `path` is like `Product.name`. */
export function propertyIn(model: Model, path: string): Property {
  const [type = '', name = ''] = path.split('.');
  const property = typeIn(model, type).properties.get(name);
  if (!property) throw new Error(`The model has no property ${path}.`);
  return property;
}

/** The properties of a type in short: `[T]` is a collection, and `!` marks what is not nullable. */
export function outlineOf(model: Model, name: string): Record<string, string> {
  const outline = ({ type, isCollection, nullable }: Property) => {
    const short = type.qualifiedName.split('.').at(-1);
    return isCollection ? `[${short}]` : `${short}${nullable ? '' : '!'}`;
  };
  return Object.fromEntries([...typeIn(model, name).properties].map(([key, value]) => [key, outline(value)]));
}

/** A model with a set for each class, named after it with an `s`. */
export function modelWithSets(...classes: Class[]): Model {
  return modelOf((builder) => classes.map((target) => builder.entitySet(`${target.name}s`, target)));
}
