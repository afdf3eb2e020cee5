// Clients vary their literals, but seldom what they select and expand. So each stage keeps what it has made of that.

const LASTING = new WeakSet<object>();

/** Says that later requests will come with this very object, so that it pays to keep what is made from it. */
export function lasting<T extends object>(value: T): T {
  LASTING.add(value);
  return value;
}

export function isLasting(value: object): boolean {
  return LASTING.has(value);
}

const MAX_VARIANTS = 8;

interface Variant<Value> {
  readonly inputs: readonly unknown[];
  readonly value: Value;
}

/** The last few values that were made from an object, each with all else that it depends on. They end with the object. */
export class Reuse<Value> {
  private readonly variants = new WeakMap<object, readonly Variant<Value>[]>();

  find(source: object, inputs: readonly unknown[]): Value | undefined {
    for (const variant of this.variants.get(source) ?? [])
      if (areSame(variant.inputs, inputs)) return variant.value;
    return undefined;
  }

  keep(source: object, inputs: readonly unknown[], value: Value): Value {
    const others = this.variants.get(source)?.filter((variant) => !areSame(variant.inputs, inputs)) ?? [];
    this.variants.set(source, [{ inputs, value }, ...others.slice(0, MAX_VARIANTS - 1)]);
    return value;
  }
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
    if (text.length <= this.maxLength) values.set(text, value);
    if (values.size > this.maxCount) values.delete(values.keys().next().value as string);
    return value;
  }
}
