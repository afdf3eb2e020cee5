import type { Declarations } from '../builder/declarations.js';
import { recorded } from '../decorators/recorded.js';
import {
  type ClassDescription,
  describeBy,
  type FieldDescription,
  lineageOf,
  overlay,
} from '../description/class-description.js';
import { describeDeclaration } from '../description/describe-declaration.js';
import type { FieldDeclaration } from '../description/field-options.js';
import type { Class } from '../model/model.js';
import { lowerCamelCase } from '../model/names.js';
import type { KnownField } from './known-class.js';
import { presenceOf } from './model-version.js';
import { describeFront } from './stored-fields.js';

export interface Merged {
  readonly fields: Map<string, KnownField>;
  /** What the ORM says of the class as a whole. */
  readonly stored: Partial<ClassDescription>;
}

/** The builder overrides our decorators, which override an ORM, which overrides other libraries. */
export function mergeFields(
  model: Declarations,
  target: Class,
  storedClass: Class | undefined,
  libraries: readonly ClassDescription[],
): Merged {
  const lineage = lineageOf(target);
  const types = lineage.flatMap((owner) => model.types.get(owner) ?? []);
  const decorated = describeAll(
    model,
    target,
    lineage.flatMap((owner) => recorded('odata:fields', owner)),
  );
  const built = describeAll(
    model,
    target,
    types.flatMap((type) => type.fields),
  );
  const declaredOf = (field: string): FieldDescription | undefined =>
    (decorated.get(field) ?? built.get(field)) && overlayFields([decorated.get(field), built.get(field)]);
  const keys = types.flatMap((type) => type.key ?? []);
  const contentTypes = [...decorated.keys(), ...built.keys()].flatMap(
    (field) => declaredOf(field)?.contentType ?? [],
  );
  const ownFields = [
    ...decorated.keys(),
    ...fieldsOf(libraries),
    ...built.keys(),
    ...keys.filter((field) => isReflected(target, field)),
    ...contentTypes,
  ];
  const { conventions } = model.options;
  const orms = storedClass
    ? describeFront(conventions, {
        class: target,
        storedClass,
        declared: new Map(ownFields.map((field) => [field, declaredOf(field)])),
      })
    : describeBy(conventions, target);
  const isStored = orms.some(({ storage }) => storage);

  function merge(field: string): KnownField {
    const [byDecorator, byBuilder] = [decorated.get(field), built.get(field)];
    const byLibraries = libraries.map(({ fields }) => fields.get(field));
    const byOrms = orms.map(({ fields }) => fields.get(field));
    // One library's leave to be null outweighs another's silence about it.
    const optional = byLibraries.some((said) => said?.nullable) ? { nullable: true } : undefined;
    const merged = overlayFields([...byLibraries, optional, ...byOrms, byDecorator, byBuilder]);
    const declared = declaredOf(field);
    const presence = presenceOf(model.options, target, field);

    function absence(): string | undefined {
      if (types.some(({ ignored }) => ignored.has(field))) return 'ignored by the builder';
      if (!presence.exists) return `missing in version ${String(model.options.version)}`;
      if (byBuilder ?? merged.role) return undefined;
      if (!declared && contentTypes.includes(field)) return 'the media type of a stream';
      if (merged.excludedBy) return `kept out by ${merged.excludedBy}`;
      if (libraries.some(({ exposedFields }) => exposedFields?.has(field) === false)) {
        return 'kept out by @Exclude() on its class';
      }
      const isTransient = isStored && !declared && !keys.includes(field) && !byOrms.some(Boolean);
      return isTransient ? 'not stored by the ORM' : undefined;
    }

    return {
      ...merged,
      field,
      place: `${target.name}.${field}`,
      name:
        byBuilder?.name ??
        presence.name ??
        merged.name ??
        (model.lowerCamelCase ? lowerCamelCase(field) : field),
      reflectedType: Reflect.getMetadata('design:type', target.prototype as object, field) as unknown,
      declared,
      absence: absence(),
    };
  }

  // The field for a media type needs no decorator, but an ORM must have a column for it.
  const isKnown = (field: string): boolean => !isStored || !contentTypes.includes(field);
  const names = new Set([...fieldsOf(orms), ...ownFields.filter(isKnown)]);
  return { fields: new Map([...names].map((field) => [field, merge(field)])), stored: overlay(orms) };
}

function fieldsOf(sources: readonly ClassDescription[]): string[] {
  return sources.flatMap(({ fields }) => [...fields.keys()]);
}

/** Annotations merge term by term. */
function overlayFields(layers: readonly (FieldDescription | undefined)[]): FieldDescription {
  const merged = overlay(layers);
  if (!merged.annotations) return merged;
  return { ...merged, annotations: overlay(layers.map((layer) => layer?.annotations)) };
}

function isReflected(target: Class, field: string): boolean {
  return Reflect.hasMetadata('design:type', target.prototype as object, field);
}

function describeAll(
  model: Declarations,
  owner: Class,
  declarations: readonly FieldDeclaration[],
): Map<string, FieldDescription> {
  const described = new Map<string, FieldDescription>();
  for (const declaration of declarations) {
    const { field } = declaration;
    described.set(
      field,
      overlayFields([described.get(field), describeDeclaration(owner, declaration, model.typeDefinitions)]),
    );
  }
  return described;
}
