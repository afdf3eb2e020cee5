export type Fields = Record<string, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

export function copyOf<T extends object>(object: T): T {
  return Object.create(
    Object.getPrototypeOf(object) as object | null,
    Object.getOwnPropertyDescriptors(object),
  ) as T;
}

export function valueAt(object: unknown, fields: readonly string[]): unknown {
  return fields.reduce((owner, field) => (isObject(owner) ? owner[field] : undefined), object);
}

/** Copies the objects on the way, so that a shallow copy of the outermost one goes on showing how things were. */
export function setAt(object: Fields, [field = '', ...rest]: readonly string[], value: unknown): void {
  if (rest.length === 0) {
    object[field] = value;
    return;
  }
  const known = object[field];
  const inner = isObject(known) ? copyOf(known) : {};
  setAt(inner, rest, value);
  object[field] = inner;
}

/** TypeORM refuses a condition that holds `undefined`. */
export function defined(object: Fields): Fields {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}
