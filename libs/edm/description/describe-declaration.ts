import type { Class } from '../model/model.js';
import { Edm, primitiveTypeNamed } from '../primitives/primitive-types.js';
import type { FieldDescription, TypeReference } from './class-description.js';
import type { ClassThunk, FieldDeclaration, PropertyOptions } from './field-options.js';
import { BOOLEAN, checkOptions, choices, FIELDS, TEXT, wholeNumber } from './option-checks.js';

const MEMBER = { name: TEXT, filterable: BOOLEAN, sortable: BOOLEAN };

const KEY = {
  ...MEMBER,
  type: {
    expected: "like 'Edm.Decimal', ['Edm.String'], () => Address or () => [Address]",
    accepts: (value: unknown) =>
      typeof value === 'function' ||
      TEXT.accepts(Array.isArray(value) && value.length === 1 ? value[0] : value),
  },
  enum: { expected: 'an enum', accepts: (value: unknown) => typeof value === 'object' && value !== null },
  enumName: TEXT,
  flags: BOOLEAN,
  maxLength: wholeNumber(1),
  precision: wholeNumber(0),
  scale: wholeNumber(0),
  computed: BOOLEAN,
};

const OPTIONS = {
  key: KEY,
  property: { ...KEY, nullable: BOOLEAN, countable: BOOLEAN, isArray: BOOLEAN },
  navigation: {
    ...MEMBER,
    nullable: BOOLEAN,
    countable: BOOLEAN,
    partner: TEXT,
    foreignKey: {
      expected: 'a field or a list of fields',
      accepts: (value: unknown) => FIELDS.accepts([value].flat()),
    },
    expandable: BOOLEAN,
    navigable: BOOLEAN,
    autoExpand: BOOLEAN,
  },
};

interface Typing {
  readonly type: TypeReference | undefined;
  readonly isCollection: boolean | undefined;
}

/** Checks what a decorator or builder call was given, and puts it in the terms that all sources share. */
export function describeDeclaration(owner: Class, declaration: FieldDeclaration): FieldDescription {
  const place = `${owner.name}.${declaration.field}`;
  checkOptions(place, declaration.options, OPTIONS[declaration.kind]);
  if (declaration.kind !== 'navigation') {
    return { ...declaration.options, ...propertyTyping(place, declaration.options) };
  }
  const { foreignKey } = declaration.options;
  return {
    ...declaration.options,
    ...classTyping(place, declaration.target),
    isNavigation: true,
    foreignKey: typeof foreignKey === 'string' ? [foreignKey] : foreignKey,
  };
}

function propertyTyping(place: string, { type, enum: source, isArray }: PropertyOptions): Typing {
  if (type === undefined) return { type: source && { kind: 'enum', source }, isCollection: isArray };
  if (source) throw new Error(`${place} has both 'type' and 'enum'. Keep one of them.`);
  if (isArray !== undefined) {
    throw new Error(`${place} has both 'type' and 'isArray'. For a collection, put the type in brackets.`);
  }
  if (typeof type === 'function') return classTyping(place, type);
  const name = typeof type === 'string' ? type : type[0];
  const primitive = primitiveTypeNamed(name);
  if (primitive) return { type: primitive, isCollection: typeof type !== 'string' };
  const names = Object.values(Edm).map(({ qualifiedName }) => qualifiedName);
  throw new Error(`${place} has the unknown type '${name}'. ${choices(name, names)}`);
}

function classTyping(place: string, thunk: ClassThunk): Typing {
  const isThunk = typeof thunk === 'function' && !Function.prototype.toString.call(thunk).startsWith('class');
  const result: unknown = isThunk ? thunk() : undefined;
  const target: unknown = Array.isArray(result) && result.length === 1 ? result[0] : result;
  if (typeof target !== 'function') {
    throw new Error(
      `The type of ${place} is no function that returns a class. Write () => Target, or () => [Target] for a collection.`,
    );
  }
  return { type: { kind: 'class', class: target as Class }, isCollection: target !== result };
}
