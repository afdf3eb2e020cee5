import type { TypeReference } from '../description/class-description.js';
import type { Class } from '../model/model.js';
import { Edm } from '../primitives/primitive-types.js';
import type { PrimitiveType } from '../primitives/scalar-type.js';
import type { KnownField } from './known-class.js';

// By name, since a test runner may give the app other built-in classes than it gives a library.
const BUILT_IN = new Map<string, PrimitiveType | undefined>([
  ['String', Edm.String],
  ['Number', Edm.Double],
  ['Boolean', Edm.Boolean],
  ['BigInt', Edm.Int64],
  ['Date', Edm.DateTimeOffset],
  ['Buffer', Edm.Binary],
  ['Uint8Array', Edm.Binary],
  ['Object', undefined],
  ['Array', undefined],
  ['Promise', undefined],
  ['Function', undefined],
]);

export interface TypedField extends KnownField {
  readonly type: TypeReference;
  readonly isCollection: boolean;
}

/** The type of a field or of its items, if anything tells it. */
export function statedType(field: KnownField, isKey: boolean): TypeReference | undefined {
  if (field.untyped) return field.declared?.type;
  const hinted = fromJsType(field.jsType, isKey);
  // A class that is named outright, as in @Type(() => Summary), may show less than the reflected one.
  return (
    field.type ?? (hinted?.kind === 'class' ? hinted : (fromJsType(field.reflectedType, isKey) ?? hinted))
  );
}

export function holdsCollection(field: KnownField): boolean {
  return field.isCollection ?? isArray(field);
}

export function withType(field: KnownField, isKey: boolean): TypedField {
  const type = statedType(field, isKey);
  const isCollection = holdsCollection(field);
  if (!type) throw new Error(untypedMessage(field, isKey));
  if (isArray(field) && !isCollection) {
    throw new Error(
      `${field.place} is an array, but its type is given as a single value. Put the type in brackets, as in ['Edm.String'] or () => [Target].`,
    );
  }
  return { ...field, type, isCollection };
}

function isArray({ reflectedType }: KnownField): boolean {
  return typeof reflectedType === 'function' && reflectedType.name === 'Array';
}

function fromJsType(jsType: unknown, isKey: boolean): TypeReference | undefined {
  if (typeof jsType !== 'function') return undefined;
  if (isKey && jsType.name === 'Number') return Edm.Int32;
  return BUILT_IN.has(jsType.name) ? BUILT_IN.get(jsType.name) : { kind: 'class', class: jsType as Class };
}

function untypedMessage(field: KnownField, isKey: boolean): string {
  const example = holdsCollection(field)
    ? "@Property({ type: ['Edm.String'] }), @Property({ type: () => [Target] }) or @Navigation(() => [Target])"
    : isKey
      ? "@Key({ type: 'Edm.Int32' })"
      : "@Property({ type: 'Edm.String' }), @Property({ type: () => Target }) or @Navigation(() => Target)";
  const cause = field.untyped ?? 'has a type that reflection cannot tell';
  return `${field.place} ${cause}. Give its type, as in ${example}, or leave it out with ignore('${field.field}') in the builder.`;
}
