import { isScalarType, type StructuralProperty } from '../../edm/index.js';
import type { Variable } from '../../query/index.js';
import type { Binding, EntityRow } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { SqlMapping } from '../source.js';
import { storedClassOf } from '../stored-path.js';
import { countTerm } from '../terms/results.js';
import type { Term } from '../terms/term.js';
import type { Select } from '../text/select.js';
import { checkQueryable, documentAt, scalarOf } from './document-terms.js';
import { ITEM, type Place, placeOf } from './place.js';

/** Adds a table with a row for each item of a collection of values, and gives what `variable` stands for. */
export function openItems(
  place: Place,
  property: StructuralProperty,
  variable: Variable,
  scope: Scope,
  into: Select,
): Binding {
  checkQueryable(place, property);
  const { context, dialect } = scope;
  const { type } = property;
  const alias = context.alias();
  into.join({ text: dialect.documents.items(documentAt(place, scope).sql, alias) });
  const position = countTerm(dialect, dialect.tuples(alias).ordinal);
  scope.bind(context.positionOf(variable), position);

  const mapping: SqlMapping = {
    entityClass: isScalarType(type) ? undefined : storedClassOf(type),
    key: [ITEM],
    column: () => undefined,
    relation: () => undefined,
  };
  const row: EntityRow = {
    source: { connection: context.connection, mapping, isOrdered: false, rows: { table: [] } },
    host: into,
    optional: false,
    reached: new Map(),
    project: (make) => make(alias),
    witness: () => position,
  };
  if (!isScalarType(type)) return { row, path: [] };
  const use = (item: Term): Term => scalarOf(item, type, dialect, property);
  return documentAt(placeOf({ row, path: [] }) as Place, scope, use);
}
