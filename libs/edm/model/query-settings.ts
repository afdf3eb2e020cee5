export type PropertyUse = 'filter' | 'orderby' | 'select' | 'expand';

export interface Permission {
  readonly mode: 'allowed' | 'disabled' | 'automatic';
  readonly maxDepth?: number;
}

export interface Permissions {
  readonly byField: ReadonlyMap<string, Permission>;
  /** For the fields that have no entry of their own. */
  readonly others: Permission | undefined;
}

/** The model-bound settings of a type, or of what is reached through a property. */
export interface QuerySettings extends Readonly<Partial<Record<PropertyUse, Permissions>>> {
  readonly maxTop?: number;
  readonly pageSize?: number;
  readonly countable?: boolean;
}

/** What a property says about its own use, wherever it is reached. */
export interface PropertyRules {
  readonly bans: ReadonlySet<PropertyUse | 'navigate' | 'count'>;
  readonly autoExpand: boolean;
}
