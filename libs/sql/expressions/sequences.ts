import { Edm, isScalarType } from '../../edm/index.js';
import type { Range, SequenceCall } from '../../query/index.js';
import type { Scope } from '../scopes/scope.js';
import { truthTerm } from '../terms/results.js';
import { renamed, type Term } from '../terms/term.js';
import { allOf, ALWAYS } from '../text/logic.js';
import { unsupported } from '../text/refusals.js';
import { Select } from '../text/select.js';
import { condition, subquery } from './conditions.js';
import { openRange } from './ranges.js';
import { scalar } from './scalars.js';

/** Each item that `hassubsequence` looks for multiplies the work. */
const MAX_SUBSEQUENCE = 4;

type Writer = (node: SequenceCall, scope: Scope) => string;

const size = (range: Range, scope: Scope): string => subquery('COUNT(*)', range, scope);

const sameSize: Writer = ({ left, right }, scope) => `(${size(left, scope)} = ${size(right, scope)})`;

/** A subquery over the items of some sides that equal those of the other, which is open already. */
function matches(node: SequenceCall, sides: readonly Range[], outer: Scope): Scope {
  const scope = outer.nested(new Select());
  for (const side of sides) openRange(side, scope);
  scope.select.conditions.push(condition(node.same, scope));
  return scope;
}

const counted = ({ select }: Scope): string => `(${select.write({ items: 'COUNT(*)' })})`;

function positionIn({ variable, filter }: Range, scope: Scope): string {
  const position = filter ? undefined : (scope.find(scope.context.positionOf(variable)) as Term | undefined);
  if (position) return `(${scope.dialect.literal(0, Edm.Int64).form.cast(position.sql)})`;
  throw unsupported('A database cannot look at the order of a filtered collection');
}

/** The pairs of equal items, and how far the left one is from the right one. */
function pairs(node: SequenceCall, outer: Scope): [scope: Scope, shift: string] {
  const scope = matches(node, [node.left, node.right], outer);
  return [scope, `${positionIn(node.left, scope)} - ${positionIn(node.right, scope)}`];
}

function standsAt(at: string, node: SequenceCall, outer: Scope): string {
  const [scope, shift] = pairs(node, outer);
  scope.select.conditions.push(`${shift} = ${at}`);
  return `(${counted(scope)} = ${size(node.right, outer)})`;
}

const indexOf: Writer = (node, outer) => {
  const [{ select }, shift] = pairs(node, outer);
  const wanted = size(node.right, outer);
  const first = `${select.write({ items: shift })} GROUP BY 1 HAVING COUNT(*) = ${wanted} ORDER BY 1 LIMIT 1`;
  return `CASE WHEN ${wanted} = 0 THEN 0 ELSE COALESCE((${first}), -1) END`;
};

/** Each item must be on the left at least as often as on the right. */
const hasSubset: Writer = (node, outer) => {
  const wanted = outer.nested(new Select());
  openRange(node.right, wanted);
  const found = matches(node, [node.left], wanted);
  const [needed, present] = [node.right, node.left].map((side) => counted(matches(node, [side], found)));
  found.select.conditions.push(`${needed ?? ''} <= ${present ?? ''}`);
  wanted.select.conditions.push(`NOT EXISTS (${found.select.write()})`);
  return `(NOT EXISTS (${wanted.select.write()}))`;
};

const hasSubsequence: Writer = (node, outer) => {
  const { origin, variable, filter } = node.right;
  const isList =
    origin.kind === 'sequence' && !origin.start && !filter && origin.parts.every(({ range }) => !range);
  if (!isList || !isScalarType(variable.type) || origin.parts.length > MAX_SUBSEQUENCE) {
    throw unsupported(
      `In a database, hassubsequence looks only for a list of up to ${MAX_SUBSEQUENCE} values`,
    );
  }
  const from = (index: number, after: string): string => {
    const part = origin.parts[index];
    if (!part) return ALWAYS;
    const given = outer.nested(outer.select);
    given.bind(variable, scalar(part.item, outer));
    const scope = matches(node, [node.left], given);
    const position = positionIn(node.left, scope);
    scope.select.conditions.push(`${position} > ${after}`, from(index + 1, position));
    return `(EXISTS (${scope.select.write()}))`;
  };
  return from(0, '0');
};

const WRITERS: Readonly<Record<SequenceCall['operation'], Writer>> = {
  sameSequence: (node, scope) => allOf([sameSize(node, scope), standsAt('0', node, scope)]),
  sameItems: (node, scope) => allOf([sameSize(node, scope), hasSubset(node, scope)]),
  contains: (node, scope) => `(${indexOf(node, scope)} >= 0)`,
  startswith: (node, scope) => standsAt('0', node, scope),
  endswith: (node, scope) => standsAt(`${size(node.left, scope)} - ${size(node.right, scope)}`, node, scope),
  indexof: indexOf,
  hassubset: hasSubset,
  hassubsequence: hasSubsequence,
};

/** A function of two collections. */
export function sequenceCall(node: SequenceCall, scope: Scope): Term {
  const sql = WRITERS[node.operation](node, scope);
  const { dialect } = scope;
  return node.type === Edm.Boolean ? truthTerm(dialect, sql) : renamed(dialect.literal(0, node.type), sql);
}
