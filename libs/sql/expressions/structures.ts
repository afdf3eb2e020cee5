import { Edm, memoized, type Property, type ScalarType } from '../../edm/index.js';
import type { Expression } from '../../query/index.js';
import type { Dialect } from '../dialects/dialect.js';
import { placeOf, type Place } from '../documents/place.js';
import { fieldOf, type EntityRow, type Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { SqlColumn } from '../source.js';
import { columnTerm, storedTerm } from '../terms/columns.js';
import type { Term } from '../terms/term.js';
import { unsupported } from '../text/refusals.js';
import { downcast } from './inheritance.js';
import { joinRange } from './ranges.js';

/** An expression whose value is an entity or a complex value. */
export function structureOf(node: Expression, scope: Scope): Structure {
  switch (node.kind) {
    case 'variable':
      return scope.get(node) as Structure;
    case 'property':
      return embedded(structureOf(node.owner, scope), node.property);
    case 'downcast':
      return downcast(structureOf(node.operand, scope), node.type, scope);
    case 'navigation': {
      const owner = structureOf(node.owner, scope);
      const { reached, host } = owner.row;
      const { owner: from, property, set } = node;
      const variable = { kind: 'variable', name: property.name, type: node.type, nullable: true } as const;
      const range = { origin: { kind: 'property', owner: from, property, set }, variable } as const;
      const key = owner.row.source.mapping.relation(...fieldOf(owner, property)) ?? property;
      const row = reached.get(key) ?? (joinRange(range, scope.nested(host), owner) as Structure).row;
      reached.set(key, row);
      return { row, path: [] };
    }
    case 'member': {
      const member = scope.members.get(node) ?? (joinRange(node.range, scope) as Structure);
      scope.members.set(node, member);
      return member;
    }
    default:
      throw new Error(`A ${node.kind} has no structured value.`);
  }
}

export function embedded({ row, path }: Structure, property: Property): Structure {
  return { row, path: [...path, property] };
}

export function storedPlace(owner: Structure, property: Property): Place {
  const place = placeOf(embedded(owner, property));
  if (place) return place;
  const name = [...owner.path, property].map((each) => each.name).join('/');
  throw unsupported(`'${name}' has no column in the database, so it cannot be read or used in a query`);
}

export function valueOf(
  row: EntityRow,
  column: SqlColumn,
  scope: Scope,
  type: ScalarType = Edm.String,
): Term {
  return row.project((alias) => termAt(alias, column, type, scope));
}

export function storedOf(row: EntityRow, column: SqlColumn, scope: Scope): Term {
  return row.project((alias) => storedTerm(scope.dialect, scope.context.column(alias, column.name), column));
}

/** Requests read the same columns under the same few aliases, again and again. */
const termsOf = memoized<SqlColumn, { alias: string; dialect: Dialect; term: Term }[]>(() => []);
const MOST_TERMS = 16;

function termAt(alias: string, column: SqlColumn, type: ScalarType, { dialect, context }: Scope): Term {
  const known = termsOf(column);
  for (const each of known)
    if (each.alias === alias && each.term.type === type && each.dialect === dialect) return each.term;
  const term = columnTerm(dialect, context.column(alias, column.name), column, type);
  if (known.push({ alias, dialect, term }) > MOST_TERMS) known.shift();
  return term;
}
