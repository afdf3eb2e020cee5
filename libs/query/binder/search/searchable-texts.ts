import { Edm, type EdmType, type StructuredType } from '../../../edm/index.js';
import type { Expression } from '../../tree/expression.js';
import { propertyOf } from '../../tree/nodes.js';
import { type Context, spend } from '../context/context.js';
import { propertiesOf } from '../context/visibility.js';
import type { Operand, RowForm } from '../context/scope.js';

/** The strings of a row, less those that may not be filtered on: a match would give them away. */
export function searchableTexts({ instance, members }: RowForm, context: Context): Expression[] {
  const { settings } = context.findings;
  const dynamic = [...members.values()].flatMap((member) => {
    if (member.kind === 'nested') return member.needsExpand ? [] : searchableTexts(member.form, context);
    if (member.expression.type !== Edm.String) return [];
    spend(context, { position: 0 }, member.nodes);
    const permitted = member.sources.every((source) => settings.permits({ ...source, purpose: 'filter' }));
    return permitted ? [member.expression] : [];
  });
  return instance ? [...textsIn(instance, context, []), ...dynamic] : dynamic;
}

function textsIn(operand: Operand, context: Context, around: readonly EdmType[]): Expression[] {
  const { expression, via, set } = operand;
  if (expression.type === Edm.String) return [expression];
  if (around.includes(expression.type)) return [];
  const owner = expression.type as StructuredType;
  return [...propertiesOf(operand, context).values()].flatMap((property) => {
    if (property.kind === 'navigation' || property.isCollection) return [];
    if (!context.findings.settings.permits({ purpose: 'filter', property, owner, via, set })) return [];
    const value = { expression: propertyOf(expression, property), via: property, set };
    return textsIn(value, context, [...around, owner]);
  });
}
