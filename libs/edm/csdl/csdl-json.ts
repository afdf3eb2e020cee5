import { STANDARD_HOME } from '../annotations/vocabularies.js';
import type { Model } from '../model/model.js';
import { annotationMembers, scalarJson, type TypeMember } from './annotations-json.js';
import { type CsdlNode, includesByUri } from './csdl-node.js';
import { type Json, type Member, writeJson } from './json.js';
import { type CsdlOptions, describeModel } from './schema.js';

type Write = (node: CsdlNode) => Map<string, Json | undefined>;

/** Where children of a kind go in their parent, given all of that kind. Any other is a member under its name. */
const PLACES: Partial<Record<string, (nodes: readonly CsdlNode[], write: Write) => Member[]>> = {
  Key: ([key]) => [['$Key', key?.children?.map(nameOf)]],
  Member: (nodes) => [...pairs(nodes, 'Name', 'Value')],
  OnDelete: ([node]) => [['$OnDelete', node?.attributes.Action]],
  ReferentialConstraint: (nodes) => [
    ['$ReferentialConstraint', pairs(nodes, 'Property', 'ReferencedProperty')],
  ],
  NavigationPropertyBinding: (nodes) => [['$NavigationPropertyBinding', pairs(nodes, 'Path', 'Target')]],
  Parameter: (nodes, write) => [
    ['$Parameter', nodes.map((node) => new Map([['$Name', nameOf(node)], ...write(node)]))],
  ],
  ReturnType: (nodes, write) => nodes.map((node) => ['$ReturnType', write(node)]),
  Function: overloads,
  Action: overloads,
};

/** The kinds that their place or their other members give away. */
const UNMARKED = [
  'Schema',
  'Property',
  'Parameter',
  'ReturnType',
  'EntitySet',
  'Singleton',
  'FunctionImport',
  'ActionImport',
];

/** The attributes that are not just `$` and their name. */
const ATTRIBUTES: Partial<Record<string, (value: string) => Member[]>> = {
  Name: () => [],
  Namespace: () => [],
  EntityType: (type) => [
    ['$Collection', true],
    ['$Type', type],
  ],
  AppliesTo: (kinds) => [['$AppliesTo', kinds.split(' ')]],
};

/** The `$metadata` document in CSDL JSON. */
export function writeCsdlJson(
  model: Model,
  options: CsdlOptions & { readonly ieee754Compatible?: boolean },
): string {
  const { version, references, schema } = describeModel(model, options);
  const typeMember: TypeMember = (type) => {
    const uri = references.get(type.slice(0, type.lastIndexOf('.')));
    return [version === '4.0' ? '@odata.type' : '@type', `${uri === undefined ? '' : jsonUri(uri)}#${type}`];
  };
  const hasContainer = schema.children?.some(({ kind }) => kind === 'EntityContainer');
  const document = new Map<string, Json | undefined>([
    ['$Version', version],
    ['$EntityContainer', hasContainer ? `${model.namespace}.${model.containerName}` : undefined],
    ['$Reference', referencesOf(references)],
    [model.namespace, objectOf(schema, typeMember)],
  ]);
  return writeJson(document, options.ieee754Compatible ?? false);
}

function objectOf(node: CsdlNode, typeMember: TypeMember): ReturnType<Write> {
  const { kind, attributes, typing, defaultValue, children = [], annotations } = node;
  const write: Write = (child) => objectOf(child, typeMember);
  const kinds = new Set(children.map((child) => child.kind));
  return new Map([
    ['$Kind', UNMARKED.includes(kind) ? undefined : kind],
    ['$Collection', typing?.isCollection === true || undefined],
    ['$Type', typing?.name],
    ['$Nullable', typing?.nullable === true || undefined],
    ...Object.entries(attributes).flatMap(([name, value]): Member[] =>
      value === undefined ? [] : (ATTRIBUTES[name]?.(String(value)) ?? [[`$${name}`, value]]),
    ),
    [
      '$DefaultValue',
      defaultValue && scalarJson(defaultValue.type, defaultValue.type.format(defaultValue.value)),
    ],
    ...[...kinds].flatMap((one) =>
      (PLACES[one] ?? byName)(
        children.filter((child) => child.kind === one),
        write,
      ),
    ),
    ...annotationMembers(annotations, typeMember),
  ]);
}

function nameOf({ attributes }: CsdlNode): string {
  return String(attributes.Name);
}

function byName(nodes: readonly CsdlNode[], write: Write): Member[] {
  return nodes.map((node) => [nameOf(node), write(node)]);
}

function overloads(nodes: readonly CsdlNode[], write: Write): Member[] {
  const names = new Set(nodes.map(nameOf));
  return [...names].map((name) => [name, nodes.filter((node) => nameOf(node) === name).map(write)]);
}

function pairs(nodes: readonly CsdlNode[], key: string, value: string): ReturnType<Write> {
  return new Map(nodes.map(({ attributes }) => [String(attributes[key]), attributes[value]]));
}

function referencesOf(references: ReadonlyMap<string, string>): Json {
  return new Map(
    [...includesByUri(references)].map(([uri, namespaces]) => [
      jsonUri(uri),
      new Map([['$Include', namespaces.map((namespace) => new Map([['$Namespace', namespace]]))]]),
    ]),
  );
}

/** OASIS publishes each vocabulary in both forms. */
function jsonUri(uri: string): string {
  return uri.startsWith(STANDARD_HOME) ? uri.replace(/\.xml$/, '.json') : uri;
}
