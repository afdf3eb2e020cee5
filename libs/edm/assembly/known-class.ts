import type { AnnotationOptions } from '../description/annotation-options.js';
import type { ClassDescription, FieldDescription } from '../description/class-description.js';
import { choices } from '../description/option-checks.js';
import type { ETagOptions } from '../description/type-options.js';
import type { Class } from '../model/model.js';
import type { SettingLayers } from '../settings/compile-settings.js';

/** All that the builder, decorators and conventions say of a class, in one version. */
export interface KnownClass extends Pick<ClassDescription, 'storage' | 'derivedClasses'> {
  readonly class: Class;
  readonly name: string;
  readonly kind: 'entity' | 'complex';
  readonly isAbstract: boolean;
  readonly key: readonly string[];
  readonly alternateKeys: readonly (readonly string[])[];
  readonly etag: ETagOptions | undefined;
  readonly storedClass: Class | undefined;
  readonly annotations: readonly AnnotationOptions[];
  /** Inherited and absent ones too. */
  readonly fields: ReadonlyMap<string, KnownField>;
  /** Those on the class and those on its fields. */
  readonly settings: SettingLayers;
}

export interface KnownField extends FieldDescription {
  readonly field: string;
  /** `Class.field`, for messages. */
  readonly place: string;
  readonly name: string;
  readonly reflectedType: unknown;
  /** What our decorators and the builder say. A fault there stops start-up, where a convention gives way. */
  readonly declared: FieldDescription | undefined;
  /** Why the field is not in this model, if it is not. */
  readonly absence: string | undefined;
}

/** `subject` is what names the field, as the start of a sentence. */
export function fieldOf(known: KnownClass, field: string, subject: string): KnownField {
  const found = known.fields.get(field);
  if (found) return found;
  throw new Error(
    `${subject} names '${field}', which is no property of ${known.class.name}. ${choices(field, known.fields.keys())} A field becomes a property with @Property() or @Navigation().`,
  );
}

/** The field of a class that shows a field of its stored class. */
export function fieldStoredAs({ fields }: KnownClass, stored: string): KnownField | undefined {
  return [...fields.values()].find(({ field, storedAs = field }) => storedAs === stored);
}
