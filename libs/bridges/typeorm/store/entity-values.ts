import type { EntityMetadata, ObjectLiteral } from 'typeorm';
import {
  ODataError,
  type Scalar,
  type ScalarProperty,
  type StructuralProperty,
  type StructuredType,
  type Value,
} from '../../../edm/index.js';
import { appValue, isStructuredPayload, type PayloadValue } from '../../../formats/index.js';
import { documentValue, storedClassOf, storedPathOf, TYPE_MEMBER } from '../../../sql/index.js';
import type { PropertyPath } from '../../../writes/index.js';
import { shapeFor } from '../model/shapes.js';
import { type StoredField, storedFieldOf } from '../model/stored-field.js';
import { dataSourceOf } from '../recognition.js';
import { type Fields, isObject, setAt, valueAt } from './objects.js';

const DOCUMENT_COLUMNS: readonly unknown[] = ['json', 'jsonb', 'simple-json', 'simple-array'];

/** The values of one of TypeORM's objects, by the model's properties. */
export class EntityValues {
  constructor(
    readonly metadata: EntityMetadata,
    readonly object: ObjectLiteral,
  ) {}

  valueOf(path: PropertyPath, property: ScalarProperty): Value {
    const value = valueAt(this.object, storedPathOf([...path, property]));
    return value === undefined || value === null ? null : (property.type.fromJs(value) ?? null);
  }

  set(path: PropertyPath, value: PayloadValue): void {
    const field = this.fieldOf(path);
    if (field.kind === 'embedded' && value === null) this.clear(path);
    else this.put(path, this.formOf(path, value));
  }

  append(path: PropertyPath, item: PayloadValue): void {
    const items = valueAt(this.object, storedPathOf(path));
    this.put(path, [...(Array.isArray(items) ? (items as unknown[]) : []), this.formOf(path, item)]);
  }

  setBytes(path: PropertyPath, bytes: Uint8Array | null): void {
    if (bytes && isDocument(this.fieldOf(path))) this.set(path, Buffer.from(bytes).toString('hex'));
    else this.put(path, bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  }

  setDynamic(path: PropertyPath, values: ReadonlyMap<string, unknown>, replaces: boolean): void {
    const known = replaces ? undefined : valueAt(this.object, storedPathOf(path));
    this.put(path, withoutNulls(new Map([...Object.entries(isObject(known) ? known : {}), ...values])));
  }

  open(path: PropertyPath, type: StructuredType): boolean {
    const field = this.fieldOf(path);
    const known = valueAt(this.object, storedPathOf(path));
    if (field.kind === 'embedded') {
      if (!isObject(known)) this.put(path, field.embedded.create());
      return field.embedded.columnsFromTree.every(
        (column) => (column.getEntityValue(this.object) ?? null) === null,
      );
    }
    // A payload that names no derived type leaves the value's own type as it is.
    const marked = markOf(propertyOf(path), type);
    const isKept = isObject(known) && (marked[TYPE_MEMBER] ?? known[TYPE_MEMBER]) === known[TYPE_MEMBER];
    if (!isKept) this.put(path, { ...(isObject(known) && inherited(known, propertyOf(path))), ...marked });
    return !isObject(known);
  }

  /** An embedded value is null when its columns are. Those that this version cannot see are left. */
  private clear(path: PropertyPath): void {
    const { type } = propertyOf(path);
    if (type.kind !== 'complex') return;
    this.open(path, type);
    for (const property of [...type.properties.values(), ...(type.dynamic ? [type.dynamic] : [])])
      if (property.kind === 'structural' && !property.computed) this.set([...path, property], null);
  }

  private put(path: PropertyPath, value: unknown): void {
    if (Array.isArray(value)) checkList(this.fieldOf(path), value, propertyOf(path));
    if (typeof value === 'number' && !Number.isFinite(value)) this.checkNotFinite(path);
    setAt(this.object, storedPathOf(path), value);
  }

  /** MariaDB has no such numbers, and TypeORM would write them into SQLite's statements as names. */
  private checkNotFinite(path: PropertyPath): void {
    const field = this.fieldOf(path);
    if (field.kind !== 'column' || field.column.transformer) return;
    if (dataSourceOf(this.metadata).options.type === 'postgres') return;
    throw new ODataError(
      'ConstraintViolated',
      `'${propertyOf(path).name}' cannot hold INF or NaN in this database. Send a finite number.`,
    );
  }

  private formOf(path: PropertyPath, value: PayloadValue): unknown {
    const property = propertyOf(path);
    const field = this.fieldOf(path);
    if (isDocument(field) || property.type.kind === 'complex') return documentOf(value, property);
    const { type } = property;
    const one = (scalar: PayloadValue): unknown =>
      scalar === null ? null : appValue(scalar as Scalar, type, property);
    if (Array.isArray(value)) return value.map(one);
    return field.kind === 'column' && type.family === 'json'
      ? shapeFor(field.column, one(value))
      : one(value);
  }

  private fieldOf(path: PropertyPath): StoredField | { readonly kind: 'field' } {
    // A field that is no column is still the entity's, for its listeners to use.
    return storedFieldOf(this.metadata, path) ?? { kind: 'field' };
  }
}

function propertyOf(path: PropertyPath): StructuralProperty {
  return path.at(-1) as StructuralProperty;
}

function isDocument(field: StoredField | { readonly kind: 'field' }): boolean {
  return field.kind === 'column' && (field.within.length > 0 || DOCUMENT_COLUMNS.includes(field.column.type));
}

/** TypeORM joins the items of a `simple-array` with commas, and would read some lists back as others. */
function checkList(
  field: StoredField | { readonly kind: 'field' },
  items: readonly unknown[],
  { name }: StructuralProperty,
): void {
  if (field.kind !== 'column' || field.column.type !== 'simple-array' || field.column.transformer) return;
  const isLost = items.length === 1 && items[0] === '';
  if (!isLost && items.every((item) => item !== null && !(typeof item === 'string' && item.includes(','))))
    return;
  throw new ODataError(
    'ConstraintViolated',
    `'${name}' cannot hold null, a text with a comma, or only an empty text.`,
  );
}

/** A value in the form that it has inside a column of JSON. */
function documentOf(value: PayloadValue, property: StructuralProperty): unknown {
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item: PayloadValue) => documentOf(item, property));
  if (!isStructuredPayload(value)) return documentValue(value as Scalar, (property as ScalarProperty).type);
  const document = markOf(property, value.type);
  for (const [member, inner] of value.values)
    setAt(document, storedPathOf([member]), documentOf(inner, member));
  if (value.type.dynamic) setAt(document, storedPathOf([value.type.dynamic]), withoutNulls(value.dynamic));
  return document;
}

function markOf(property: StructuralProperty, type: StructuredType): Fields {
  return type === property.type ? {} : { [TYPE_MEMBER]: storedClassOf(type).name };
}

/** What stays when a complex value changes its type. */
function inherited(known: Fields, { type }: StructuralProperty): Fields {
  if (type.kind !== 'complex') return known;
  const old = type.derivedTypes.find((derived) => storedClassOf(derived).name === known[TYPE_MEMBER]);
  const own = [...(old?.properties.values() ?? [])].filter(({ name }) => !type.properties.has(name));
  const dropped = own.map((property) => storedPathOf([property])[0]);
  return Object.fromEntries(Object.entries(known).filter(([field]) => !dropped.includes(field)));
}

function withoutNulls(values: ReadonlyMap<string, unknown>): Fields {
  return Object.fromEntries([...values].filter(([, value]) => value !== null));
}
