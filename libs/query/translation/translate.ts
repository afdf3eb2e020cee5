import { ODataError, type EntitySet, type ScalarType, type Value } from '../../edm/index.js';
import type { BoundQuery } from '../binder/bound-query.js';
import type { RowRules } from '../binder/row-rule.js';
import { OPERATIONS } from '../operations/operations.js';
import type { Expression, Range, Variable } from '../tree/expression.js';
import type { QueryExpression, QueryOrder } from './query-expression.js';

type Path = Extract<QueryExpression, { kind: 'property' }>;

export function untranslatable(what: string): ODataError {
  return new ODataError('NotImplemented', `The handler of this route cannot apply ${what}.`);
}

/** The conditions of a query, with the rule for its rows. */
export function filterTree(
  { range, steps, type }: BoundQuery,
  ruleOf: RowRules,
): QueryExpression | undefined {
  const translator = new Translator(range.variable, ruleOf);
  const conditions = steps.map((step) => {
    if (step.kind === 'filter') return step.predicate;
    throw untranslatable('$apply');
  });
  const rule = type.kind === 'entity' ? ruleOf(type, undefined) : undefined;
  return allOf([
    rule && translator.naming(rule.variable, undefined, rule.predicate),
    ...[range.filter ?? [], conditions].flat().map((each) => translator.translate(each)),
  ]);
}

export function orderTree({ range, order, tieBreak }: BoundQuery, ruleOf: RowRules): QueryOrder[] {
  const translator = new Translator(range.variable, ruleOf);
  return [...order, ...tieBreak].map(({ expression, descending }) => ({
    expression: translator.translate(expression),
    descending,
  }));
}

function allOf(conditions: readonly (QueryExpression | undefined)[]): QueryExpression | undefined {
  const operands = conditions.filter((each) => each !== undefined);
  return operands.length > 1 ? { kind: 'and', operands } : operands[0];
}

const toJs = (value: Value, type: ScalarType): unknown => (value === null ? null : type.toJs(value));

/** Puts the rule of each set wherever the query enters it, as the engines do. */
class Translator {
  private readonly paths = new Map<Variable, Path>();
  private variables = 0;

  constructor(
    root: Variable,
    private readonly ruleOf: RowRules,
  ) {
    this.paths.set(root, { kind: 'property', variable: undefined, path: [] });
  }

  naming(variable: Variable, name: string | undefined, node: Expression): QueryExpression {
    this.paths.set(variable, { kind: 'property', variable: name, path: [] });
    return this.translate(node);
  }

  translate(node: Expression): QueryExpression {
    const each = (nodes: readonly Expression[]): QueryExpression[] => nodes.map((one) => this.translate(one));
    const type = node.type.qualifiedName;
    switch (node.kind) {
      case 'literal':
        return { kind: 'constant', value: toJs(node.value, node.type), type };
      case 'comparison':
        return {
          kind: node.kind,
          operator: node.operator,
          left: this.translate(node.left),
          right: this.translate(node.right),
        };
      case 'isNull': {
        const right = { kind: 'constant', value: null, type: node.operand.type.qualifiedName } as const;
        return { kind: 'comparison', operator: 'eq', left: this.translate(node.operand), right };
      }
      case 'in': {
        const values = node.values.map((value) => toJs(value, node.operand.type as ScalarType));
        return { kind: node.kind, operand: this.translate(node.operand), values };
      }
      case 'logical':
        return { kind: node.operator, operands: each(node.operands) };
      case 'not':
        return { kind: node.kind, operand: this.translate(node.operand) };
      case 'call':
        return {
          kind: 'function',
          name: OPERATIONS[node.operation].name,
          arguments: each(node.arguments),
          type,
        };
      case 'convert':
        return { kind: 'cast', operand: this.translate(node.operand), type };
      case 'case': {
        const branches = node.branches.map(({ when, then }) => ({
          when: this.translate(when),
          then: this.translate(then),
        }));
        return { kind: node.kind, branches };
      }
      case 'exists':
      case 'count':
        return this.over(node.kind === 'exists' ? 'any' : 'count', node.range);
      default: {
        const tests: QueryExpression[] = [];
        const path = this.pathOf(node, tests);
        const when = allOf(tests);
        return when ? { kind: 'case', branches: [{ when, then: path }] } : path;
      }
    }
  }

  /** Adds to `tests` what must hold for the entities on the way to be visible. */
  private pathOf(node: Expression, tests: QueryExpression[]): Path {
    if (node.kind === 'property' || node.kind === 'navigation') {
      const owner = this.pathOf(node.owner, tests);
      const path = { ...owner, path: [...owner.path, node.property.field] };
      const test = node.kind === 'navigation' ? this.ruleAt(node.set, path) : undefined;
      if (test) tests.push(test);
      return path;
    }
    const path = node.kind === 'variable' ? this.paths.get(node) : undefined;
    if (path) return path;
    throw untranslatable('a type cast, a key, a dynamic property or a function of collections in this query');
  }

  private ruleAt(set: EntitySet | undefined, path: Path): QueryExpression | undefined {
    const rule = set && this.ruleOf(set.type, set);
    if (!rule) return undefined;
    this.paths.set(rule.variable, path);
    return this.translate(rule.predicate);
  }

  private over(kind: 'any' | 'count', { origin, variable, filter }: Range): QueryExpression {
    if (origin.kind !== 'property' || !origin.property.isCollection || variable.type !== origin.property.type)
      throw untranslatable('$root, a type cast or a list in this query');
    const tests: QueryExpression[] = [];
    const owner = this.pathOf(origin.owner, tests);
    const name = `item${++this.variables}`;
    const item: Path = { kind: 'property', variable: name, path: [] };
    this.paths.set(variable, item);
    return {
      kind,
      collection: { ...owner, path: [...owner.path, origin.property.field] },
      variable: name,
      where: allOf([...tests, this.ruleAt(origin.set, item), filter && this.translate(filter)]),
    };
  }
}
