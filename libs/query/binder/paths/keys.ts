import {
  type EntityType,
  ODataError,
  type Place,
  quote,
  type Scalar,
  type ScalarProperty,
} from '../../../edm/index.js';
import type { ArgumentsStep, ExpressionSyntax, LiteralForm, LiteralSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { compare, literal, logical, propertyOf } from '../../tree/nodes.js';
import { reread } from '../expressions/literals.js';

export interface KeyPart<T = Scalar> {
  readonly property: ScalarProperty;
  readonly value: T;
}

/** Pairs what stands in brackets with the key's properties, in the key's order. */
export function matchKey(type: EntityType, step: ArgumentsStep, source: string): KeyPart<ExpressionSyntax>[] {
  const fail = (cause: string): never => {
    const form = type.key.length === 1 ? 'value' : type.key.map(({ name }) => `${name}=…`).join(',');
    const advice = `Write the key of ${type.name} as (${form}).`;
    throw ODataError.at('InvalidKey', { source, position: step.position }, cause, advice);
  };
  const stranger = step.items.find(
    ({ name }) => name !== undefined && !type.key.some((p) => p.name === name),
  );
  if (stranger) fail(`${quote(stranger.name ?? '')} is not part of the key`);
  if (step.items.length !== type.key.length)
    fail(
      `The key needs ${type.key.length === 1 ? 'one part' : `${type.key.length} parts`}, not ${step.items.length},`,
    );
  return type.key.map((property) => {
    const item = step.items.find(({ name }) => name === property.name || type.key.length === 1);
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
