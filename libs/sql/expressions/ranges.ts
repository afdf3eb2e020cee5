import { type EntityType, isScalarType, type Property, type StructuralProperty } from '../../edm/index.js';
import type { Range } from '../../query/index.js';
import {
  type Binding,
  type EntityRow,
  fieldOf,
  isStructure,
  presenceOf,
  type Structure,
} from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { SqlColumn, SqlRelation, SqlSource } from '../source.js';
import { storedTerm } from '../terms/columns.js';
import type { Term } from '../terms/term.js';
import { allOf } from '../text/logic.js';
import { unsupported } from '../text/refusals.js';
import { Select } from '../text/select.js';
import { condition } from './conditions.js';
import { typeTest } from './inheritance.js';
import { propertyTerm } from './properties.js';
import { columnOf, embedded, storedOf, structureOf } from './structures.js';

/**
 * Adds the tables and conditions of a range to a SELECT, and binds its variable. `owner` stands in for the
 * owner of the range's property.
 */
export function openRange(range: Range, scope: Scope, owner?: Structure, into = scope.select): Binding {
  const binding = openOrigin(range, scope, owner, into);
  scope.bind(range.variable, binding);
  if (range.filter) into.conditions.push(condition(range.filter, scope));
  return binding;
}

/** As `openRange`, but with an outer join, which leaves the variable absent where the range is empty. */
export function joinRange(range: Range, scope: Scope, owner?: Structure): Binding {
  const inner = new Select();
  const binding = openRange(range, scope.nested(scope.select), owner, inner);
  if (inner.tables.length === 0 || !isStructure(binding)) {
    if (!range.filter) return binding;
    throw unsupported('A filtered outer join with a structural property cannot run in the database');
  }
  const text = inner.tables.length === 1 ? inner.from() : `(${inner.from()})`;
  scope.select.join({ text, on: allOf(inner.conditions), outer: true });

  const { source, project, witness } = binding.row;
  const nullable = (term: Term): Term => ({ ...term, nullable: true });
  const row: EntityRow = {
    source,
    host: scope.select,
    optional: true,
    reached: new Map(),
    project: (make) => nullable(project(make)),
    witness: () => nullable(witness()),
  };
  return { row, path: [] };
}

function openOrigin(
  { origin, variable }: Range,
  scope: Scope,
  given: Structure | undefined,
  into: Select,
): Binding {
  const { context } = scope;
  const type = variable.type as EntityType;
  if (origin.kind !== 'property') {
    const alias = context.alias();
    const source = origin.kind === 'result' ? context.result(type) : context.door(origin.set);
    into.join({ text: context.table(source.rows, alias) });
    return entityAt(alias, source, type, scope, into);
  }

  const owner = given ?? structureOf(origin.owner, scope);
  const { property, set } = origin;
  if (property.kind === 'structural') return openStructural(owner, property, scope, into);
  const relation = owner.row.source.mapping.relation(...fieldOf(owner, property));
  if (!relation || !set) throw noRelation(property);
  const source = context.door(set);
  const alias = link(owner.row, relation, source, scope, into);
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
  target: SqlSource,
  scope: Scope,
  into: Select,
): string {
  const { context, dialect } = scope;
  const at = (alias: string, column: SqlColumn): string =>
    storedTerm(dialect, context.column(alias, column.name), column).sql;
  const first = context.alias();
  into.conditions.push(
    ...join.map(({ from, to }) => `${at(first, to)} = ${storedOf(owner, from, scope).sql}`),
  );
  if (!junction) {
    into.join({ text: context.table(target.rows, first) });
    return first;
  }
  const second = context.alias();
  const on = allOf(junction.join.map(({ from, to }) => `${at(second, to)} = ${at(first, from)}`));
  into.join({ text: context.table(junction, first), role: 'junction' });
  into.join({ text: context.table(target.rows, second), on });
  return second;
}

/** `joined` is a column that cannot be null in a row that is there. */
function entityAt(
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
      storedOf(row, joined ?? source.mapping.key[0] ?? columnOf(entity, type.key[0] as Property), scope),
  };
  const entity = { row, path: [] };
  return entity;
}

/** A single value is a range of one item, or of none if it is null. */
function openStructural(owner: Structure, property: StructuralProperty, scope: Scope, into: Select): Binding {
  if (property.isCollection) {
    throw unsupported(`'${property.name}' is a collection of values, which cannot be read from the database`);
  }
  if (isScalarType(property.type)) {
    const term = propertyTerm(owner, property, scope);
    into.conditions.push(`${term.sql} IS NOT NULL`);
    return term;
  }
  const present = presenceOf(owner.row);
  if (present !== undefined) into.conditions.push(present);
  return embedded(owner, property);
}
