import { choices, OBJECT } from '../description/option-checks.js';
import type { Annotations, AnnotationValue, Operator, TextExpression } from '../model/annotations.js';
import { isScalarType, propertyByField, type StructuredType, type TypeUse } from '../model/model.js';
import { isIdentifier, typeNameOf } from '../model/names.js';
import { Edm } from '../primitives/primitive-types.js';
import { constantOf, CONSTANTS } from './constants.js';
import type { ValueContext } from './context.js';
import { publicPath } from './paths.js';
import { CORE } from './vocabularies.js';

type Given = Readonly<Record<string, unknown>>;

/** `undefined` where it speaks of something that this version lacks. */
type Read = AnnotationValue | undefined;

const PATHS: readonly TextExpression[] = ['Path', 'PropertyPath', 'NavigationPropertyPath', 'AnnotationPath'];

/** How many operands each takes. */
const OPERATORS = new Map<Operator, readonly number[]>([
  ['Not', [1]],
  ['If', [2, 3]],
  ...(['And', 'Or', 'Eq', 'Ne', 'Gt', 'Ge', 'Lt', 'Le'] as const).map((name): [Operator, number[]] => [
    name,
    [2],
  ]),
]);

/** The terms of Core whose values CSDL JSON writes as plain text, and CSDL XML does not. */
const SHORTHANDS = new Map<string, (given: string) => Given>([
  [`${CORE}.Permissions`, (given) => ({ $EnumMember: `${CORE}.Permission/${given}` })],
  [`${CORE}.OptimisticConcurrency`, (given) => ({ $PropertyPath: given })],
]);

/** What an app wrote, in the manner of CSDL JSON, as values by qualified term. */
export function readAnnotations(given: Given, context: ValueContext): Annotations {
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    stated.map(([key, value]) => readAnnotation(key.replace(/^@/, ''), value, context)),
  );
}

function readAnnotation(key: string, given: unknown, outer: ValueContext): [string, Read] {
  const { vocabularies, terms } = outer;
  const qualified = vocabularies.qualifyTerm(key, outer.place);
  const [name = ''] = qualified.split('#');
  const context = { ...outer, place: `${outer.place}, '${key}',` };
  if (name.slice(0, name.lastIndexOf('.')) !== vocabularies.ownNamespace) {
    const expand = (one: unknown): unknown => (typeof one === 'string' && SHORTHANDS.get(name)?.(one)) || one;
    return [qualified, readValue(Array.isArray(given) ? given.map(expand) : expand(given), context)];
  }
  if (!terms.has(name)) {
    throw new Error(
      `${context.place} is no term of the model. ${choices(name, terms.keys())} Add one with builder.term().`,
    );
  }
  const term = terms.get(name);
  return [qualified, term && readTyped(given, term, context)];
}

function readValue(given: unknown, context: ValueContext): Read {
  if (given === null || typeof given === 'string' || typeof given === 'boolean') return given;
  if (Array.isArray(given)) return collectionOf(given.map((item) => readValue(item, context)));
  for (const type of [Edm.Int64, Edm.Decimal, Edm.Double, Edm.DateTimeOffset, Edm.Binary]) {
    const value = type.fromJs(given);
    if (value !== undefined) return constantOf(type, value);
  }
  if (!OBJECT.accepts(given)) throw new Error(`${context.place} has a value that CSDL cannot hold.`);
  return isExpression(given)
    ? readExpression(given, context)
    : readRecord(given as Given, undefined, context);
}

/** The value of one of the model's own terms, whose type is known. */
function readTyped(given: unknown, use: TypeUse, context: ValueContext): Read {
  const { type, isCollection, nullable } = use;
  if (isExpression(given)) return readExpression(given, context);
  if (isCollection) {
    const item = { ...use, isCollection: false };
    if (Array.isArray(given)) return collectionOf(given.map((one) => readTyped(one, item, context)));
  } else if (given === null) {
    if (nullable) return null;
  } else if (isScalarType(type)) {
    const value = type.fromJs(given);
    if (value !== undefined) return constantOf(type, value);
  } else if (OBJECT.accepts(given)) {
    return readRecord(given as Given, type, context);
  }
  throw new Error(`${context.place} has a value that is not of the type ${typeNameOf(use)}.`);
}

/** An item that this version lacks is left out, and the others stay. */
function collectionOf(items: readonly Read[]): AnnotationValue {
  return { kind: 'Collection', items: items.filter((item) => item !== undefined) };
}

function readRecord(given: Given, type: StructuredType | undefined, context: ValueContext): Read {
  const { '@type': typeName, ...rest } = given;
  const entries = Object.entries(rest).flatMap(([key, value]): [string, Read][] => {
    if (value === undefined) return [];
    if (key.startsWith('@')) {
      const [term, read] = readAnnotation(key.slice(1), value, context);
      return read === undefined ? [] : [[`@${term}`, read]];
    }
    if (!isIdentifier(key))
      throw new Error(`${context.place} has the member '${key}', which is no identifier.`);
    if (!type) return [[key, readValue(value, context)]];
    context.checkField(type, key, context.place);
    const property = propertyByField(type, key);
    return property ? [[property.name, readTyped(value, property, context)]] : [];
  });
  if (entries.some(([, value]) => value === undefined)) return undefined;
  const named = typeName === undefined ? undefined : textOf(typeName, '@type', context).replace(/^#/, '');
  return {
    kind: 'Record',
    type: named === undefined ? undefined : context.vocabularies.qualify(named, context.place),
    members: Object.fromEntries(entries),
  };
}

function isExpression(given: unknown): given is Given {
  return OBJECT.accepts(given) && Object.keys(given as Given).some((key) => key.startsWith('$'));
}

function readExpression(given: Given, context: ValueContext): Read {
  const [key = '', ...others] = Object.keys(given);
  const kind = key.slice(1) as TextExpression;
  const [operand, constant, counts] = [given[key], CONSTANTS.get(kind), OPERATORS.get(kind as Operator)];
  if (others.length > 0)
    throw new Error(`${context.place} has an expression with several members. Give it one.`);
  if (PATHS.includes(kind)) {
    const text = publicPath(textOf(operand, key, context), context);
    return text === undefined ? undefined : { kind, text };
  }
  if (kind === 'EnumMember') return readEnumMember(textOf(operand, key, context), context);
  if (constant) return readTyped(operand, { type: constant, isCollection: false, nullable: false }, context);
  if (!counts) {
    const known = [...PATHS, 'EnumMember', ...CONSTANTS.keys(), ...OPERATORS.keys()].map(
      (name) => `$${name}`,
    );
    throw new Error(`${context.place} has the unknown expression '${key}'. ${choices(key, known)}`);
  }
  const operands = [operand].flat().map((one) => readValue(one, context));
  if (!counts.includes(operands.length)) {
    throw new Error(`${context.place} must give ${key} ${counts.join(' or ')} operands.`);
  }
  return operands.every((one) => one !== undefined)
    ? { kind: 'Operator', name: kind as Operator, operands }
    : undefined;
}

function readEnumMember(text: string, { vocabularies, place }: ValueContext): AnnotationValue {
  const [type = '', names = '', ...rest] = text.split('/');
  const members = names.split(',').map((member) => member.trim());
  if (rest.length > 0 || !members.every(isIdentifier)) {
    throw new Error(
      `${place} has '${text}', which is no enum member. Write it as in 'Core.Permission/Read,Write'.`,
    );
  }
  const qualified = vocabularies.qualify(type, place);
  return { kind: 'EnumMember', text: members.map((member) => `${qualified}/${member}`).join(' ') };
}

function textOf(given: unknown, key: string, { place }: ValueContext): string {
  if (typeof given === 'string') return given;
  throw new Error(`${place} must give ${key} a string.`);
}
