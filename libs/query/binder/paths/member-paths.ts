import { isScalarType, quote } from '../../../edm/index.js';
import type { NameStep, PathSyntax, StepSyntax } from '../../../uri/index.js';
import { isAlias, openAlias } from '../context/aliases.js';
import { type Context, fault, notBuilt } from '../context/context.js';
import { cast, type Cursor, isNullCursor, NULL, single } from '../context/cursor.js';
import {
  castTarget,
  findMember,
  findProperty,
  lookUp,
  noteProperty,
  purposeFor,
  unknownProperty,
} from '../context/names.js';
import type { RowForm } from '../context/scope.js';
import { isWithheld, streamsIn } from '../context/visibility.js';
import { bindCursor } from '../expressions/expressions.js';
import { advanceInCollection } from './collection-paths.js';
import { followDynamic } from './dynamic-properties.js';
import { advanceInList } from './list-paths.js';
import { follow, rootSet, useDynamic } from './properties.js';
import { walkScope } from './row-paths.js';

export function bindPath(syntax: PathSyntax, context: Context): Cursor {
  const [first, ...rest] = syntax.steps;
  const name = first?.kind === 'name' ? first.name : '';
  if (isAlias(first)) {
    const value = openAlias(first, context);
    // Protocol 11.2.6.1.3: an alias that is given no value is null.
    return walk(value ? bindCursor(...value) : NULL, rest, context);
  }
  if (name === '$root') return walk(rootSet(rest[0] ?? syntax, context), rest.slice(1), context);
  const lambdaVariable = context.variables.get(name);
  if (lambdaVariable) return walk(lambdaVariable, rest, context);
  if (name === '$it' && !context.standsFor) context.findings.itCount++;
  const scope = name === '$it' ? context.it : context.self;
  if (scope.length === 0) throw notBuilt(context, syntax, '$it after grouping inside a join');
  return walkScope(scope, name === '$it' || name === '$this' ? rest : syntax.steps, context, syntax);
}

export function walk(from: Cursor, steps: readonly StepSyntax[], context: Context): Cursor {
  return steps.reduce((cursor, step, i) => advance(cursor, step, context, steps[i + 1]), from);
}

export function advance(cursor: Cursor, step: StepSyntax, context: Context, next?: StepSyntax): Cursor {
  if (step.kind === 'aggregate') throw notBuilt(context, step, 'The function aggregate');
  if (step.kind === 'name') {
    if (/^(@|\$these$)/.test(step.name)) throw notBuilt(context, step, quote(step.name));
    if (next?.kind === 'arguments' && !takesKey(cursor, step, context)) {
      const { operations } = context.findings.settings.model;
      if (
        operations.some((one) => one.kind === 'function' && [one.qualifiedName, one.name].includes(step.name))
      )
        throw notBuilt(context, step, `The service's function ${quote(step.name)} in an expression`);
      throw fault(context, step, 'UnknownFunction', `Unknown function ${quote(step.name)}`);
    }
  }
  if (cursor.kind === 'collection') return advanceInCollection(cursor, step, context);
  if (cursor.kind === 'list') return advanceInList(cursor.items, step, context);
  if (isNullCursor(cursor)) return step.kind === 'name' ? cursor : advanceInList([], step, context);
  if (step.kind === 'name') {
    if (cursor.kind === 'single') return advanceByName(cursor.form, step, context);
    return lookUp(cursor.members, step.name)?.[1] ?? NULL;
  }
  if (cursor.kind === 'single' && cursor.form.instance?.isUntyped)
    throw notBuilt(context, step, 'A dynamic property as a collection');
  const what =
    step.kind === 'lambda' ? `'${step.operator}'` : step.kind === 'arguments' ? 'A key' : `$${step.kind}`;
  throw fault(
    context,
    step,
    'TypeMismatch',
    `${what} can only follow a collection, and this is a single value,`,
  );
}

/** Brackets after a property or a cast hold a key. After any other name they call a function. */
function takesKey(cursor: Cursor, { name }: NameStep, context: Context): boolean {
  if (cursor.kind === 'single') return findProperty(cursor.form.instance, name, context) !== undefined;
  return context.findings.settings.model.types.has(name);
}

function advanceByName(form: RowForm, step: NameStep, context: Context): Cursor {
  const { instance, members } = form;
  const member = findMember(form, step.name, context)?.[1];
  if (member?.kind === 'nested') return { kind: 'single', form: member.form };
  if (member) return single(useDynamic(member, context, step));

  const property = findProperty(instance, step.name, context);
  if (instance && property) {
    // Whether a search hook matches must not depend on what the caller cannot see.
    if (context.standsFor && isWithheld(context, property)) return NULL;
    noteProperty(context, step, instance, property, purposeFor(context.purpose, property));
    return follow(instance, property, context, step);
  }
  const type = instance && castTarget(context, step, instance.expression.type);
  if (type) return { kind: 'single', form: { members, instance: cast(instance, type) } };
  const own = instance?.expression.type;
  if (own && !isScalarType(own) && lookUp(streamsIn(own, context), step.name))
    throw notBuilt(context, step, `The stream ${quote(step.name)} in an expression`);
  const dynamic = instance && followDynamic(instance, step, context);
  if (!dynamic) throw unknownProperty(context, step, form);
  return single(dynamic);
}
