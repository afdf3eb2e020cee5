import {
  Edm,
  oldText,
  parseExact,
  type PrimitiveType,
  quote,
  type Scalar,
  type ScalarType,
} from '../../../edm/index.js';
import type { LiteralForm, LiteralSyntax } from '../../../uri/index.js';
import type { WrittenLiteral } from '../../predicates/filter.js';
import type { Literal } from '../../tree/expression.js';
import { literal } from '../../tree/nodes.js';
import { type Context, fault, notBuilt, note, spend } from '../context/context.js';
import { requireType } from '../context/names.js';
import type { Operand } from '../context/scope.js';

/** The types that a literal has by itself: the first that holds its value. */
const OWN_TYPES: Partial<Record<LiteralForm, readonly PrimitiveType[]>> = {
  boolean: [Edm.Boolean],
  integer: [Edm.Int32, Edm.Int64, Edm.Decimal],
  decimal: [Edm.Decimal],
  double: [Edm.Double],
  string: [Edm.String],
  date: [Edm.Date],
  dateTimeOffset: [Edm.DateTimeOffset],
  timeOfDay: [Edm.TimeOfDay],
  duration: [Edm.Duration],
  guid: [Edm.Guid],
  binary: [Edm.Binary],
};

/** The other families that a literal is read as when the other operand asks for it. Clients rely on these. */
const ALSO_READ_AS: Partial<Record<LiteralForm, readonly ScalarType['family'][]>> = {
  string: ['guid', 'date', 'dateTimeOffset', 'timeOfDay', 'duration', 'enum'],
  guid: ['string'],
};

/** An alias repeats a long literal at no cost in the URL, so that counts as several nodes. */
const CHARACTERS_PER_NODE = 1000;

export function bindLiteral(syntax: LiteralSyntax, context: Context): Operand {
  spend(context, syntax, 1 + Math.floor(syntax.text.length / CHARACTERS_PER_NODE));
  const expression = ownLiteral(syntax, context);
  note(context, syntax, { kind: 'constant', literal: expression });
  return { expression, literal: syntax };
}

function ownLiteral(syntax: LiteralSyntax, context: Context): Literal {
  if (syntax.form === 'null') return literal(Edm.String, null);
  const types = syntax.form === 'enum' ? [enumTypeOf(syntax, context)] : OWN_TYPES[syntax.form];
  if (!types) throw notBuilt(context, syntax, `A ${syntax.form} literal`);
  for (const type of types) {
    const value = type.parse(syntax.text);
    if (value !== undefined) return literal(type, value);
  }
  const cause = `${quote(syntax.text)} is not a valid ${types.at(-1)?.qualifiedName ?? ''}`;
  throw fault(context, syntax, 'TypeMismatch', cause);
}

function enumTypeOf(syntax: LiteralSyntax, context: Context): ScalarType {
  const type = requireType(context, syntax, syntax.typeName ?? '');
  if (type.kind === 'enum') return type;
  throw fault(context, syntax, 'TypeMismatch', `${type.qualifiedName} is not an enum type`);
}

export function isNullLiteral(operand: Operand): boolean {
  return operand.literal?.form === 'null';
}

/** A literal read again as a type that is not its own, if that is allowed and it is such a value. */
export function reread(
  { form, text, typeName, isStored }: WrittenLiteral,
  type: ScalarType,
): Literal | undefined {
  if (form === 'null') return literal(type, null);
  if (form === 'double' && (type.family === 'integer' || type.family === 'decimal')) {
    const exact = parseExact(text);
    return exact === undefined ? undefined : literal(Edm.Decimal, exact);
  }
  if (typeName === 'Edm.Time' && type === Edm.Duration)
    return literal(type, type.parse(oldText(Edm.TimeOfDay, Edm.TimeOfDay.parse(text) as Scalar)) ?? null);
  const stored =
    isStored && (form === 'string' || (form === 'integer' && type.kind === 'enum'))
      ? type.fromJs(text)
      : undefined;
  const value = stored ?? (ALSO_READ_AS[form]?.includes(type.family) ? type.parse(text) : undefined);
  return value === undefined ? undefined : literal(type, value);
}
