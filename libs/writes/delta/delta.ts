import type { Class, EntityType, Property, StructuredType } from '../../edm/index.js';
import {
  type Fields,
  fieldsOf,
  instanceWith,
  isStructuredPayload,
  keyFieldsOf,
  type StructuredPayload,
  toAppValue,
} from '../../formats/index.js';
import { DeltaSet } from './delta-set.js';
import { checkTarget, copyChanges, type Nested, resetOthers } from './merge.js';

type Field<T> = keyof T & string;

/** What a PATCH sent, by class field. A property that was left out differs from one that was sent as null. */
export class Delta<T extends object = object> {
  /** The class that the body names, which may be derived from `T`. */
  readonly type: Class<T>;
  /** What the URL or the body gave of the key. */
  readonly key: Partial<T>;
  /** The body's `@odata.etag`. */
  readonly etag: string | undefined;
  /** Only these are ever copied or reset. At first, all that this caller may change in this API version. */
  readonly updatableProperties: Set<Field<T>>;
  readonly #payload: StructuredPayload;
  readonly #changes: Fields;
  readonly #sent: ReadonlySet<string>;
  /** What was sent but is not updatable. */
  readonly #withheld: Fields = {};
  readonly #nested = new Map<unknown, Nested>();

  /** @internal A handler gets one from `@Body()`. */
  constructor(payload: StructuredPayload) {
    const { type, isNew } = payload;
    this.#payload = payload;
    this.type = type.class as Class<T>;
    this.etag = payload.etag;
    this.updatableProperties = new Set(updatableFields(payload) as Field<T>[]);
    this.#changes = fieldsOf(payload);
    this.key = keyIn(payload) as Partial<T>;
    for (const { field } of isNew ? [] : keyOf(type)) Reflect.deleteProperty(this.#changes, field);
    this.#sent = new Set(Object.keys(this.#changes));
    this.#noteNested();
  }

  /** A plain object with what was sent. A complex value in it is partial too. */
  get changes(): Partial<T> {
    const updatable: ReadonlySet<string> = this.updatableProperties;
    move(this.#withheld, this.#changes, (field) => updatable.has(field));
    move(this.#changes, this.#withheld, (field) => !updatable.has(field) && this.#sent.has(field));
    return this.#changes as Partial<T>;
  }

  /** The key and the changes, in an object of the class. */
  get instance(): T {
    return instanceWith(this.type, { ...this.key, ...this.changes }) as T;
  }

  get changedProperties(): Field<T>[] {
    return Object.keys(this.changes) as Field<T>[];
  }

  get unchangedProperties(): Field<T>[] {
    return [...this.updatableProperties].filter((field) => !this.has(field));
  }

  has(field: Field<T>): boolean {
    return Object.hasOwn(this.changes, field);
  }

  get<K extends Field<T>>(field: K): T[K] | undefined {
    return this.has(field) ? this.changes[field] : undefined;
  }

  /** Adds a change of the app's own, to any field. It is not validated. */
  set<K extends Field<T>>(field: K, value: T[K]): this {
    this.updatableProperties.add(field);
    this.changes[field] = value;
    return this;
  }

  /** What `@delta` and `@odata.bind` sent for a collection of entities. `patch` and `put` leave that to the handler. */
  deltaSet<K extends Field<T>>(field: K): DeltaSet<ItemOf<T[K]>> | undefined {
    const [, relation] = [...this.#payload.relations].find(([property]) => property.field === field) ?? [];
    const isOffered = relation?.replaces === false && this.updatableProperties.has(field);
    return isOffered ? new DeltaSet(relation.items) : undefined;
  }

  /** Copies what was sent. Single objects are merged, and collections replaced. */
  patch<Target extends T>(target: Target): Target {
    checkTarget(target, this.#payload.type);
    copyChanges(this.changes, target as Fields, this.#payload.type, this.#nested, 'patch');
    return target;
  }

  /** The same as `patch`. */
  applyTo<Target extends T>(target: Target): Target {
    return this.patch(target);
  }

  /** Copies what was sent, and resets the other updatable properties but for relations and their foreign keys. */
  put<Target extends T>(target: Target): Target {
    checkTarget(target, this.#payload.type);
    resetOthers(new Set(this.unchangedProperties), target as Fields, this.#payload.type);
    copyChanges(this.changes, target as Fields, this.#payload.type, this.#nested, 'put');
    return target;
  }

  /** For logs, and for a handler that returns its delta. */
  toJSON(): Partial<T> {
    return this.changes;
  }

  /** Remembers the delta behind each nested object, so that it can be merged into what is there. */
  #noteNested(): void {
    const { values, relations } = this.#payload;
    for (const [property, value] of values) {
      if (!isStructuredPayload(value)) continue;
      const delta = new Delta(value);
      if (!value.isNew) this.#changes[property.field] = delta.changes;
      this.#nested.set(this.#changes[property.field], { delta, type: value.type });
    }
    for (const [{ field, type }, { replaces, items }] of relations) {
      const objects = [this.#changes[field]].flat();
      items.forEach((item, i) => {
        if (!replaces || item.kind === 'removed') return;
        const payload = item.kind === 'entity' ? item.payload : undefined;
        if (payload?.isNew) return;
        const key = item.kind === 'entity' ? keyIn(item.payload) : keyFieldsOf(item.id);
        this.#nested.set(objects[i], {
          delta: payload && new Delta(payload),
          type: payload?.type ?? type,
          key,
        });
      });
    }
  }
}

type ItemOf<List> = NonNullable<List> extends readonly (infer Item extends object)[] ? Item : never;

function move(from: Fields, to: Fields, when: (field: string) => boolean): void {
  for (const field of Object.keys(from).filter(when)) {
    to[field] = from[field];
    Reflect.deleteProperty(from, field);
  }
}

function keyOf(type: StructuredType): EntityType['key'] {
  return type.kind === 'entity' ? type.key : [];
}

function keyIn({ type, id, values }: StructuredPayload): Fields {
  if (id) return keyFieldsOf(id);
  return Object.fromEntries(
    keyOf(type).flatMap((part) =>
      values.has(part) ? [[part.field, toAppValue(values.get(part) ?? null, part)]] : [],
    ),
  );
}

function updatableFields({ type, isNew = false, spared }: StructuredPayload): string[] {
  const isUpdatable = (property: Property): boolean =>
    property.kind === 'navigation'
      ? isNew || property.constraints.every((one) => isUpdatable(one.property))
      : !property.computed &&
        (isNew || !(property.immutable || keyOf(type).some((part) => part === property)));
  const hidden = [...type.streams.values()].flatMap(({ bytes, contentType }) => [bytes, contentType]);
  return [...[...type.properties.values()].filter(isUpdatable), ...hidden, type.dynamic].flatMap((one) =>
    one && !spared?.has(one) ? one.field : [],
  );
}
