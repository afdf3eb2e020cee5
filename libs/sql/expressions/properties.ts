import { isScalarType, type ScalarType, type StructuralProperty } from '../../edm/index.js';
import type { Expression } from '../../query/index.js';
import { checkQueryable, documentAt, scalarOf } from '../documents/document-terms.js';
import { notGiven } from '../documents/place.js';
import type { Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { renamed, type Term } from '../terms/term.js';
import { unsupported } from '../text/refusals.js';
import { storedPlace, structureOf, valueOf } from './structures.js';

export function propertyTerm(owner: Structure, property: StructuralProperty, scope: Scope): Term {
  const place = storedPlace(owner, property);
  const type = property.type as ScalarType;
  if (place.isWithheld) {
    const nothing = scope.dialect.literal(null, type);
    return { ...renamed(nothing, nothing.sql), refusal: () => notGiven(property) };
  }
  if (place.isDocument) {
    checkQueryable(place, property);
    return documentAt(place, scope, (document) => scalarOf(document, type, scope.dialect, property));
  }
  if (place.column.transformer) {
    throw unsupported(
      `'${property.name}' is stored in another form, so a query can only test it with eq, ne or in against literals`,
    );
  }
  const term = valueOf(owner.row, place.column, scope, type);
  return property.nullable && !term.nullable ? { ...term, nullable: true } : term;
}

/** The term for a property of a row, if it is one column that holds the value as it is. */
export function plainColumn(node: Expression, scope: Scope): Term | undefined {
  if (node.kind !== 'property' || node.owner.kind !== 'variable' || !isScalarType(node.type))
    return undefined;
  const owner = structureOf(node.owner, scope);
  const { column, isDocument, isWithheld } = storedPlace(owner, node.property);
  return isDocument || isWithheld || column.transformer
    ? undefined
    : valueOf(owner.row, column, scope, node.type);
}
