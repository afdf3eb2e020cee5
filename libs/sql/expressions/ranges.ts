import { type EntityType, isScalarType, type Property, type StructuralProperty } from '../../edm/index.js';
import type { Range } from '../../query/index.js';
import { openItems } from '../documents/items.js';
import {
  type Binding,
  type EntityRow,
  fieldOf,
  isStructure,
  passBinding,
  passRow,
  type Structure,
} from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { SqlColumn, SqlJoin, SqlRelation, SqlSource } from '../source.js';
import { storedTerm } from '../terms/columns.js';
import { asIs } from '../terms/term.js';
import { allOf, ALWAYS } from '../text/logic.js';
import { unsupported } from '../text/refusals.js';
import { Select, type Table } from '../text/select.js';
import { condition } from './conditions.js';
import { typeTest } from './inheritance.js';
import { hasValue } from './presence.js';
import { propertyTerm } from './properties.js';
import { openList } from './lists.js';
import { visibleRows } from './visible-rows.js';
import { embedded, storedOf, storedPlace, structureOf } from './structures.js';

/**
 * Adds the tables and conditions of a range to a SELECT, and binds its variable. `owner` stands in for the
 * owner of the range's property.
 */
export function openRange(range: Range, scope: Scope, owner?: Structure): Binding {
  const binding = openOrigin(range, scope, owner, scope.select);
  scope.bind(range.variable, binding);
  const inTime = owner ? undefined : timeCheck(range, binding, scope);
  if (inTime) scope.select.conditions.push(inTime);
  if (range.filter) scope.select.conditions.push(condition(range.filter, scope));
  return binding;
}

/** As `openRange`, but with an outer join, which leaves the variable absent where the range is empty. */
export function joinRange(range: Range, scope: Scope, owner?: Structure): Binding {
  const inner = new Select();
  const binding = openOrigin(range, scope, owner, inner);
  if (inner.tables.length === 0) {
    if (!range.filter) return binding;
    throw unsupported('A filtered outer join with a structural property cannot run in the database');
  }
  // The filter may join more, to the rows on either side, and only a subquery can see both.
  const [first, target] = inner.tables as [Table, Table?];
  const tests = scope.nested(new Select());
  if (target) {
    tests.select.join({ text: target.text });
    tests.select.conditions.push(target.on ?? ALWAYS);
  }
  tests.bind(range.variable, passBinding(binding, tests.select, asIs));
  if (range.filter) tests.select.conditions.push(condition(range.filter, tests));
  const inTime = timeCheck(range, binding, scope);
  if (inTime) tests.select.conditions.unshift(inTime);
  const { tables, conditions } = tests.select;
  const on = allOf([
    ...inner.conditions,
    ...(tables.length > 0 ? [`EXISTS (${tests.select.write()})`] : conditions),
  ]);
  scope.select.join({ text: first.text, on, outer: true });
  // A junction's row has been kept only if its target passes. MariaDB gets a join in brackets wrong.
  if (target) scope.select.join({ ...target, outer: true });
  if (!isStructure(binding)) return { ...binding, nullable: true };
  return { row: passRow(binding.row, scope.select, (term) => ({ ...term, nullable: true }), true), path: [] };
}

function timeCheck({ origin }: Range, binding: Binding, { context }: Scope): string | undefined {
  const isLoop =
    origin.kind === 'set' || (origin.kind === 'property' && origin.set && origin.property.isCollection);
  return isLoop && isStructure(binding)
    ? context.inTime(() => binding.row.witness().sql, origin.kind === 'set')
    : undefined;
}

function openOrigin(
  { origin, variable }: Range,
  scope: Scope,
  given: Structure | undefined,
  into: Select,
): Binding {
  const { context } = scope;
  const type = variable.type as EntityType;
  if (origin.kind === 'sequence') return openList(origin, variable, scope, into);
  if (origin.kind !== 'property') {
    const alias = context.alias();
    const set = origin.kind === 'set' ? origin.set : undefined;
    const source = set ? context.door(set) : context.result(type);
    into.join({ text: visibleRows(source, type, set, alias, context) });
    return entityAt(alias, source, type, scope, into);
  }

  const owner = given ?? structureOf(origin.owner, scope);
  const { property, set } = origin;
  if (property.kind === 'structural') {
    return property.isCollection
      ? openItems(storedPlace(owner, property), property, variable, scope, into)
      : openStructural(owner, property, scope, into);
  }
  const relation = owner.row.source.mapping.relation(...fieldOf(owner, property));
  if (!relation || !set) throw noRelation(property);
  const source = context.door(set);
  const alias = link(
    owner.row,
    relation,
    (name) => visibleRows(source, type, set, name, context),
    scope,
    into,
  );
  const target = entityAt(alias, source, type, scope, into, (relation.junction ?? relation).join[0]?.to);
  const test = property.type === set.type ? undefined : typeTest(target, property.type, scope);
  if (test !== undefined) into.conditions.push(test);
  return target;
}

function noRelation({ name }: Property): Error {
  return unsupported(`'${name}' is no relation in the database, so it cannot be followed in a query`);
}

/** Joins compare as the database's own foreign keys do. Gives the alias of the target. */
function link(
  owner: EntityRow,
  { join, junction }: SqlRelation,
  target: (alias: string) => string,
  scope: Scope,
  into: Select,
): string {
  const { context, dialect } = scope;
  const at = (alias: string, column: SqlColumn): string =>
    storedTerm(dialect, context.column(alias, column.name), column).sql;
  const first = context.alias();
  into.conditions.push(
    ...join.map(typed).map(({ from, to }) => `${at(first, to)} = ${storedOf(owner, from, scope).sql}`),
  );
  if (!junction) {
    into.join({ text: target(first) });
    return first;
  }
  const second = context.alias();
  const on = allOf(junction.join.map(typed).map(({ from, to }) => `${at(second, to)} = ${at(first, from)}`));
  const table = context.table(junction, first);
  const columns = [...join.map(({ to }) => to), ...junction.join.map(({ from }) => from)];
  const list = [...new Set(columns.map(({ name }) => context.column(first, name)))].join(', ');
  const text = junction.mayRepeat ? `(SELECT DISTINCT ${list} FROM ${table}) ${first}` : table;
  into.join({ text, role: 'junction' });
  into.join({ text: target(second), on });
  return second;
}

/** A column of unknown type, as in a view, has that of the column that it is joined to. */
function typed({ from, to }: SqlJoin): SqlJoin {
  if ((from.type === undefined) === (to.type === undefined)) return { from, to };
  const type = from.type ?? to.type;
  return { from: { ...from, type }, to: { ...to, type } };
}

/** `joined` is a column that cannot be null in a row that is there. */
export function entityAt(
  alias: string,
  source: SqlSource,
  type: EntityType,
  scope: Scope,
  host: Select,
  joined?: SqlColumn,
): Structure {
  const row: EntityRow = {
    source,
    host,
    optional: false,
    reached: new Map(),
    project: (make) => make(alias),
    witness: () =>
      storedOf(
        row,
        joined ?? source.mapping.key[0] ?? storedPlace(entity, type.key[0] as Property).column,
        scope,
      ),
  };
  const entity = { row, path: [] };
  return entity;
}

/** A single value is a range of one item, or of none if it is null. */
function openStructural(owner: Structure, property: StructuralProperty, scope: Scope, into: Select): Binding {
  if (isScalarType(property.type)) {
    const term = propertyTerm(owner, property, scope);
    into.conditions.push(`${term.sql} IS NOT NULL`);
    return term;
  }
  const present = hasValue(embedded(owner, property), scope);
  if (present !== undefined) into.conditions.push(present);
  return embedded(owner, property);
}
