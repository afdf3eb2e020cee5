import type { Class } from '../model/model.js';
import { classTransformerStorages } from './class-transformer.js';

/** The `@Transform()` rules of one field that act on input, in class-transformer's order. */
export interface InputTransform {
  /** Whether the field has `@Type()` too. */
  readonly isTyped: boolean;
  apply(value: unknown, whole: object, groups: readonly string[]): unknown;
}

const PLAIN_TO_CLASS = 0;

const BY_CLASS = new WeakMap<Class, Map<string, InputTransform | undefined>>();

/** `plainToInstance` itself would read names and types again that the model has settled, and round an Int64. */
export function inputTransformOf(target: Class, field: string): InputTransform | undefined {
  const byField = BY_CLASS.get(target) ?? new Map<string, InputTransform | undefined>();
  BY_CLASS.set(target, byField);
  if (!byField.has(field)) byField.set(field, find(target, field));
  return byField.get(field);
}

function find(target: Class, key: string): InputTransform | undefined {
  const storages = classTransformerStorages();
  const rules = storages.flatMap((storage) => storage.findTransformMetadatas(target, key, PLAIN_TO_CLASS));
  if (rules.length === 0) return undefined;
  return {
    isTyped: storages.some((storage) => storage.findTypeMetadata(target, key)),
    apply: (sent, obj, groups) =>
      rules
        .filter(
          ({ options }) => !options?.groups?.length || options.groups.some((one) => groups.includes(one)),
        )
        .reduce(
          (value, rule) => rule.transformFn?.({ value, key, obj, type: PLAIN_TO_CLASS, options: { groups } }),
          sent,
        ),
  };
}
