import {
  type EntitySet,
  isScalarType,
  ODataError,
  type Place,
  type Property,
  quote,
  type ScalarProperty,
  type StreamProperty,
  type StructuredType,
} from '../../../edm/index.js';
import type { Context } from './context.js';
import type { Operand } from './scope.js';

// The binder learns what a type has from here alone, so a hidden property is unknown wherever it is named.

export function isHidden({ findings: { settings }, standsFor }: Context, property: Property): boolean {
  return !standsFor && !settings.isForApp && settings.hides?.(property) === true;
}

/** For what the library would use unasked, which even a read for the app must not. */
export function isWithheld({ findings: { settings }, isRule }: Context, property: Property): boolean {
  return !isRule && settings.hides?.(property) === true;
}

function shown<T>(
  all: ReadonlyMap<string, T>,
  context: Context,
  propertyOf: (member: T) => Property,
): ReadonlyMap<string, T> {
  if (!context.findings.settings.hides) return all;
  return new Map([...all].filter(([, member]) => !isHidden(context, propertyOf(member))));
}

export function propertiesIn(type: StructuredType, context: Context): ReadonlyMap<string, Property> {
  return shown(type.properties, context, (property) => property);
}

export function propertiesOf(operand: Operand | undefined, context: Context): ReadonlyMap<string, Property> {
  const type = operand?.expression.type;
  return !type || isScalarType(type) ? new Map() : propertiesIn(type, context);
}

/** Those of derived types too. */
export function everyProperty(type: StructuredType, context: Context): Iterable<Property> {
  if (type.derivedTypes.length === 0) return propertiesIn(type, context).values();
  return new Set([type, ...type.derivedTypes].flatMap((each) => [...propertiesIn(each, context).values()]));
}

export function streamsIn(type: StructuredType, context: Context): ReadonlyMap<string, StreamProperty> {
  return shown(type.streams, context, ({ bytes }) => bytes);
}

export function mediaOf(
  type: StructuredType,
  context: Context,
): (StructuredType & { kind: 'entity' })['media'] {
  return type.kind === 'entity' && type.media && !isHidden(context, type.media.bytes)
    ? type.media
    : undefined;
}

/** The field that holds the dynamic properties of an open type. */
export function dictionaryOf({ dynamic }: StructuredType, context: Context): ScalarProperty | undefined {
  return dynamic && !isHidden(context, dynamic) ? dynamic : undefined;
}

/** Whether an alternate key finds an entity would tell its value. */
export function requireShownKey(
  parts: readonly { readonly property: Property }[],
  hides: ((property: Property) => boolean) | undefined,
  place: Place,
): void {
  const hidden = parts.find(({ property }) => hides?.(property));
  if (hidden)
    throw ODataError.at('InvalidKey', place, `${quote(hidden.property.name)} is not part of the key`);
}

const UNGUARDED = new WeakMap<EntitySet, EntitySet>();

/** A set as a row rule sees it. Being another object, it has no door and no rule. */
export function unguarded(set: EntitySet): EntitySet {
  const twin = set.isUnguarded ? set : (UNGUARDED.get(set) ?? { ...set, isUnguarded: true });
  UNGUARDED.set(set, twin);
  return twin;
}
