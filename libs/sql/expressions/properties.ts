import { ODataError, type ScalarType, type StructuralProperty } from '../../edm/index.js';
import type { Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { renamed, type Term } from '../terms/term.js';
import { unsupported } from '../text/refusals.js';
import { columnOf, valueOf } from './structures.js';

export function propertyTerm(owner: Structure, property: StructuralProperty, scope: Scope): Term {
  const column = columnOf(owner, property);
  const type = property.type as ScalarType;
  if (owner.row.source.withheld?.has(column.name)) {
    const nothing = scope.dialect.literal(null, type);
    const message = `'${property.name}' is not given here, so it cannot be used in a query.`;
    return { ...renamed(nothing, nothing.sql), refusal: () => new ODataError('NotAllowed', message) };
  }
  if (column.transformer) {
    throw unsupported(
      `'${property.name}' is stored in another form, so a query can only test it with eq, ne or in against literals`,
    );
  }
  const term = valueOf(owner.row, column, scope, type);
  return property.nullable && !term.nullable ? { ...term, nullable: true } : term;
}
