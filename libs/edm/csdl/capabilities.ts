import { CAPABILITIES } from '../annotations/vocabularies.js';
import type { Annotations, AnnotationValue } from '../model/annotations.js';
import type { EntitySet, Property, StructuredType } from '../model/model.js';
import { type PropertyPath, propertyPaths } from '../model/property-paths.js';
import type { PropertyUse } from '../model/query-settings.js';
import { collectionSettings, modelPermits } from '../settings/precedence.js';
import { collection, inVocabulary, record } from './annotations.js';
import { type SetWrites, writeCapabilities } from './write-capabilities.js';

type QueryOption = PropertyUse | 'count' | 'top' | 'skip' | 'search';

/** What a request to one entity set may do, once the model, the service and the handler have all spoken. */
export interface SetRestrictions {
  readonly disallowedOptions: ReadonlySet<QueryOption>;
  /** Is asked about the properties of derived and complex types too; `owner` and `via` are as for `modelPermits`. */
  permits(
    use: PropertyUse | 'navigate',
    property: Property,
    owner: StructuredType,
    via: Property | undefined,
  ): boolean;
  /** 0 means no limit. */
  readonly maxExpansionDepth?: number;
  readonly writes?: SetWrites;
  readonly tracksChanges?: boolean;
}

type RestrictionsOf = (set: EntitySet) => SetRestrictions | undefined;

const NOT_NAVIGABLE: Annotations = {
  Navigability: { kind: 'EnumMember', text: `${CAPABILITIES}.NavigationType/None` },
};

const BY_MODEL: SetRestrictions = {
  disallowedOptions: new Set(),
  permits: (...question) => modelPermits(...question) !== false,
};

/** Only what differs from that which a client assumes. */
export function capabilitiesOf(set: EntitySet, restrictionsOf?: RestrictionsOf): Annotations {
  const restrictions = restrictionsOf?.(set) ?? BY_MODEL;
  const { disallowedOptions, maxExpansionDepth = 0, writes, tracksChanges } = restrictions;
  const paths = propertyPaths(set.type);
  const structural = paths.filter(({ property }) => property.kind === 'structural');
  const navigation = paths.filter(({ property }) => property.kind === 'navigation');

  const refused = (use: PropertyUse, among: PropertyPath[]): AnnotationValue[] =>
    among
      .filter(({ property, owner, via }) => !restrictions.permits(use, property, owner, via))
      .map(pathValue);
  const supported = (option: QueryOption): false | undefined =>
    disallowedOptions.has(option) ? false : undefined;
  const restrict = (
    option: QueryOption,
    flag: string,
    details: Annotations = {},
  ): AnnotationValue | undefined => record(disallowedOptions.has(option) ? { [flag]: false } : details);

  const ofCollections: Annotations = {
    FilterRestrictions: restrict('filter', 'Filterable', {
      NonFilterableProperties: collection(refused('filter', structural)),
    }),
    SortRestrictions: restrict('orderby', 'Sortable', {
      NonSortableProperties: collection(refused('orderby', structural)),
    }),
    CountRestrictions: restrict('count', 'Countable', {
      Countable: collectionSettings(set.type, undefined).countable === false ? false : undefined,
      NonCountableProperties: uncountable(structural),
      NonCountableNavigationProperties: uncountable(navigation),
    }),
    TopSupported: supported('top'),
    SkipSupported: supported('skip'),
    SearchRestrictions: restrict('search', 'Searchable'),
  };
  const restricted = new Map<string, Annotations>([
    ...containedWrites(set, set, restrictionsOf),
    ...navigation
      .filter(({ property, owner, via }) => !restrictions.permits('navigate', property, owner, via))
      .map(({ path }) => [path, NOT_NAVIGABLE] as const),
  ]);
  return inVocabulary(CAPABILITIES, {
    ...(set.kind === 'set' && ofCollections),
    ExpandRestrictions: restrict('expand', 'Expandable', {
      NonExpandableProperties: collection(refused('expand', navigation)),
      MaxLevels: maxExpansionDepth > 0 ? maxExpansionDepth : undefined,
    }),
    SelectSupport: restrict('select', 'Supported'),
    NavigationRestrictions: record({
      RestrictedProperties: collection([...restricted].map(restrictedProperty)),
    }),
    ...(writes && writeCapabilities(writes, set.kind === 'set')),
    ChangeTracking: tracksChanges ? record({ Supported: true }) : undefined,
  });
}

/** What is contained has no element of its own, so its root speaks for it, by path. */
function containedWrites(
  root: EntitySet,
  set: EntitySet,
  restrictionsOf?: RestrictionsOf,
): [string, Annotations][] {
  return [...set.bindings].flatMap(([property, inner]) => {
    if (inner.container?.set !== set || inner.container.property !== property) return [];
    const writes = restrictionsOf?.(inner)?.writes;
    const terms = writes && writeCapabilities(writes, property.isCollection);
    const own: [string, Annotations][] =
      terms && record(terms) ? [[inner.name.slice(root.name.length + 1), terms]] : [];
    return [...own, ...containedWrites(root, inner, restrictionsOf)];
  });
}

function uncountable(paths: readonly PropertyPath[]): AnnotationValue | undefined {
  const refused = paths.filter(
    ({ property }) =>
      property.isCollection && collectionSettings(property.type, property).countable === false,
  );
  return collection(refused.map(pathValue));
}

function pathValue({ path, property }: PropertyPath): AnnotationValue {
  return { kind: property.kind === 'navigation' ? 'NavigationPropertyPath' : 'PropertyPath', text: path };
}

function restrictedProperty([text, terms]: [string, Annotations]): AnnotationValue {
  return {
    kind: 'Record',
    members: { NavigationProperty: { kind: 'NavigationPropertyPath', text }, ...terms },
  };
}
