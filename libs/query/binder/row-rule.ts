import { type EntitySet, type EntityType, isOfType, type Model } from '../../edm/index.js';
import { checkPatterns } from '../operations/patterns.js';
import { PATH } from '../path/resource-path.js';
import type { ParsedPredicate } from '../predicates/filter.js';
import type { Expression, Variable } from '../tree/expression.js';
import { isNull, logical, variable } from '../tree/nodes.js';
import { startContext } from './context/context.js';
import { cast } from './context/cursor.js';
import { Findings } from './context/findings.js';
import { areRelated } from './context/names.js';
import { unguarded } from './context/visibility.js';
import { bindOwnPredicate } from './search/own-predicate.js';

/** What one policy asks of the entities of a type. */
export interface RowCondition {
  readonly type: EntityType;
  readonly predicate: ParsedPredicate;
  /** For messages. */
  readonly whose: string;
}

/** An engine lets no entity of a set into a query unless this is true of it. */
export interface RowRule {
  readonly variable: Variable;
  readonly predicate: Expression;
}

/** Gives the rule for entities of a type in a set, or without a set for the handler's result. */
export type RowRules = (type: EntityType, set: EntitySet | undefined) => RowRule | undefined;

// A rule is the app's own, so the caller's limits and settings are not for it.
const SETTINGS = {
  ignoreCase: false,
  maxNodeCount: 1e6,
  maxSyntaxDepth: 100,
  maxExpansionDepth: 0,
  permits: () => true,
};

export function bindRowRule(
  conditions: readonly RowCondition[],
  type: EntityType,
  set: EntitySet | undefined,
  model: Model,
): RowRule | undefined {
  const relevant = conditions.filter((condition) => areRelated(condition.type, type));
  if (relevant.length === 0) return undefined;
  const findings = new Findings({ ...SETTINGS, model });
  const context = {
    ...startContext(findings, new Map()),
    standsFor: { source: PATH, position: 0 },
    isRule: true as const,
  };
  const row = { expression: variable('$it', type), set: set && unguarded(set) };
  const tests = relevant.map((condition) => {
    if (isOfType(type, condition.type))
      return bindOwnPredicate(condition.predicate, row, context, condition.whose);
    const derived = cast(row, condition.type);
    return logical('or', [
      isNull(derived.expression),
      bindOwnPredicate(condition.predicate, derived, context, condition.whose),
    ]);
  });
  checkPatterns(findings.patterns);
  return { variable: row.expression, predicate: logical('and', tests) };
}
