import type {
  ClassThunk,
  FieldOf,
  KeyOptions,
  MediaOptions,
  NavigationOptions,
  PropertyOptions,
  StoredOptions,
  StreamOptions,
} from '../description/field-options.js';
import type { HavingFields } from '../description/field-names.js';
import { record } from './recorded.js';

type FieldDecorator = (target: object, field: string) => void;

/** Fits a field of a class that has the fields `F`. */
type DecoratorNaming<F extends string> = <T extends object>(
  target: T & HavingFields<T, F>,
  field: string,
) => void;

/** Makes the field the key of its entity type. On several fields, it makes a composite key in their order. */
export function Key(options: KeyOptions = {}): FieldDecorator {
  return (target, field) => record('odata:fields', target, { kind: 'key', field, options });
}

/** Puts the field in the model as a primitive, enum or complex value, or a collection of them. */
export function Property(options: PropertyOptions = {}): FieldDecorator {
  return (target, field) => record('odata:fields', target, { kind: 'property', field, options });
}

/** Puts the field in the model as a link to one entity, `() => Category`, or to many, `() => [Review]`. */
export function Navigation<Target extends object, F extends string = never>(
  type: ClassThunk<Target>,
  options: NavigationOptions<FieldOf<NoInfer<Target>>, F> = {},
): DecoratorNaming<F> {
  return (target, field) =>
    record('odata:fields', target, { kind: 'navigation', field, target: type, options });
}

/** Serves the field's bytes at a URL of their own, such as `Products(1)/photo`, and never within the entity. */
export function StreamProperty<F extends string = never>(options: StreamOptions<F> = {}): DecoratorNaming<F> {
  return (target, field) => record('odata:fields', target, { kind: 'stream', field, options });
}

/** Makes the class a media entity type, whose `$value` is the field's bytes. */
export function MediaStream<F extends string = never>(options: MediaOptions<F> = {}): DecoratorNaming<F> {
  return (target, field) => record('odata:fields', target, { kind: 'media', field, options });
}

/** Makes the type open. The field is an object that holds the properties which the type does not declare. */
export function DynamicProperties(options: StoredOptions = {}): FieldDecorator {
  return (target, field) => record('odata:fields', target, { kind: 'dynamic', field, options });
}
