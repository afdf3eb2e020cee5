import { collectionSettings, didYouMean, isScalarType, type PropertyUse } from '../../edm/index.js';
import {
  abilitiesOf,
  least,
  LISTED_OPTIONS,
  type ListedOption,
  NAMING_OPTIONS,
  type NamingOption,
  Probe,
  type QueryLimits,
} from '../../odata/index.js';
import { functionsIn, PROPERTY_LISTS, type QuerySettings } from '../../query/index.js';

/** The query options that an operation lists. */
export interface DocumentedQuery {
  readonly options: readonly ListedOption[];
  readonly limits: QueryLimits;
  /** Public names, only for an option that may not name all. */
  readonly allowed: Readonly<Partial<Record<string, readonly string[]>>>;
}

const OF_SINGLE: readonly ListedOption[] = ['$compute', '$select', '$expand'];

const listOf = (settings: QuerySettings, option: NamingOption): readonly string[] =>
  settings[PROPERTY_LISTS[option.slice(1) as PropertyUse]] ?? [];

/** For a handler that reads the options by itself, with no model: only its convention knows them. */
export function queryByConvention(convention: QuerySettings, isCollection: boolean): DocumentedQuery {
  const lists = NAMING_OPTIONS.map((option) => [option, listOf(convention, option)] as const);
  return {
    options: (isCollection ? LISTED_OPTIONS : OF_SINGLE).filter((one) =>
      convention.allowedQueryOptions?.includes(one),
    ),
    limits: convention,
    allowed: Object.fromEntries(lists.filter(([, list]) => list.length > 0)),
  };
}

/** Whatever a convention says, nothing is listed that validation would refuse. */
export function documentedQuery(probe: Probe, given: QuerySettings | undefined): DocumentedQuery {
  const { enablesQuery, takesOptions } = probe.handler;
  const { options, properties, limits } = abilitiesOf(probe);
  const convention = (takesOptions ? given : undefined) ?? {};
  const offered = enablesQuery
    ? (convention.allowedQueryOptions ?? options)
    : [...(convention.allowedQueryOptions ?? []), ...switchedOn(probe)];

  const allowed = new Map<string, string[]>();
  for (const option of NAMING_OPTIONS) {
    const { allowed: permitted = [], barred = [] } = properties[option] ?? {};
    const list = listOf(convention, option);
    const kept = permitted.filter(({ field }) => list.length === 0 || list.includes(field));
    if (kept.length < permitted.length + barred.length)
      allowed.set(
        option,
        kept.map(({ name }) => name),
      );
  }
  return {
    options: options.filter((option) => offered.includes(option) && allowed.get(option)?.length !== 0),
    limits: narrowed(limits, convention),
    allowed: Object.fromEntries(allowed),
  };
}

/** What the service and the model allow in so many words. */
function switchedOn({ view: { service }, target: { type, via } }: Probe): ListedOption[] {
  const { maxTop = service.maxTop, pageSize, countable = service.count } = collectionSettings(type, via);
  const named = NAMING_OPTIONS.filter((option) => {
    const use = option.slice(1) as PropertyUse;
    const bound = isScalarType(type) ? undefined : type.settings?.[use];
    return service[use] === true || bound?.others !== undefined || Boolean(bound?.byField.size);
  });
  const isPaged = (maxTop ?? pageSize) !== undefined;
  return [
    ...named,
    ...(isPaged ? (['$top', '$skip'] as const) : []),
    ...(countable ? (['$count'] as const) : []),
  ];
}

function narrowed(limits: QueryLimits, convention: QuerySettings): QueryLimits {
  const entries = Object.entries(limits).map(([name, own]) => {
    const other = convention[name as keyof QueryLimits];
    if (name === 'maxExpansionDepth' && other === 0) return [name, own];
    if (typeof own === 'object' && typeof other === 'object')
      return [name, functionsIn(own).filter((one) => functionsIn(other).includes(one))];
    return [
      name,
      typeof own === 'number' && typeof other === 'number'
        ? least(own, other)
        : ((own as typeof other) ?? other),
    ];
  });
  return Object.fromEntries(entries) as QueryLimits;
}

/** A convention that could not have its effect is a mistake. */
export function checkConvention(convention: QuerySettings, probe: Probe, place: string): void {
  const { type } = probe.target;
  const fields = isScalarType(type)
    ? undefined
    : new Set([type, ...type.derivedTypes].flatMap((one) => [...one.fields]));
  const stray = NAMING_OPTIONS.flatMap((option) => listOf(convention, option)).find(
    (field) => fields?.has(field) === false,
  );
  if (stray !== undefined) {
    const advice = didYouMean(stray, fields ?? []) ?? 'Conventions name class fields.';
    throw new Error(
      `The query option convention for ${place} names '${stray}', which its result lacks. ${advice}`,
    );
  }
}
