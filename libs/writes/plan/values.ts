import {
  isRequired,
  ODataError,
  type Stream,
  type StructuralProperty,
  type StructuredType,
} from '../../edm/index.js';
import {
  isStructuredPayload,
  type PayloadValue,
  type RelationPayload,
  type StructuredPayload,
} from '../../formats/index.js';
import type { PropertyPath, StoredEntity } from '../store.js';

/** What becomes of the properties that a payload leaves out: `create` and `replace` give them their defaults. `link` is for bare references. */
export type Mode = 'create' | 'replace' | 'merge' | 'link';

export function emptyPayload(type: StructuredType): StructuredPayload {
  return { type, values: new Map(), dynamic: new Map(), relations: new Map() };
}

export function isKey(type: StructuredType, property: StructuralProperty): boolean {
  return type.kind === 'entity' && type.key.some((part) => part === property);
}

export function isUpdatable(type: StructuredType, property: StructuralProperty): boolean {
  return !property.computed && !property.immutable && !isKey(type, property);
}

/** What this version cannot see is left alone, and so is what a policy keeps from the caller. */
export function assign(
  entity: StoredEntity,
  path: PropertyPath,
  payload: StructuredPayload,
  mode: Mode,
): void {
  const { type, values, dynamic, spared } = payload;
  const isSpared = (property: StructuralProperty): boolean =>
    mode !== 'create' && spared?.has(property) === true;
  for (const property of structuralOf(type)) {
    if (mode === 'create' ? property.computed : !isUpdatable(type, property) || isSpared(property)) continue;
    const value = values.has(property) ? values.get(property) : omitted(type, property, mode);
    if (value !== undefined) assignValue(entity, [...path, property], value, mode);
  }
  for (const stream of type.streams.values()) assignStream(entity, path, stream, values);
  if (type.dynamic && !isSpared(type.dynamic) && (dynamic.size > 0 || mode !== 'merge'))
    entity.setDynamic([...path, type.dynamic], dynamic, mode !== 'merge');
}

/** A stream that was sent inline (JSON Format 9). One that is left out stays, in a PUT too. */
function assignStream(
  entity: StoredEntity,
  path: PropertyPath,
  { bytes, contentType }: Stream,
  values: StructuredPayload['values'],
): void {
  const hex = values.get(bytes) as string | null | undefined;
  if (hex === undefined) return;
  entity.setBytes([...path, bytes], hex === null ? null : Buffer.from(hex, 'hex'));
  const mediaType = contentType && values.get(contentType);
  if (contentType && mediaType !== undefined && (mediaType !== null || contentType.nullable))
    entity.set([...path, contentType], mediaType);
}

export function assignValue(entity: StoredEntity, path: PropertyPath, value: PayloadValue, mode: Mode): void {
  if (!isStructuredPayload(value)) {
    entity.set(path, withDefaults(value));
    return;
  }
  const isNew = openComplex(entity, path, value.type, [...value.values.keys()]);
  assign(entity, path, value, isNew ? 'create' : mode);
}

/** The items of a collection have no identity, so each is new. */
export function withDefaults(value: PayloadValue): PayloadValue {
  if (Array.isArray(value)) return value.map(withDefaults);
  if (!isStructuredPayload(value)) return value;
  const values = new Map(value.values);
  for (const property of structuralOf(value.type)) {
    const given = value.values.has(property) ? value.values.get(property) : defaultOf(property);
    if (given !== undefined) values.set(property, withDefaults(given));
  }
  return { ...value, values };
}

/** The navigation properties that a payload has something for, those inside its complex values too. */
export function relationsIn(value: PayloadValue, path: PropertyPath = []): [PropertyPath, RelationPayload][] {
  if (Array.isArray(value) && value.some((item: PayloadValue) => relationsIn(item).length > 0))
    throw new ODataError(
      'NotImplemented',
      'The items of a collection property cannot be related to entities.',
    );
  if (!isStructuredPayload(value)) return [];
  return [
    ...[...value.relations].map(([property, sent]): [PropertyPath, RelationPayload] => [
      [...path, property],
      sent,
    ]),
    ...[...value.values].flatMap(([property, inner]) => relationsIn(inner, [...path, property])),
  ];
}

function omitted(type: StructuredType, property: StructuralProperty, mode: Mode): PayloadValue | undefined {
  if (mode === 'merge') return undefined;
  // A PUT leaves relations as they are (Protocol 11.4.3), and so their foreign keys.
  if (mode === 'replace' && isForeignKey(type, property)) return undefined;
  const value = defaultOf(property);
  // The class or the table may have a default that the model does not know.
  return mode === 'create' && value === null ? undefined : value;
}

function defaultOf(property: StructuralProperty): PayloadValue | undefined {
  const { type, isCollection, defaultValue, computedDefault, nullable } = property;
  if (isCollection) return [];
  if (defaultValue !== undefined || computedDefault) return defaultValue;
  if (nullable) return null;
  return type.kind === 'complex' && !structuralOf(type).some(isRequired) ? emptyPayload(type) : undefined;
}

/** Whether the complex value is new. A change may leave out what is required only where there is a value to keep. */
export function openComplex(
  entity: StoredEntity,
  path: PropertyPath,
  type: StructuredType,
  given: PropertyPath,
): boolean {
  if (!entity.open(path, type)) return false;
  const missing = structuralOf(type).find(
    (property) => isRequired(property) && !given.includes(property) && defaultOf(property) === undefined,
  );
  if (!missing) return true;
  const name = path.map((property) => property.name).join('/');
  throw new ODataError(
    'ConstraintViolated',
    `${name} has no value yet, so ${name}/${missing.name} is required.`,
  );
}

function isForeignKey(type: StructuredType, property: StructuralProperty): boolean {
  return [...type.properties.values()].some(
    (other) => other.kind === 'navigation' && other.constraints.some((each) => each.property === property),
  );
}

function structuralOf(type: StructuredType): StructuralProperty[] {
  return [...type.properties.values()].filter((property) => property.kind === 'structural');
}
