import {
  collectionSettings,
  isScalarType,
  navigationPaths,
  Property,
  type EdmType,
} from '../../edm/index.js';
import { encodePart } from '../../formats/index.js';
import type { QuerySettings } from '../../query/index.js';
import { Probe } from './probe.js';

/** The options that documents list, each with the least that can be asked with it. */
const PROBES = {
  $filter: 'true',
  $search: 'a',
  $apply: 'identity',
  $compute: '1 as __probe',
  $orderby: 'true',
  $top: '0',
  $skip: '0',
  $count: 'true',
  $select: '*',
  $expand: '*',
} as const;

/** A query option that documents list as a parameter. */
export type ListedOption = keyof typeof PROBES;

export const LISTED_OPTIONS = Object.keys(PROBES) as ListedOption[];

const PURPOSES = { $filter: 'filter', $orderby: 'orderby', $select: 'select', $expand: 'expand' } as const;

export type NamingOption = keyof typeof PURPOSES;

export const NAMING_OPTIONS = Object.keys(PURPOSES) as NamingOption[];

/** The limits that hold for an operation's query options. */
export type QueryLimits = Pick<
  QuerySettings,
  | 'maxTop'
  | 'maxSkip'
  | 'maxExpansionDepth'
  | 'maxNodeCount'
  | 'maxOrderByNodeCount'
  | 'maxAnyAllExpressionDepth'
  | 'maxFunctionCallDepth'
  | 'allowedLogicalOperators'
  | 'allowedArithmeticOperators'
  | 'allowedFunctions'
>;

/** What validation lets a caller ask of one route. */
export interface QueryAbilities {
  readonly options: readonly ListedOption[];
  /** Of the result's own properties, those that each option may name, and those that it could but may not. */
  readonly properties: Readonly<Partial<Record<NamingOption, Record<'allowed' | 'barred', Property[]>>>>;
  readonly limits: QueryLimits;
}

const NO_ABILITIES: QueryAbilities = { options: [], properties: {}, limits: {} };

export function abilitiesOf(probe: Probe | undefined): QueryAbilities {
  if (!probe) return NO_ABILITIES;
  const { type } = probe.target;
  const accepted = LISTED_OPTIONS.filter((name) => probe.accepts(`${name}=${encodePart(PROBES[name])}`));
  const properties: Partial<Record<NamingOption, Record<'allowed' | 'barred', Property[]>>> = {};
  for (const name of NAMING_OPTIONS) {
    if (isScalarType(type) || !accepted.includes(name)) continue;
    const all = [...type.properties.values()].filter((property) => canName(name, property));
    const allowed = all.filter((one) => probe.permits(purposeIn(name, one), one));
    properties[name] = { allowed, barred: all.filter((one) => !allowed.includes(one)) };
  }
  // An option that can name nothing is of no use, though a constant would pass.
  const options = accepted.filter((name) => properties[name as NamingOption]?.allowed.length !== 0);
  return options.length > 0 ? { options, properties, limits: limitsOf(probe) } : NO_ABILITIES;
}

function canName(option: NamingOption, { kind, type, isCollection }: Property): boolean {
  if (option === '$expand') return kind === 'navigation' || leadsOn(type);
  if (option === '$select') return kind === 'structural';
  return option === '$filter' || (!isCollection && !(isScalarType(type) && type.family === 'json'));
}

function leadsOn(type: EdmType): boolean {
  return type.kind === 'complex' && navigationPaths(type).length > 0;
}

function purposeIn(option: NamingOption, { kind }: Property): (typeof PURPOSES)[NamingOption] {
  return option === '$expand' && kind === 'structural' ? 'select' : PURPOSES[option];
}

function limitsOf({ view, handler, target }: Probe): QueryLimits {
  const { settings } = handler.gate;
  // The binder holds even a handler that validates by itself to these two.
  const { maxNodeCount, maxExpansionDepth } = settings;
  const own: QuerySettings = handler.enablesQuery ? settings : {};
  const ofModel = collectionSettings(target.type, target.via).maxTop ?? view.service.maxTop;
  return {
    maxTop: least(own.maxTop, ofModel),
    maxSkip: own.maxSkip,
    maxExpansionDepth: maxExpansionDepth || undefined,
    maxNodeCount,
    maxOrderByNodeCount: own.maxOrderByNodeCount,
    maxAnyAllExpressionDepth: own.maxAnyAllExpressionDepth,
    maxFunctionCallDepth: own.maxFunctionCallDepth,
    allowedLogicalOperators: own.allowedLogicalOperators,
    allowedArithmeticOperators: own.allowedArithmeticOperators,
    allowedFunctions: own.allowedFunctions,
  };
}

/** The stricter of two limits, of which either may be none. */
export function least(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? (a ?? b) : Math.min(a, b);
}
