import { type Class, Edm, isOfType, type StructuredType } from '../../edm/index.js';
import { descendsFrom } from '../scopes/context.js';
import { type EntityRow, passRow, presenceOf, type Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { storedClassOf } from '../stored-path.js';
import { type Hint, renamed, type Term, valueIn } from '../terms/term.js';
import { isAmong } from '../terms/value-tests.js';
import { NEVER } from '../text/logic.js';
import { valueOf } from './structures.js';

/** The structure where it is of the type, and absent elsewhere. */
export function downcast(structure: Structure, type: StructuredType, scope: Scope): Structure {
  const { row, path } = structure;
  const narrowed = row.reached.get(type) ?? restricted(row, typeTest(structure, type, scope));
  if (path.length === 0) row.reached.set(type, narrowed);
  return { row: narrowed, path };
}

/** A condition, or `undefined` if every row is of the type. */
export function typeTest({ row, path }: Structure, type: StructuredType, scope: Scope): string | undefined {
  // An embedded value is always of its declared class.
  const declared = path.at(-1)?.type as StructuredType | undefined;
  if (declared) return isOfType(declared, type) ? undefined : NEVER;
  const { entityClass, discriminator } = row.source.mapping;
  if (entityClass && descendsFrom(entityClass, storedClassOf(type))) return undefined;
  if (!discriminator) return NEVER;
  const values = [...discriminator.values].flatMap(([each, value]) =>
    descendsFrom(each, storedClassOf(type)) ? value : [],
  );
  return isAmong(scope.dialect, valueOf(row, discriminator.column, scope), values);
}

export function typeName({ row, path }: Structure, declared: StructuredType, scope: Scope): Term {
  const { entityClass = storedClassOf(declared), discriminator } = row.source.mapping;
  const nameOf = (actual: Class): Term =>
    scope.dialect.literal(nearestType(declared, actual).qualifiedName, Edm.String);
  const fallback = nameOf(path.length === 0 ? entityClass : storedClassOf(declared));
  if (!discriminator || path.length > 0) return where(presenceOf(row), fallback);
  const { sql, form } = valueOf(row, discriminator.column, scope);
  const names = [...discriminator.values].map(
    ([each, value]) => `WHEN ${valueIn(form, value)} THEN ${nameOf(each).sql}`,
  );
  return where(presenceOf(row), renamed(fallback, `CASE ${sql} ${names.join(' ')} ELSE ${fallback.sql} END`));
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
