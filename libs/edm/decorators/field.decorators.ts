import type {
  ClassThunk,
  FieldOf,
  KeyOptions,
  NavigationOptions,
  PropertyOptions,
} from '../description/field-options.js';
import type { Property as ModelProperty } from '../model/model.js';
import { record } from './recorded.js';

type FieldDecorator = (target: object, field: string) => void;

/** Makes the field the key of its entity type. On several fields, it makes a composite key in their order. */
export function Key(options: KeyOptions = {}): FieldDecorator {
  return (target, field) => record('odata:fields', target, { kind: 'key', field, options });
}

// An export of the decorator alone would hide the model's type of the same name from the lib's index.
export type Property = ModelProperty;

/** Puts the field in the model as a primitive, enum or complex value, or a collection of them. */
export function Property(options: PropertyOptions = {}): FieldDecorator {
  return (target, field) => record('odata:fields', target, { kind: 'property', field, options });
}

/** Puts the field in the model as a link to one entity, `() => Category`, or to many, `() => [Review]`. */
export function Navigation<Target extends object>(
  type: ClassThunk<Target>,
  options: NavigationOptions<FieldOf<NoInfer<Target>>> = {},
): FieldDecorator {
  return (target, field) =>
    record('odata:fields', target, { kind: 'navigation', field, target: type, options });
}
