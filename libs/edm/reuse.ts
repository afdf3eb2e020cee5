// Clients vary their literals, but seldom what they select and expand. So each stage keeps what it has made of that.

const SIZES = new WeakMap<object, number>();

/**
 * Says that later requests will come with this very object, so that it pays to keep what is made from it.
 * `size` is about the number of its parts, and stands for the memory of that.
 */
export function lasting<T extends object>(value: T, size = 0): T {
  SIZES.set(value, size);
  return value;
}

export function isLasting(value: object): boolean {
  return SIZES.has(value);
}

export function sizeOf(value: object): number {
  return SIZES.get(value) ?? 0;
}

const MAX_VARIANTS = 8;

/** Each stage has variants of the variants of the stage before. So all share a budget, and start afresh beyond it. */
const BUDGET = 200_000;
const LEAST_SIZE = 20;

interface Variant<Value> {
  readonly inputs: readonly unknown[];
  readonly value: Value;
}

type Variants<Value> = WeakMap<object, readonly Variant<Value>[]>;

const emptyStore = (): { spent: number; stages: Map<object, Variants<unknown>> } => ({
  spent: 0,
  stages: new Map(),
});

let store = emptyStore();

/** The last few values that were made from an object, each with all else that it depends on. They end with the object. */
export class Reuse<Value> {
  find(source: object, inputs: readonly unknown[]): Value | undefined {
    for (const variant of store.stages.get(this)?.get(source) ?? [])
      if (areSame(variant.inputs, inputs)) return variant.value as Value;
    return undefined;
  }

  keep(source: object, inputs: readonly unknown[], value: Value, size = sizeOf(source)): Value {
    if (store.spent > BUDGET) store = emptyStore();
    store.spent += LEAST_SIZE + size;
    const variants: Variants<unknown> = store.stages.get(this) ?? new WeakMap();
    const others = variants.get(source)?.filter((variant) => !areSame(variant.inputs, inputs)) ?? [];
    store.stages.set(this, variants.set(source, [{ inputs, value }, ...others.slice(0, MAX_VARIANTS - 1)]));
    return value;
  }
}

/** V8 holds a part of a string as a view of the whole, which can be a large body. So what is kept must be a copy. */
export function detached(text: string): string {
  return structuredClone(text);
}

export function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}

/** What was made of the last texts that clients have sent, unless those are long. */
export class RecentTexts<Value> {
  private readonly values = new Map<string, Value>();
  private readonly maxCount: number;
  private readonly maxLength: number;

  constructor({ maxCount = 200, maxLength = 1000 } = {}) {
    this.maxCount = maxCount;
    this.maxLength = maxLength;
  }

  find(text: string): Value | undefined {
    return text.length > this.maxLength ? undefined : this.values.get(text);
  }

  keep(text: string, value: Value): Value {
    const { values } = this;
    if (text.length <= this.maxLength) values.set(detached(text), value);
    if (values.size > this.maxCount) values.delete(values.keys().next().value as string);
    return value;
  }
}
