import type { Declarations } from '../builder/declarations.js';
import { recorded } from '../decorators/recorded.js';
import {
  type ClassDescription,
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

export interface Conventions {
  readonly libraries: readonly ClassDescription[];
  readonly orms: readonly ClassDescription[];
}

/** The builder overrides our decorators, which override an ORM, which overrides other libraries. */
export function mergeFields(
  model: Declarations,
  target: Class,
  { libraries, orms }: Conventions,
): Map<string, KnownField> {
  const lineage = lineageOf(target);
  const types = lineage.flatMap((owner) => model.types.get(owner) ?? []);
  const decorated = describeAll(
    target,
    lineage.flatMap((owner) => recorded('odata:fields', owner)),
  );
  const built = describeAll(
    target,
    types.flatMap((type) => type.fields),
  );
  const keys = types.flatMap((type) => type.key ?? []);
  const isStored = orms.some(({ storage }) => storage);

  function merge(field: string): KnownField {
    const [byDecorator, byBuilder] = [decorated.get(field), built.get(field)];
    const byLibraries = libraries.map(({ fields }) => fields.get(field));
    const byOrms = orms.map(({ fields }) => fields.get(field));
    // One library's leave to be null outweighs another's silence about it.
    const optional = byLibraries.some((said) => said?.nullable) ? { nullable: true } : undefined;
    const merged = overlay<FieldDescription>([...byLibraries, optional, ...byOrms, byDecorator, byBuilder]);
    const declared = (byDecorator ?? byBuilder) && overlay([byDecorator, byBuilder]);
    const presence = presenceOf(model.options, target, field);

    function absence(): string | undefined {
      if (types.some(({ ignored }) => ignored.has(field))) return 'ignored by the builder';
      if (!presence.exists) return `missing in version ${String(model.options.version)}`;
      if (byBuilder) return undefined;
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

  const fieldsOf = (sources: readonly ClassDescription[]): string[] =>
    sources.flatMap(({ fields }) => [...fields.keys()]);
  const names = new Set([...fieldsOf(orms), ...decorated.keys(), ...fieldsOf(libraries), ...built.keys()]);
  for (const field of keys) if (isReflected(target, field)) names.add(field);
  return new Map([...names].map((field) => [field, merge(field)]));
}

function isReflected(target: Class, field: string): boolean {
  return Reflect.hasMetadata('design:type', target.prototype as object, field);
}

function describeAll(owner: Class, declarations: readonly FieldDeclaration[]): Map<string, FieldDescription> {
  const described = new Map<string, FieldDescription>();
  for (const declaration of declarations) {
    const { field } = declaration;
    described.set(field, overlay([described.get(field), describeDeclaration(owner, declaration)]));
  }
  return described;
}
