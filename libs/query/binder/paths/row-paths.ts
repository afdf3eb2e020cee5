import { isScalarType, ODataError } from '../../../edm/index.js';
import type { ExpressionSyntax, Located, StepSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { choose, FALSE, isPresent, logical, TRUE } from '../../tree/nodes.js';
import { type Context, fault, notBuilt } from '../context/context.js';
import { type Cursor, single, singleOf } from '../context/cursor.js';
import { findMember } from '../context/names.js';
import type { RowForm, Scope } from '../context/scope.js';
import { unify } from '../expressions/coercion.js';
import { walk } from './member-paths.js';

/** In rows of several forms, a path has its value where the form has it, and is null elsewhere. */
export function walkScope(scope: Scope, steps: readonly StepSyntax[], context: Context, at: Located): Cursor {
  const [only] = scope;
  if (only && scope.length === 1) return walk({ kind: 'single', form: only }, steps, context);
  const found = inEachForm(scope, (form) => walk({ kind: 'single', form }, steps, context));
  if (found.every(([, cursor]) => isScalar(cursor))) {
    const operands = found.map(([, cursor]) => singleOf(cursor, context, at));
    const values = unify(operands, context, at, 'A path in the result of concat');
    const branches = found.map(([{ when = TRUE }], i) => ({ when, then: values[i] as Expression }));
    return single({ expression: choose(branches) });
  }
  const [first] = found;
  if (
    first &&
    sharedForm(
      found.map(([form]) => form),
      steps[0],
      context,
    )
  )
    return first[1];
  throw notBuilt(context, at, 'A structure that differs between the sequences of concat');
}

function isScalar(cursor: Cursor): boolean {
  const type = cursor.kind === 'single' && cursor.form.instance?.expression.type;
  return !!type && isScalarType(type);
}

/** One form that can stand for all where a path starts with this step: in rows that lack it, its start is null. */
export function sharedForm(
  forms: Scope,
  step: StepSyntax | undefined,
  context: Context,
): RowForm | undefined {
  const startIn = (form: RowForm): unknown =>
    (step?.kind === 'name' ? findMember(form, step.name, context)?.[1] : undefined) ?? form.instance;
  const having = forms.filter(startIn);
  return new Set(having.map(startIn)).size === 1 ? having[0] : undefined;
}

function inFormsThatKnow<T>(
  scope: Scope,
  bind: (form: RowForm) => T,
): [found: [RowForm, T][], unknown: unknown] {
  let unknown: unknown;
  const found = scope.flatMap((form): [RowForm, T][] => {
    try {
      return [[form, bind(form)]];
    } catch (error) {
      if (!(error instanceof ODataError) || error.code !== 'UnknownProperty') throw error;
      unknown ??= error;
      return [];
    }
  });
  return [found, unknown];
}

/** Binds in every form that knows the names; fails if none does. */
export function inEachForm<T>(scope: Scope, bind: (form: RowForm) => T): [RowForm, T][] {
  const [found, unknown] = inFormsThatKnow(scope, bind);
  if (found.length === 0) throw unknown;
  return found;
}

/** Whether a row has a property at all, which it has not once that is aggregated away (Data Aggregation 3.7). */
export function bindIsDefined(
  [path, more]: readonly ExpressionSyntax[],
  context: Context,
  at: Located,
): Expression {
  if (
    path?.kind !== 'path' ||
    more ||
    path.steps.some((step) => step.kind !== 'name' || /^[$@]/.test(step.name))
  ) {
    throw fault(context, at, 'TypeMismatch', "'isdefined' needs the path of one property");
  }
  const [found, unknown] = inFormsThatKnow(context.self, (form) =>
    walk({ kind: 'single', form }, path.steps, context),
  );
  if (found.length === 0) {
    if (context.self.every(({ instance }) => instance)) throw unknown;
    return FALSE;
  }
  return logical(
    'or',
    found.map(([{ when }, cursor]) => logical('and', [when, hasOwner(cursor)])),
  );
}

function hasOwner(cursor: Cursor): Expression | undefined {
  const reached =
    cursor.kind === 'collection'
      ? cursor.range.origin
      : cursor.kind === 'single'
        ? cursor.form.instance?.expression
        : undefined;
  return reached && 'owner' in reached && reached.owner.nullable ? isPresent(reached.owner) : undefined;
}
