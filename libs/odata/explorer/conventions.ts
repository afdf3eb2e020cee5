import {
  capitalised,
  isScalarType,
  type Property,
  type StreamProperty,
  type StructuredType,
} from '../../edm/index.js';
import type { Target } from '../../query/index.js';

/** A path that a handler's name stands for, relative to its controller's prefix. */
export interface ConventionalPath {
  readonly template: string;
  /** For a name that serves every navigation property: the class field of this one. */
  readonly navigationProperty?: string;
}

/** What a handler takes, which tells apart what other languages would overload. */
export interface Takes {
  readonly key: boolean;
  /** The name under which it takes the key of a related entity. */
  readonly relatedKey: string | undefined;
}

type Row = readonly [names: readonly string[], path: ConventionalPath];

const VERSION_SUFFIX = /V\d+(?:_\d+)*$/;

const join = (...parts: readonly string[]): string => parts.filter(Boolean).join('/');

/** Every name that is made of one choice from each list. */
function names(...choices: readonly (readonly string[])[]): string[] {
  let all = [''];
  for (const ends of choices) {
    const starts = all;
    all = [];
    for (const start of starts) for (const end of ends) all.push(start + end);
  }
  return all;
}

/** The paths for a handler's name in a controller whose prefix addresses `served`. None if it fits no convention. */
export function conventionalPaths(
  methodName: string,
  served: Target,
  takes: Takes,
  ignoreCase = false,
): ConventionalPath[] {
  const fold = (name: string): string => (ignoreCase ? name.toLowerCase() : name);
  const { type } = served;
  if (isScalarType(type)) return [];
  // Nearly every controller has this one.
  if (methodName === 'get') return [{ template: served.isCollection && takes.key ? '({key})' : '' }];
  const whole = served.isCollection ? collectionRows(served, type, takes) : singleRows(served, type);

  for (const name of [methodName, methodName.replace(VERSION_SUFFIX, '')].map(fold)) {
    const fits = (table: readonly Row[]): ConventionalPath[] =>
      table.filter(([known]) => known.some((one) => fold(one) === name)).map(([, path]) => path);
    const [ofWhole] = fits(whole);
    if (ofWhole) return [ofWhole];

    const rows = memberRows(served, type, takes);
    const [own] = fits(rows.resources);
    const paths = own ? [own] : fits(rows.references);
    if (paths.length > 0) return paths;
  }
  return [];
}

/** Of the resources the first row with a name counts; a name of a reference has every row. */
function memberRows(
  { isCollection }: Target,
  type: StructuredType,
  takes: Takes,
): { resources: Row[]; references: Row[] } {
  const entity = isCollection ? '({key})' : '';
  const members = [type, ...type.derivedTypes].flatMap((owner) => {
    const from = `From${capitalised(owner.name)}`;
    const [start, suffixes] =
      owner === type ? [entity, ['', from]] : [join(entity, owner.qualifiedName), [from]];
    return [...owner.properties.values(), ...owner.streams.values()].map((member) => ({
      member,
      start,
      suffixes,
    }));
  });
  return {
    resources: members.flatMap(({ member, start, suffixes }) => propertyRows(member, start, suffixes)),
    references: members.flatMap(({ member, start, suffixes }) =>
      'kind' in member && member.kind === 'navigation' ? referenceRows(member, start, suffixes, takes) : [],
    ),
  };
}

const ownNames = ({ via, set }: Target): string[] =>
  (via ? [via.field, via.name] : [set?.name ?? '']).map(capitalised);

function collectionRows(served: Target, type: StructuredType, { key }: Takes): Row[] {
  const [set, item] = [ownNames(served), capitalised(type.name)];
  const whole = (suffixes: readonly string[], template: string): Row => [
    [...names(['get', 'patch'], ['', ...set], suffixes), ...names(['post'], ['', item, ...set], suffixes)],
    { template },
  ];
  const one: Row = [
    [...names(['get', 'patch'], ['', item]), ...names(['put', 'delete'], ['', item, ...set])],
    { template: '({key})' },
  ];
  return [
    ...(key ? [one, whole([''], '')] : [whole([''], ''), one]),
    ...type.derivedTypes.flatMap(({ name, qualifiedName }): Row[] => [
      whole([`From${capitalised(name)}`], qualifiedName),
      [[`post${capitalised(name)}`], { template: qualifiedName }],
      [
        names(['get', 'put', 'patch', 'delete'], [capitalised(name)]),
        { template: `({key})/${qualifiedName}` },
      ],
    ]),
  ];
}

function singleRows(served: Target, type: StructuredType): Row[] {
  const verbs = [
    'get',
    'put',
    'patch',
    ...(served.set?.kind === 'singleton' && !served.via ? [] : ['delete']),
  ];
  const subjects = ['', ...ownNames(served), capitalised(type.name)];
  return [
    [names(verbs, subjects), { template: '' }],
    ...type.derivedTypes.map(({ name, qualifiedName }): Row => [
      [...names(verbs, subjects, [`From${capitalised(name)}`]), ...names(verbs, [capitalised(name)])],
      { template: qualifiedName },
    ]),
  ];
}

function propertyRows(member: Property | StreamProperty, start: string, suffixes: readonly string[]): Row[] {
  const verbs = ['get', 'putTo', 'patchTo', 'postTo', 'deleteTo'];
  const field = 'kind' in member ? member.field : member.bytes.field;
  const [subjects, path] = [[member.name, field].map(capitalised), join(start, field)];
  const derived = 'kind' in member && member.type.kind === 'complex' ? member.type.derivedTypes : [];
  return [
    [names(verbs, subjects, suffixes), { template: path }],
    ...derived.map(({ name, qualifiedName }): Row => [
      names(verbs, subjects, [`Of${capitalised(name)}`], suffixes),
      { template: join(path, qualifiedName) },
    ]),
  ];
}

function referenceRows(
  { name, field, isCollection, containsTarget }: Property & { kind: 'navigation' },
  start: string,
  suffixes: readonly string[],
  { relatedKey }: Takes,
): Row[] {
  const verbs = containsTarget ? ['getRef'] : ['getRef', 'createRef', 'deleteRef'];
  const own = names(verbs, ['To'], [name, field].map(capitalised), suffixes);
  const paths = [field, ...(isCollection && relatedKey ? [`${field}({${relatedKey}})`] : [])];
  return paths.flatMap((path): Row[] => {
    const template = join(start, path, '$ref');
    return [
      [own, { template }],
      [names(verbs, suffixes), { template, navigationProperty: field }],
    ];
  });
}

export function describeConventions({ type, set }: Target): string {
  const own = [
    'get',
    `get${capitalised(set?.name ?? '')}`,
    ...(type.kind === 'primitive' ? [] : [`get${capitalised(type.name)}`]),
  ];
  return `${[...new Set(own)].join(', ')}, get{Property}, post, put, patch, delete, putTo{Property}, createRef or deleteRef`;
}
