import type { Declarations } from '../builder/declarations.js';
import { ANNOTATION_CHECKS } from '../description/annotation-options.js';
import type { TypedValue } from '../description/class-description.js';
import { checkOptions, TEXT } from '../description/option-checks.js';
import { FACET_CHECKS, primitiveNamed } from '../description/typing.js';
import { type EdmType, isScalarType, type TypeDefinition, type TypeUse } from '../model/model.js';
import type { Scalar } from '../primitives/scalar-type.js';
import type { Annotator } from '../annotations/annotator.js';
import { checkOptionsFit, facetsOf } from './facets.js';
import type { SchemaNames } from './schema-names.js';
import type { Assembly, Drafts } from './structured-types.js';

/** By simple name. */
export function createTypeDefinitions(
  model: Declarations,
  names: SchemaNames,
  annotator: Annotator,
): Map<string, TypeDefinition> {
  const entries = [...model.typeDefinitions].map(([name, options]) => {
    const place = `The type definition '${name}'`;
    checkOptions(place, options, { type: TEXT, ...FACET_CHECKS, ...ANNOTATION_CHECKS });
    const type = primitiveNamed(place, options.type);
    const declared = { ...options, type };
    const value = { ...declared, place, declared, isCollection: false };
    checkOptionsFit(value, type);
    names.claim(name, 'a type definition', 'Give typeDefinition() another.');
    const definition = { name, qualifiedName: `${model.namespace}.${name}`, type, ...facetsOf(value, type) };
    return [name, annotator.add<TypeDefinition>(definition, place, [options])] as const;
  });
  return new Map(entries);
}

/** The type and facets of a property, a parameter, a result or a term. */
export function typeUseOf(value: TypedValue, drafts: Drafts, { enums, definitions }: Assembly): TypeUse {
  const { type: reference, isCollection, nullable = false } = value;
  const type =
    reference.kind === 'class'
      ? drafts.of(reference.class).type
      : reference.kind === 'enum'
        ? enums.get(reference.source)
        : reference;
  checkOptionsFit(value, type);
  const use = { type, isCollection, nullable, ...facetsOf(value, type) };
  const typeDefinition =
    value.typeDefinition === undefined ? undefined : definitions.get(value.typeDefinition);
  // The builder may have overridden a decorator's type definition with another type.
  if (typeDefinition?.type !== type) return use;

  const facet = (['maxLength', 'precision', 'scale'] as const).find(
    (one) => value.declared?.[one] !== undefined,
  );
  if (facet) {
    throw new Error(
      `${value.place} has both 'typeDefinition' and '${facet}'. Give the facet to the definition.`,
    );
  }
  const { maxLength = use.maxLength, precision, scale } = typeDefinition;
  return { ...use, typeDefinition, maxLength, precision, scale };
}

export function defaultValueOf(
  value: TypedValue,
  { type, isCollection, nullable, maxLength }: TypeUse,
): Scalar | undefined {
  const given = value.default;
  if (given === undefined || (given === null && nullable)) return undefined;
  const scalar = given !== null && !isCollection && isScalarType(type) ? type.fromJs(given) : undefined;
  if (scalar !== undefined && lengthOf(scalar, type) <= (maxLength ?? Infinity)) return scalar;
  if (value.declared?.default === undefined) return undefined;
  throw new Error(
    `The default of ${value.place} must be one primitive or enum value that fits its type, ${type.qualifiedName}, and its length. Change or remove it.`,
  );
}

function lengthOf(value: Scalar, type: EdmType): number {
  if (typeof value !== 'string' || !isScalarType(type)) return 0;
  return type.family === 'binary' ? value.length / 2 : Array.from(value).length;
}
