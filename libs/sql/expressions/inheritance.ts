import { type Class, Edm, isOfType, type StructuredType } from '../../edm/index.js';
import { TYPE_MEMBER } from '../../query/index.js';
import { checkQueryable, documentAt, scalarOf } from '../documents/document-terms.js';
import { placeOf } from '../documents/place.js';
import { descendsFrom } from '../scopes/context.js';
import { type EntityRow, passRow, type Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { storedClassOf } from '../stored-path.js';
import { type Hint, renamed, type Term, valueIn } from '../terms/term.js';
import { isAmong } from '../terms/value-tests.js';
import { NEVER } from '../text/logic.js';
import { hasValue } from './presence.js';
import { valueOf } from './structures.js';

/** The structure where it is of the type, and absent elsewhere. */
export function downcast(structure: Structure, type: StructuredType, scope: Scope): Structure {
  const { row, path } = structure;
  const narrowed = row.reached.get(type) ?? restricted(row, typeTest(structure, type, scope));
  if (path.length === 0) row.reached.set(type, narrowed);
  return { row: narrowed, path };
}

/** A condition, or `undefined` if every row is of the type. */
export function typeTest(structure: Structure, type: StructuredType, scope: Scope): string | undefined {
  const { row, path } = structure;
  const declared = path.at(-1)?.type as StructuredType | undefined;
  const { entityClass } = row.source.mapping;
  const stored = storedClassOf(type);
  if (declared ? isOfType(declared, type) : entityClass && descendsFrom(entityClass, stored))
    return undefined;
  const marks = marksOf(structure, type, scope);
  if (!marks) return NEVER;
  const values = [...marks.values].flatMap(([each, value]) => (descendsFrom(each, stored) ? value : []));
  return isAmong(scope.dialect, marks.term, values);
}

export function typeName(structure: Structure, declared: StructuredType, scope: Scope): Term {
  const { entityClass } = structure.row.source.mapping;
  const nameOf = (actual: Class): Term =>
    scope.dialect.literal(nearestType(declared, actual).qualifiedName, Edm.String);
  const fallback = nameOf((structure.path.length === 0 ? entityClass : undefined) ?? storedClassOf(declared));
  const marks = marksOf(structure, declared, scope);
  if (!marks) return where(hasValue(structure, scope), fallback);
  const { sql, form } = marks.term;
  const names = [...marks.values].map(
    ([each, value]) => `WHEN ${valueIn(form, value)} THEN ${nameOf(each).sql}`,
  );
  return where(
    hasValue(structure, scope),
    renamed(fallback, `CASE ${sql} ${names.join(' ')} ELSE ${fallback.sql} END`),
  );
}

/** What tells the classes apart, at least those of the type. An embedded value is always of its declared class. */
function marksOf(
  structure: Structure,
  type: StructuredType,
  scope: Scope,
): { term: Term; values: ReadonlyMap<Class, string> } | undefined {
  const { row, path } = structure;
  const place = placeOf(structure);
  if (!place) {
    const discriminator = path.length === 0 ? row.source.mapping.discriminator : undefined;
    return discriminator && { term: valueOf(row, discriminator.column, scope), values: discriminator.values };
  }
  const property = path.at(-1);
  if (place.isWithheld) return undefined;
  if (property) checkQueryable(place, property);
  const mark = { ...place, within: [...place.within, TYPE_MEMBER] };
  const classes = [type, ...type.derivedTypes].map(storedClassOf);
  return {
    term: documentAt(mark, scope, (document) => scalarOf(document, Edm.String, scope.dialect)),
    values: new Map(classes.map((each) => [each, each.name])),
  };
}

function nearestType(declared: StructuredType, actual: Class): StructuredType {
  return (declared.derivedTypes as readonly StructuredType[]).reduce(
    (nearest, type) =>
      descendsFrom(actual, storedClassOf(type)) && isOfType(type, nearest) ? type : nearest,
    declared,
  );
}

function restricted(row: EntityRow, condition: string | undefined): EntityRow {
  return condition === undefined ? row : passRow(row, row.host, (term) => where(condition, term), true);
}

/** The term where the condition holds, and null elsewhere. What an index could rule out, it still can. */
function where(condition: string | undefined, term: Term): Term {
  if (condition === undefined) return term;
  const guard = (sql: string): string => `CASE WHEN ${condition} THEN ${sql} END`;
  const { indexed, hints = [], plain } = term;
  const exact: Hint[] = indexed
    ? [{ ...indexed, equal: (value) => [value], range: (value) => [value, value] }]
    : [];
  return {
    ...renamed(term, guard(term.sql)),
    nullable: true,
    hints: [...hints, ...exact],
    plain: plain && { sql: guard(plain.sql), form: plain.form },
  };
}
