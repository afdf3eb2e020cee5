import type { Class } from '../model/model.js';
import { Edm, primitiveTypeNamed } from '../primitives/primitive-types.js';
import type { PrimitiveType } from '../primitives/scalar-type.js';
import type { TypeReference } from './class-description.js';
import type { ClassThunk, PropertyOptions } from './field-options.js';
import { BOOLEAN, choices, TEXT, wholeNumber } from './option-checks.js';
import type { TypeDefinitionOptions } from './type-options.js';

export type Definitions = ReadonlyMap<string, TypeDefinitionOptions>;

export const FACET_CHECKS = { maxLength: wholeNumber(1), precision: wholeNumber(0), scale: wholeNumber(0) };

/** The options that give a type, wherever one is given. */
export const TYPE_CHECKS = {
  type: {
    expected: "like 'Edm.Decimal', ['Edm.String'], () => Address or () => [Address]",
    accepts: (value: unknown) =>
      typeof value === 'function' ||
      TEXT.accepts(Array.isArray(value) && value.length === 1 ? value[0] : value),
  },
  typeDefinition: TEXT,
  enum: { expected: 'an enum', accepts: (value: unknown) => typeof value === 'object' && value !== null },
  enumName: TEXT,
  flags: BOOLEAN,
  ...FACET_CHECKS,
  nullable: BOOLEAN,
  isArray: BOOLEAN,
};

interface Typing {
  readonly type: TypeReference | undefined;
  readonly isCollection: boolean | undefined;
}

export function typingOf(place: string, options: PropertyOptions, definitions: Definitions): Typing {
  const { type, enum: source, typeDefinition, isArray } = options;
  const [one, other] = (['type', 'enum', 'typeDefinition'] as const).filter(
    (way) => options[way] !== undefined,
  );
  if (other) throw new Error(`${place} has both '${one}' and '${other}'. Keep one of them.`);
  if (typeDefinition !== undefined) {
    // An unknown one is a fault only in a model that has the field.
    const definition = definitions.get(typeDefinition);
    const underlying =
      definition && primitiveNamed(`The type definition '${typeDefinition}'`, definition.type);
    return { type: underlying, isCollection: isArray };
  }
  if (type === undefined) return { type: source && { kind: 'enum', source }, isCollection: isArray };
  if (isArray !== undefined) {
    throw new Error(`${place} has both 'type' and 'isArray'. For a collection, put the type in brackets.`);
  }
  if (typeof type === 'function') return classTyping(place, type);
  const isCollection = typeof type !== 'string';
  return { type: primitiveNamed(place, isCollection ? type[0] : type), isCollection };
}

export function checkDefined(place: string, name: string | undefined, definitions: Definitions): void {
  if (name === undefined || definitions.has(name)) return;
  throw new Error(
    `${place} has the unknown type definition '${name}'. ${choices(name, definitions.keys())} Add one with builder.typeDefinition().`,
  );
}

export function primitiveNamed(place: string, name: string): PrimitiveType {
  const primitive = primitiveTypeNamed(name);
  if (primitive) return primitive;
  const names = Object.values(Edm).map(({ qualifiedName }) => qualifiedName);
  const remedy = name === 'Edm.Stream' ? 'A stream is a field with @StreamProperty().' : choices(name, names);
  throw new Error(`${place} has the unknown type '${name}'. ${remedy}`);
}

export function isThunk(given: unknown): given is () => unknown {
  return typeof given === 'function' && !Function.prototype.toString.call(given).startsWith('class');
}

export function classTyping(
  place: string,
  thunk: ClassThunk,
): { type: Extract<TypeReference, { kind: 'class' }>; isCollection: boolean } {
  const result: unknown = isThunk(thunk) ? thunk() : undefined;
  const target: unknown = Array.isArray(result) && result.length === 1 ? result[0] : result;
  if (typeof target !== 'function') {
    throw new Error(
      `The type of ${place} is no function that returns a class. Write () => Target, or () => [Target] for a collection.`,
    );
  }
  return { type: { kind: 'class', class: target as Class }, isCollection: target !== result };
}
