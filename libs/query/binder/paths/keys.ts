import {
  Edm,
  type EntityType,
  fromOldText,
  ODataError,
  type Place,
  quote,
  type Scalar,
  type ScalarProperty,
} from '../../../edm/index.js';
import type { ArgumentsStep, ExpressionSyntax, LiteralForm, LiteralSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { choose, compare, isIn, literal, logical, propertyOf } from '../../tree/nodes.js';
import { reread } from '../expressions/literals.js';

export interface KeyPart<T = Scalar> {
  readonly property: ScalarProperty;
  readonly value: T;
}

type Key = readonly ScalarProperty[];

/** The alternate key whose names stand in the brackets, if there is one. */
export function alternateKeyIn({ alternateKeys }: EntityType, { items }: ArgumentsStep): Key | undefined {
  return alternateKeys.find(
    (key) => key.length === items.length && key.every((part) => items.some(({ name }) => name === part.name)),
  );
}

/** Pairs what stands in brackets with the properties of the key or of an alternate key, in that key's order. */
export function matchKey(
  type: EntityType,
  step: ArgumentsStep,
  source: string,
  key: Key = alternateKeyIn(type, step) ?? type.key,
): KeyPart<ExpressionSyntax>[] {
  const fail = (cause: string): never => {
    const named = (parts: Key): string => `(${parts.map(({ name }) => `${name}=…`).join(',')})`;
    const forms = [type.key.length === 1 ? '(value)' : named(type.key), ...type.alternateKeys.map(named)];
    const advice = `Write the key of ${type.name} as ${forms.join(' or ')}.`;
    throw ODataError.at('InvalidKey', { source, position: step.position }, cause, advice);
  };
  const stranger = step.items.find(({ name }) => name !== undefined && !key.some((p) => p.name === name));
  if (stranger) fail(`${quote(stranger.name ?? '')} is not part of the key`);
  if (step.items.length !== key.length)
    fail(`The key needs ${key.length === 1 ? 'one part' : `${key.length} parts`}, not ${step.items.length},`);
  return key.map((property) => {
    const item = step.items.find(({ name }) => name === property.name || key.length === 1);
    return { property, value: item?.value ?? fail(`The key lacks '${property.name}'`) };
  });
}

/** The literal forms that a key of each family may have, beside those that `reread` allows. */
const KEY_FORMS: Readonly<Record<ScalarProperty['type']['family'], readonly LiteralForm[]>> = {
  string: ['string'],
  boolean: ['boolean'],
  integer: ['integer'],
  decimal: ['integer', 'decimal', 'double'],
  float: ['integer', 'decimal', 'double'],
  date: ['date'],
  dateTimeOffset: ['dateTimeOffset'],
  timeOfDay: ['timeOfDay'],
  duration: ['duration'],
  guid: ['guid'],
  json: [],
  binary: ['binary'],
  enum: ['enum', 'integer'],
};

export function keyValue({ property, value }: KeyPart<ExpressionSyntax>, place: Place): Scalar {
  const scalar = value.kind === 'literal' ? literalOfType(property.type, value) : undefined;
  if (scalar !== undefined) return scalar;
  const given = value.kind === 'literal' ? quote(value.text) : 'The value';
  const advice = property.type.family === 'string' ? "Put a string in single quotes: ('abc')." : undefined;
  throw invalidKey(given, property, place, advice);
}

/** The value of a literal that stands for a key or a parameter. */
export function literalOfType(type: ScalarProperty['type'], syntax: LiteralSyntax): Scalar | undefined {
  if (syntax.form === 'enum' && syntax.typeName !== type.qualifiedName) return undefined;
  if (KEY_FORMS[type.family].includes(syntax.form)) return type.parse(syntax.text);
  // OData 2 and 3 have only midnight for a date.
  if (type === Edm.Date && syntax.form === 'dateTimeOffset')
    return type.parse(fromOldText(type, syntax.text));
  const again = reread(syntax, type);
  return again?.type === type ? (again.value ?? undefined) : undefined;
}

export function invalidKey(
  given: string,
  { name, type }: ScalarProperty,
  place: Place,
  advice?: string,
): ODataError {
  return ODataError.at(
    'InvalidKey',
    place,
    `${given} is not a valid ${type.qualifiedName} for the key '${name}'`,
    advice,
  );
}

export function hasKey(entity: Expression, key: readonly KeyPart[]): Expression {
  return logical(
    'and',
    key.map(({ property, value }) =>
      compare('eq', propertyOf(entity, property), literal(property.type, value)),
    ),
  );
}

export function hasKeyAmong(entity: Expression, keys: readonly (readonly KeyPart[])[]): Expression {
  const [only, more] = keys[0] ?? [];
  if (!only || more)
    return logical(
      'or',
      keys.map((key) => hasKey(entity, key)),
    );
  return isIn(
    propertyOf(entity, only.property),
    keys.flat().map(({ value }) => value),
  );
}

/** The index of an entity's key in a list. */
export function placeAmong(entity: Expression, keys: readonly (readonly KeyPart[])[]): Expression {
  return choose(keys.map((key, i) => ({ when: hasKey(entity, key), then: literal(Edm.Int32, i) })));
}
