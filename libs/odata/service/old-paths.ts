import {
  isOfType,
  isScalarType,
  type Model,
  ODataError,
  quote,
  serviceOperationsOf,
} from '../../edm/index.js';
import { encodePart } from '../../formats/index.js';
import type { PathQuery, ResourcePath } from '../../query/index.js';
import {
  parseResourcePath,
  type ParserSettings,
  type SegmentSyntax,
  withLinksAsReferences,
} from '../../uri/index.js';
import type { FoundRoute } from './route-lookup.js';

type Parameters = PathQuery['option'];

/** Binds a path of OData 2 or 3 with the binder of OData 4. */
export function bindOldPath(
  syntax: readonly SegmentSyntax[],
  model: Model,
  option: Parameters,
  settings: ParserSettings,
  bind: (segments: readonly SegmentSyntax[]) => ResourcePath,
): ResourcePath {
  try {
    const { segments, keyNames } = modernPath(syntax, model, option, settings);
    return withQueryNames(bind(segments), keyNames);
  } catch (error) {
    if (!(error instanceof ODataError)) throw error;
    // The guards of the set that the operation is bound to hear of a fault in its key.
    const set = serviceOperationsOf(model).get(syntax[0]?.text.split('(', 1)[0] ?? '')?.boundSet;
    return { segments: set ? bind(parseResourcePath(encodePart(set.name), settings)).segments : [], error };
  }
}

/** A path of OData 2 or 3 as OData 4 has it, and the names in its query that have given a key. */
function modernPath(
  given: readonly SegmentSyntax[],
  model: Model,
  option: Parameters,
  settings: ParserSettings,
): { segments: readonly SegmentSyntax[]; keyNames: readonly string[] } {
  const container = new RegExp(`^(?:${model.namespace.replaceAll('.', '\\.')}\\.)?${model.containerName}\\.`);
  const segments = withLinksAsReferences(given).map((segment) => withoutContainer(segment, container));
  const [first, ...rest] = segments;
  const [name = '', brackets = ''] = first?.text.split(/(?=\()/, 2) ?? [];
  const found = serviceOperationsOf(model).get(name);
  if (!first || !found?.boundSet) return { segments, keyNames: [] };

  const {
    boundSet,
    key,
    overloads: [{ binding, qualifiedName }],
  } = found;
  const parts = [...key].map(
    ([own, part]) => `${encodePart(part.name)}=${encodePart(option(own)?.text ?? 'null')}`,
  );
  const cast = binding && !isOfType(boundSet.type, binding.type) ? [binding.type.qualifiedName] : [];
  const start = encodePart(boundSet.name) + (parts.length > 0 ? `(${parts.join()})` : '');
  const path = parseResourcePath(
    [start, ...[...cast, qualifiedName + brackets].map(encodePart)].join('/'),
    settings,
  );
  requireOnlyKey(path[0], parts.length, name, [...key.keys()], option);
  return { segments: [...path, ...rest], keyNames: [...key.keys()] };
}

/** The values have been put into a path, where they must be a key and nothing more. */
function requireOnlyKey(
  segment: SegmentSyntax | undefined,
  count: number,
  name: string,
  names: readonly string[],
  option: Parameters,
): void {
  const missing = names.find((one) => !option(one));
  if (missing !== undefined)
    throw new ODataError('InvalidParameter', `${name} needs the parameter ${quote(missing)} in the query.`);
  const steps = segment?.steps instanceof ODataError ? [] : (segment?.steps ?? []);
  const [, brackets, more] = steps;
  if (count > 0 && (more || brackets?.kind !== 'arguments' || brackets.items.length !== count))
    throw new ODataError(
      'InvalidParameter',
      `${name} needs a literal as ${names.map(quote).join(' and ')}. A string is written in single quotes.`,
    );
}

/** OData 3 qualifies an operation by its container. */
function withoutContainer(segment: SegmentSyntax, container: RegExp): SegmentSyntax {
  if (!container.test(segment.text) || segment.steps instanceof ODataError) return segment;
  const steps = segment.steps.map((step, i) =>
    i === 0 && step.kind === 'name' ? { ...step, name: step.name.replace(container, '') } : step,
  );
  return { position: segment.position, text: segment.text.replace(container, ''), steps };
}

/** A service operation has all its parameters in the query, where they then mean nothing else. */
function withQueryNames(path: ResourcePath, keyNames: readonly string[]): ResourcePath {
  const segments = path.segments.map((segment) => {
    if (segment.kind !== 'operation') return segment;
    const { kind, parameters } = segment.operation;
    const own = kind === 'action' ? parameters.map(({ name }) => name) : segment.queryNames;
    return { ...segment, queryNames: [...own, ...keyNames], spelling: undefined };
  });
  return { ...path, segments };
}

/** A collection property is only replaced whole, and MERGE sets a value or a link as PUT does. */
export function withOldMethods(
  found: readonly FoundRoute[],
  { segments }: ResourcePath,
): readonly FoundRoute[] {
  const last = segments.at(-1);
  if (!last || found.some(({ error }) => error) || !['property', '$value', '$ref'].includes(last.kind))
    return found;
  const { type, isCollection } = last.target;
  const methodOf = ({ route, method }: FoundRoute): string => method ?? route.endpoint.httpMethod;
  if (isCollection)
    return type.kind === 'entity' ? found : found.filter((one) => ['GET', 'PUT'].includes(methodOf(one)));
  if (!(isScalarType(type) || last.kind === '$ref') || found.some((one) => methodOf(one) === 'PATCH'))
    return found;
  return [...found, ...found.flatMap((one) => (methodOf(one) === 'PUT' ? { ...one, method: 'PATCH' } : []))];
}
