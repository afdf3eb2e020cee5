import { Edm, type StructuredType } from '../../../edm/index.js';
import type { SearchSyntax } from '../../../uri/index.js';
import type { Expression } from '../../tree/expression.js';
import { call, isTrue, literal, logical, not, propertyOf } from '../../tree/nodes.js';
import { type Context, placeOf } from '../context/context.js';
import { propertiesOf } from '../context/names.js';
import type { Operand, RowForm } from '../context/scope.js';

/** A term matches a row if one of its strings contains the term, in any case. */
export function bindSearch(syntax: SearchSyntax, context: Context): Expression {
  switch (syntax.kind) {
    case 'term':
      return logical(
        'or',
        context.self.map((form) => logical('and', [form.when, matches(form, syntax, context)])),
      );
    case 'not':
      return not(isTrue(bindSearch(syntax.operand, context)));
    default:
      return logical(
        syntax.kind,
        syntax.operands.map((operand) => bindSearch(operand, context)),
      );
  }
}

function matches(form: RowForm, syntax: SearchSyntax & { kind: 'term' }, context: Context): Expression {
  const term = call('toLower', literal(Edm.String, syntax.text));
  const texts = textsOf(form, context);
  context.findings.spend(3 * texts.length, placeOf(context, syntax));
  return logical(
    'or',
    texts.map((text) => call('contains', call('toLower', text), term)),
  );
}

/** What may not be filtered on is not searched either: a match would give it away. */
function textsOf({ instance, members }: RowForm, context: Context): Expression[] {
  const { settings } = context.findings;
  const dynamic = [...members.values()].flatMap((member) => {
    if (member.kind === 'nested') return member.needsExpand ? [] : textsOf(member.form, context);
    const permitted = member.sources.every((source) => settings.permits({ ...source, purpose: 'filter' }));
    return permitted && member.expression.type === Edm.String ? [member.expression] : [];
  });
  return instance ? [...textsIn(instance, context, []), ...dynamic] : dynamic;
}

function textsIn(operand: Operand, context: Context, around: readonly unknown[]): Expression[] {
  const { expression, via, set } = operand;
  if (expression.type === Edm.String) return [expression];
  if (around.includes(expression.type)) return [];
  const owner = expression.type as StructuredType;
  return [...propertiesOf(operand).values()].flatMap((property) => {
    if (property.kind === 'navigation' || property.isCollection) return [];
    if (!context.findings.settings.permits({ purpose: 'filter', property, owner, via, set })) return [];
    return textsIn({ expression: propertyOf(expression, property), via: property, set }, context, [
      ...around,
      owner,
    ]);
  });
}
