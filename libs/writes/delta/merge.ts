import { isDeepStrictEqual } from 'node:util';
import { ODataError, propertyByField, type StructuredType } from '../../edm/index.js';
import { construct, type Fields, newInstance, toAppValue } from '../../formats/index.js';

type Mode = 'patch' | 'put';

/** What is known of an object among a delta's changes. */
export interface Nested {
  readonly type: StructuredType;
  /** Absent for a mere reference. */
  readonly delta: Record<Mode, (target: object) => object> | undefined;
  /** For an entity: which of those that are there it is. */
  readonly key?: Fields;
}

/** A plain object may stand for any type, as it may in a handler's result. */
function fits(target: unknown, { class: wanted }: StructuredType): target is Fields {
  if (typeof target !== 'object' || target === null) return false;
  const prototype = Object.getPrototypeOf(target) as object | null;
  return target instanceof wanted || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function checkTarget(target: unknown, type: StructuredType): void {
  if (fits(target, type)) return;
  for (let base = type.baseType; base; base = base.baseType) {
    if (fits(target, base))
      throw new ODataError(
        'TypeMismatch',
        `The body is a ${type.qualifiedName}, but what it changes is not.`,
      );
  }
  const given = typeof target === 'object' && target ? `a ${target.constructor.name}` : String(target);
  throw new TypeError(`A Delta of ${type.class.name} cannot be applied to ${given}.`);
}

export function copyChanges(
  changes: Fields,
  target: Fields,
  type: StructuredType,
  nested: ReadonlyMap<unknown, Nested>,
  mode: Mode,
): void {
  const merged = (value: unknown, present: readonly unknown[]): unknown => {
    const known = nested.get(value);
    if (!known) return value;
    const { delta, key } = known;
    const same = present.find((one) => fits(one, known.type) && hasKey(one, key, known.type)) as
      Fields | undefined;
    if (!same && key) return value;
    return delta ? delta[mode](same ?? newInstance(known.type)) : same;
  };
  for (const [field, value] of Object.entries(changes)) {
    const present = [target[field]].flat();
    const isEntities = Array.isArray(value) && propertyByField(type, field)?.kind === 'navigation';
    if (field === type.dynamic?.field)
      Reflect.set(target, field, withDynamic(mode === 'put' ? {} : target[field], value));
    else
      Reflect.set(
        target,
        field,
        isEntities ? value.map((item) => merged(item, present)) : merged(value, present),
      );
  }
}

/** Compares as the model does, since an app may keep an Int64 as a number, a bigint or text. */
function hasKey(object: Fields, key: Fields | undefined, type: StructuredType): boolean {
  return Object.entries(key ?? {}).every(([field, value]) => {
    const codec = propertyByField(type, field)?.type;
    return codec && 'fromJs' in codec && isDeepStrictEqual(codec.fromJs(object[field]), codec.fromJs(value));
  });
}

/** A dynamic property that is sent as null is removed. */
function withDynamic(present: unknown, sent: unknown): Fields {
  const all = new Map(Object.entries(present ?? {}));
  for (const [name, value] of Object.entries(sent ?? {})) {
    if (value === null) all.delete(name);
    else all.set(name, value);
  }
  return Object.fromEntries(all);
}

/** Protocol 11.4.3: a replacement leaves relations alone, and so their foreign keys. */
export function resetOthers(fields: ReadonlySet<string>, target: Fields, type: StructuredType): void {
  const properties = [...type.properties.values()];
  const foreignKeys = properties.flatMap((one) => (one.kind === 'navigation' ? one.constraints : []));
  const initial = construct(type.class);
  for (const property of properties) {
    const { field, isCollection, nullable } = property;
    if (property.kind === 'navigation' || !fields.has(field)) continue;
    if (foreignKeys.some((one) => one.property === property)) continue;
    const { defaultValue } = property;
    const empty = isCollection ? [] : nullable ? null : undefined;
    const value = initial[field] ?? (defaultValue === undefined ? empty : toAppValue(defaultValue, property));
    if (value !== undefined) Reflect.set(target, field, value);
  }
  if (type.dynamic && fields.has(type.dynamic.field)) Reflect.set(target, type.dynamic.field, {});
}
