import { Edm, type Family, isScalarType, type ScalarProperty, type ScalarType } from '../../../edm/index.js';
import type { Located, NameStep } from '../../../uri/index.js';
import type { DynamicAccess, Expression } from '../../tree/expression.js';
import { choose, convert, isPresent, propertyOf } from '../../tree/nodes.js';
import type { Context } from '../context/context.js';
import { noteProperty } from '../context/names.js';
import type { Operand } from '../context/scope.js';
import type { Purpose } from '../context/use.js';
import { dictionaryOf } from '../context/visibility.js';

const IDENTIFIER = /^[\p{L}\p{Nl}_][\p{L}\p{Nl}\p{Nd}\p{Mn}\p{Mc}\p{Pc}\p{Cf}]*$/u;

export function isDynamicName(name: string): boolean {
  return IDENTIFIER.test(name);
}

/** The dictionary in which a name is looked up. What the settings say of its field holds for every name. */
export function useDictionary(
  owner: Operand,
  holder: ScalarProperty,
  { name, position }: Located & { readonly name: string },
  purpose: Purpose,
  context: Context,
): Expression {
  noteProperty(context, { position }, owner, { ...holder, name }, purpose);
  return propertyOf(owner.expression, holder);
}

/** What a name that the model does not declare stands for on an open type, or inside a dynamic property. */
export function followDynamic(owner: Operand, step: NameStep, context: Context): Operand | undefined {
  const { expression } = owner;
  if (!isDynamicName(step.name)) return undefined;
  if (owner.isUntyped && expression.kind === 'dynamic')
    return { isUntyped: true, expression: { ...expression, path: [...expression.path, step.name] } };
  const holder = isScalarType(expression.type) ? undefined : dictionaryOf(expression.type, context);
  // In the app's own predicate, a field that this version lacks must stay a fault.
  if (!holder || context.standsFor) return undefined;
  const dictionary = useDictionary(owner, holder, step, context.purpose, context);
  return {
    isUntyped: true,
    expression: {
      kind: 'dynamic',
      dictionary,
      path: [step.name],
      reads: 'string',
      type: Edm.String,
      nullable: true,
    },
  };
}

const TYPES = { string: Edm.String, number: Edm.Double, boolean: Edm.Boolean, presence: Edm.Boolean };

export function readAs({ expression }: Operand, reads: DynamicAccess['reads']): Expression {
  return { ...(expression as DynamicAccess), reads, type: TYPES[reads] };
}

const KEPT_AS: Partial<Record<Family, DynamicAccess['reads']>> = {
  integer: 'number',
  decimal: 'number',
  float: 'number',
  boolean: 'boolean',
};

/** A dynamic property as the other operand's type. Every number is a Double, so that none is rounded, and every date a timestamp. */
export function typedLike(operand: Operand, type: ScalarType): Expression {
  const reads = KEPT_AS[type.family];
  if (reads) return readAs(operand, reads);
  const text = operand.expression;
  if (type !== Edm.Date && type !== Edm.DateTimeOffset) return convert(text, type);
  const [stamp, day] = [
    convert(text, Edm.DateTimeOffset),
    convert(convert(text, Edm.Date), Edm.DateTimeOffset),
  ];
  return firstPresent([stamp, day]);
}

export function firstPresent(values: readonly Expression[]): Expression {
  return choose(values.map((then) => ({ when: isPresent(then), then })));
}
