import { isScalarType, type Model, type Protocol, type StructuredType } from '../model/model.js';
import { typeNameOf } from '../model/names.js';
import { serviceOperationsOf } from './service-operations.js';

/** The first thing in a model that an old protocol has no form for. */
export function inexpressibleIn(model: Model, protocol: Exclude<Protocol, 'v4'>): string | undefined {
  const [singleton] = model.singletons.keys();
  if (singleton !== undefined) return `the singleton ${singleton}`;
  for (const type of model.types.values()) {
    const found = type.kind === 'enum' ? undefined : inType(type, protocol);
    if (found) return found;
  }
  if (protocol === 'v3') return undefined;
  for (const { name, overloads } of serviceOperationsOf(model).values()) {
    const parameters = overloads.flatMap((one) => one.parameters);
    const whole = parameters.find(({ type, isCollection }) => isCollection || !isScalarType(type));
    if (whole) return `the parameter '${whole.name}' of ${name}, which is no single primitive value`;
    const results = new Set(
      overloads.map(({ kind, returns }) => kind + (returns ? typeNameOf(returns) : '')),
    );
    const clashes = parameters.some((one) =>
      parameters.some((other) => other.name === one.name && other.type !== one.type),
    );
    if (results.size > 1 || clashes) return `the overloads of ${name}, which differ in their types`;
  }
  return undefined;
}

function inType(type: StructuredType, protocol: Protocol): string | undefined {
  for (const property of type.properties.values()) {
    const place = `${type.class.name}.${property.field}`;
    if (property.kind === 'navigation' && property.containsTarget) return `the containment of ${place}`;
    if (property.kind === 'navigation' && type.kind === 'complex')
      return `${place}, a navigation property of a complex type`;
    if (property.kind === 'structural' && property.isCollection && protocol === 'v2')
      return `the collection ${place}`;
    if (property.name === '__metadata') return `a property with the name __metadata (${place})`;
  }
  const [stream] = type.streams.keys();
  return stream !== undefined && protocol === 'v2'
    ? `the stream property ${type.class.name}.${stream}`
    : undefined;
}
