import { Edm, type Facets, type Property, type ScalarType } from '../../edm/index.js';
import type { Dialect } from '../dialects/dialect.js';
import type { Scope } from '../scopes/scope.js';
import { columnTerm } from '../terms/columns.js';
import { renamed, type Term } from '../terms/term.js';
import { unsupported } from '../text/refusals.js';
import { ITEM, notGiven, type Place } from './place.js';

/** A document in SQL, which is null where JSON has null or nothing. `use` makes the term that leaves the row. */
export function documentAt(
  { row, column, within }: Place,
  { context, dialect: { documents } }: Scope,
  use: (document: Term) => Term = (document) => document,
): Term {
  return row.project((alias) => {
    const whole =
      column === ITEM
        ? documents.item(alias)
        : documents.of(context.column(alias, column.name), column.document ?? 'json');
    const sql = within.reduce((document, name) => documents.member(document, name), whole);
    return use({ sql, form: documents.form, type: Edm.String, nullable: true });
  });
}

/** The scalar that a document is. */
export function scalarOf(document: Term, type: ScalarType, dialect: Dialect, facets: Facets = {}): Term {
  if (type.family === 'json')
    return { ...document, type, form: { ...document.form, decode: (text) => type.fromJs(text) } };
  if (type.kind === 'primitive')
    return { ...dialect.documents.scalar(document.sql, type, facets), type, nullable: true };
  const { sql } = dialect.documents.scalar(document.sql, Edm.String, {});
  const term = columnTerm(dialect, sql, { name: ITEM.name, type: 'text', nullable: true }, type);
  return renamed(term, term.sql);
}

/** A query can look into a document only as it is stored. */
export function checkQueryable({ column, isWithheld }: Place, property: Property): void {
  if (isWithheld) throw notGiven(property);
  if (column.transformer)
    throw unsupported(
      `'${property.name}' is stored in another form, so it can be read but not used in a query`,
    );
}
