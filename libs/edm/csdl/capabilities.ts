import type { EntitySet, Property, StructuredType } from '../model/model.js';
import { type PropertyPath, propertyPaths } from '../model/property-paths.js';
import type { PropertyUse } from '../model/query-settings.js';
import { collectionSettings, modelPermits } from '../settings/precedence.js';
import { type Annotations, type AnnotationValue, CAPABILITIES, collection, record } from './annotations.js';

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
}

const BY_MODEL: SetRestrictions = {
  disallowedOptions: new Set(),
  permits: (...question) => modelPermits(...question) !== false,
};

/** Only what is restricted: a client takes the rest as supported. */
export function capabilitiesOf(set: EntitySet, restrictions: SetRestrictions = BY_MODEL): Annotations {
  const { disallowedOptions, maxExpansionDepth = 0 } = restrictions;
  const paths = propertyPaths(set.type);
  const structural = paths.filter(({ property }) => property.kind === 'structural');
  const navigation = paths.filter(({ property }) => property.kind === 'navigation');

  const refused = (use: PropertyUse | 'navigate', among: PropertyPath[]): AnnotationValue[] =>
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

  const terms: Annotations = {
    FilterRestrictions: restrict('filter', 'Filterable', {
      NonFilterableProperties: collection(refused('filter', structural)),
    }),
    SortRestrictions: restrict('orderby', 'Sortable', {
      NonSortableProperties: collection(refused('orderby', structural)),
    }),
    ExpandRestrictions: restrict('expand', 'Expandable', {
      NonExpandableProperties: collection(refused('expand', navigation)),
      MaxLevels: maxExpansionDepth > 0 ? maxExpansionDepth : undefined,
    }),
    CountRestrictions: restrict('count', 'Countable', {
      Countable: collectionSettings(set.type, undefined).countable === false ? false : undefined,
      NonCountableProperties: uncountable(structural),
      NonCountableNavigationProperties: uncountable(navigation),
    }),
    NavigationRestrictions: record({
      RestrictedProperties: collection(refused('navigate', navigation).map(notNavigable)),
    }),
    TopSupported: supported('top'),
    SkipSupported: supported('skip'),
    SearchRestrictions: restrict('search', 'Searchable'),
    SelectSupport: restrict('select', 'Supported'),
  };
  return Object.fromEntries(Object.entries(terms).map(([term, value]) => [`${CAPABILITIES}.${term}`, value]));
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

function notNavigable(path: AnnotationValue): AnnotationValue {
  const none = { kind: 'EnumMember', text: `${CAPABILITIES}.NavigationType/None` } as const;
  return { kind: 'Record', members: { NavigationProperty: path, Navigability: none } };
}
