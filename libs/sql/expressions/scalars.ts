import { Edm, type ScalarType, type StructuredType } from '../../edm/index.js';
import { type Call, type Case, type Convert, type Expression, OPERATIONS } from '../../query/index.js';
import type { Scope } from '../scopes/scope.js';
import { countTerm, truthTerm } from '../terms/results.js';
import { canHold, type Term, usable } from '../terms/term.js';
import { isNullTerm } from '../terms/value-tests.js';
import { allOf, anyOf, holds } from '../text/logic.js';
import { checkLength, writeAll } from '../text/refusals.js';
import { condition, subquery } from './conditions.js';
import { dynamicTerm } from './dynamic.js';
import { typeName } from './inheritance.js';
import { propertyTerm } from './properties.js';
import { sequenceCall } from './sequences.js';
import { structureOf } from './structures.js';

/** What a search gives for a text that the database cannot hold, and so cannot contain. */
const NOT_FOUND: Partial<Record<Call['operation'], boolean | number>> = {
  contains: false,
  startsWith: false,
  endsWith: false,
  indexOf: -1,
};

/** A scalar expression, to compute with. */
export function scalar(node: Expression, scope: Scope): Term {
  return usable(readable(node, scope));
}

/** A scalar expression that is only to be read, which more of them can be. */
export function readable(node: Expression, scope: Scope): Term {
  const term = compile(node, scope);
  checkLength(term.sql.length);
  return term;
}

/** A condition. Whether a column is null is known even where its value cannot be computed with. */
export function isNullScalar(node: Expression, scope: Scope): string {
  const term = readable(node, scope);
  return isNullTerm(term.column === undefined ? usable(term) : term);
}

function compile(node: Expression, scope: Scope): Term {
  const { dialect } = scope;
  switch (node.kind) {
    case 'literal':
      return dialect.literal(node.value, node.type);
    case 'variable':
      return scope.get(node) as Term;
    case 'property':
      return propertyTerm(structureOf(node.owner, scope), node.property, scope);
    case 'typeName':
      return typeName(structureOf(node.operand, scope), node.operand.type as StructuredType, scope);
    case 'comparison':
    case 'in':
    case 'isNull':
      return truthTerm(dialect, holds(condition(node, scope)));
    case 'exists':
      return truthTerm(dialect, condition(node, scope));
    case 'logical': {
      const operands = writeAll(node.operands, (operand) => scalar(operand, scope).sql);
      return truthTerm(dialect, (node.operator === 'and' ? allOf : anyOf)(operands), true);
    }
    case 'not': {
      const { sql, nullable } = scalar(node.operand, scope);
      return truthTerm(dialect, `(NOT ${sql})`, nullable);
    }
    case 'count':
      return countTerm(dialect, subquery('COUNT(*)', node.range, scope));
    case 'call':
      return call(node, scope);
    case 'convert':
      return convert(node, scope);
    case 'case':
      return choice(node, scope);
    case 'dynamic':
      return dynamicTerm(node, scope);
    case 'sequenceCall':
      return sequenceCall(node, scope);
    default:
      throw new Error(`A ${node.kind} has no scalar value.`);
  }
}

function call({ operation, arguments: nodes, type }: Call, scope: Scope): Term {
  const args = nodes.map((node) => readable(node, scope));
  const [text, sought] = args;
  const notFound = NOT_FOUND[operation];
  if (
    notFound !== undefined &&
    text &&
    typeof sought?.constant === 'string' &&
    !canHold(text.form, sought.constant)
  ) {
    const { sql, form } = scope.dialect.literal(notFound, type);
    return { sql: `CASE WHEN ${usable(text).sql} IS NOT NULL THEN ${sql} END`, form, type, nullable: true };
  }
  const nullable = OPERATIONS[operation].partial || args.some((argument) => argument.nullable);
  return { ...scope.dialect.call(operation, args.map(usable)), type, nullable };
}

/** Whether each value stays as it is, so that the column behind it can still be used. */
function keepsValue(from: ScalarType, to: ScalarType): boolean {
  if (from.family === 'float' || to.family === 'decimal')
    return from.family === to.family || from.family === 'integer';
  return from.family === 'enum' && (to === Edm.Int32 || to === Edm.Int64);
}

function convert({ operand, type }: Convert, scope: Scope): Term {
  const term = scalar(operand, scope);
  if (term.type === type || keepsValue(term.type, type)) return { ...term, type };
  const { sql, form } = scope.dialect.convert(term, type);
  return { sql, form, type, nullable: true };
}

function choice({ branches, type }: Case, scope: Scope): Term {
  const results = scope.dialect.unify(branches.map(({ then }) => scalar(then, scope)));
  const arms = writeAll(
    [...branches.entries()],
    ([index, { when }]) => `WHEN ${condition(when, scope)} THEN ${(results[index] as Term).sql}`,
  );
  return { sql: `CASE ${arms.join(' ')} END`, form: (results[0] as Term).form, type, nullable: true };
}
