import {
  isScalarType,
  ODataError,
  type Class,
  type EdmType,
  type EntitySet,
  type Property,
  type StructuredType,
  type Value,
} from '../../edm/index.js';
import type { RowRules } from '../binder/row-rule.js';
import type { RowBudget } from '../plan/row-budget.js';
import type { Range } from '../tree/expression.js';

export interface MemorySources {
  readonly result: readonly unknown[];
  /** For `$root`. Navigation uses the objects that the parent holds. */
  of(set: EntitySet): readonly unknown[];
  readonly ruleOf?: RowRules;
  /** Whether one of the handler's objects is already known to pass its rule, for which it may lack the fields. */
  readonly isVouchedFor?: (item: object) => boolean;
  readonly rows?: RowBudget;
}

type Read = (stored: unknown) => Value | object;

/** What does not fit the model is the app's fault, so it is no `ODataError`, and the caller gets a 500. */
function reader(type: EdmType, where: string): Read {
  const fail = (stored: unknown): never => {
    const what = typeof stored === 'object' ? 'an object' : `a ${typeof stored}`;
    throw new TypeError(`${where} holds ${what} that is no ${type.qualifiedName}.`);
  };
  if (isScalarType(type)) {
    return (stored) =>
      stored === null || stored === undefined ? null : (type.fromJs(stored) ?? fail(stored));
  }
  return (stored) => (typeof stored === 'object' || stored === undefined ? (stored ?? null) : fail(stored));
}

const nameOf = (property: Property): string => `${property.declaringType.class.name}.${property.field}`;

export function readItem({ origin, variable }: Range): Read {
  // The items of a sequence are values already.
  if (origin.kind === 'sequence') return (item) => item as Value | object;
  return reader(variable.type, origin.kind === 'property' ? nameOf(origin.property) : "The handler's result");
}

export function readProperty(property: Property): (owner: object) => Value | object {
  const read = reader(property.type, nameOf(property));
  const { kind, field, storedAs } = property;
  if (kind === 'structural' && !storedAs) return (owner) => read((owner as Record<string, unknown>)[field]);
  return (owner) => read(storedIn(owner, property));
}

/** For a row rule, where a column that was not loaded must not pass for null. */
export function requireLoaded(owner: object, property: Property): void {
  if (property.kind !== 'structural' || !property.isColumn || fieldIn(owner, property) !== undefined) return;
  throw new ODataError(
    'NotImplemented',
    `A policy reads a column of ${property.declaringType.name} that the handler's objects have not loaded. It must load that, or return a query.`,
  );
}

export function itemsIn(owner: object | null, property: Property): Iterable<unknown> {
  const stored = owner && storedIn(owner, property);
  if (stored === null || stored === undefined) return [];
  if (!property.isCollection) return [stored];
  if (typeof stored === 'object' && Symbol.iterator in stored) return stored as Iterable<unknown>;
  throw new TypeError(`${nameOf(property)} holds something that is not a collection.`);
}

/** In place of a class that stands in front of an ORM's, a handler may give what the ORM has loaded. */
export function fieldIn(owner: object, { field, storedAs, declaringType }: Property): unknown {
  if (!storedAs || owner instanceof declaringType.class) return (owner as Record<string, unknown>)[field];
  const { storedClass } = declaringType;
  const isStored = (storedClass !== undefined && owner instanceof storedClass) || !(field in owner);
  return (isStored ? storedAs : [field]).reduce<unknown>(
    (value, name) => (value as Record<string, unknown> | null | undefined)?.[name],
    owner,
  );
}

function storedIn(owner: object, property: Property): unknown {
  const stored = fieldIn(owner, property);
  if (property.kind === 'structural') return stored;
  const isLazy =
    typeof stored === 'object' && stored !== null && 'then' in stored && typeof stored.then === 'function';
  if (isLazy || (stored === undefined && property.isRelation)) {
    throw new ODataError(
      'NotImplemented',
      `'${property.name}' is not available here: the handler returned objects that have not loaded it, not a query.`,
    );
  }
  return stored;
}

/** A key for a `Set` or `Map` under which equal scalars of one type meet. */
export function identityOf(value: Value): unknown {
  return typeof value === 'object' && value !== null ? value.toString() : value;
}

/** The member by which a complex value that is kept as JSON names its class, if that is a derived one. */
export const TYPE_MEMBER = '@type';

/** An object is of the nearest class in its prototype chain that the model knows. */
export function actualType(declared: StructuredType): (item: object) => StructuredType {
  const derived: readonly StructuredType[] = declared.derivedTypes;
  const stored = derived.filter(
    ({ storedClass, baseType }) => storedClass && storedClass !== baseType?.storedClass,
  );
  const byClass = new Map<Class | undefined, StructuredType>([
    ...stored.map((type) => [type.storedClass, type] as const),
    ...derived.map((type) => [type.class, type] as const),
  ]);
  return (item) => {
    const mark: unknown = declared.kind === 'complex' ? Reflect.get(item, TYPE_MEMBER) : undefined;
    const marked = derived.find((type) => (type.storedClass ?? type.class).name === mark);
    if (marked) return marked;
    let prototype = Object.getPrototypeOf(item) as object | null;
    for (; prototype; prototype = Object.getPrototypeOf(prototype) as object | null) {
      const type = byClass.get(prototype.constructor as Class);
      if (type) return type;
    }
    return declared;
  };
}
