import {
  type EdmType,
  isScalarType,
  type NavigationProperty,
  type Property,
  type StructuredType,
} from '../model/model.js';
import type { Permission, Permissions, PropertyUse } from '../model/query-settings.js';

// Here `owner` is the type on which a property is reached, and `via` the property that led to `owner`.
// The first rule that speaks wins: a ban, the settings on `via`, the settings on `owner`.

/** `undefined` when the model is silent, so that the service's switch decides. */
export function modelPermits(
  use: PropertyUse | 'navigate',
  property: Property,
  owner: StructuredType,
  via: Property | undefined,
): boolean | undefined {
  if (property.rules?.bans.has(use)) return false;
  const permission = use === 'navigate' ? undefined : permissionFor(use, property, owner, via);
  return permission && permission.mode !== 'disabled';
}

/** For a collection of `type`, which is the value of `via` if that is given. */
export function collectionSettings(
  type: EdmType,
  via: Property | undefined,
): { maxTop?: number; pageSize?: number; countable?: boolean } {
  const ofType = isScalarType(type) ? undefined : type.settings;
  return {
    maxTop: via?.settings?.maxTop ?? ofType?.maxTop,
    pageSize: via?.settings?.pageSize ?? ofType?.pageSize,
    countable: via?.rules?.bans.has('count') ? false : (via?.settings?.countable ?? ofType?.countable),
  };
}

/** How many levels an expansion of `property` may have, its own included. */
export function maxExpandDepth(
  property: NavigationProperty,
  owner: StructuredType,
  via: Property | undefined,
): number | undefined {
  return permissionFor('expand', property, owner, via)?.maxDepth;
}

/** What is selected or expanded without being asked for. Expansions may form a cycle: the caller ends it. */
export function automaticProperties(
  use: 'select' | 'expand',
  owner: StructuredType,
  via: Property | undefined,
): readonly Property[] {
  const automatic: Property[] = [];
  for (const property of owner.properties.values()) {
    if ((property.kind === 'navigation') !== (use === 'expand')) continue;
    const wanted =
      permissionFor(use, property, owner, via)?.mode === 'automatic' || property.rules?.autoExpand;
    if (wanted && modelPermits(use, property, owner, via) !== false) automatic.push(property);
  }
  return automatic;
}

function permissionFor(
  use: PropertyUse,
  property: Property,
  owner: StructuredType,
  via: Property | undefined,
): Permission | undefined {
  // A complex property on the way to a navigation property is not itself expanded.
  if (use === 'expand' && property.kind !== 'navigation') return undefined;
  return entryFor(property, via?.settings?.[use]) ?? entryFor(property, owner.settings?.[use]);
}

function entryFor({ field }: Property, permissions: Permissions | undefined): Permission | undefined {
  return permissions?.byField.get(field) ?? permissions?.others;
}
