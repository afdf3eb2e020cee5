import { Edm } from '../../edm/index.js';
import type { Step, UnionStep, Variable } from '../../query/index.js';
import { type Binding, type EntityRow, isStructure, type Structure } from '../scopes/entity-row.js';
import { Scope } from '../scopes/scope.js';
import { renamed, type Term, valueIn } from '../terms/term.js';
import { writeAll } from '../text/refusals.js';
import { Select } from '../text/select.js';
import { type Stage, wrap } from './stage.js';

export function union(
  step: UnionStep,
  input: Stage,
  apply: (steps: readonly Step[], stage: Stage) => Stage,
): Stage {
  const { context, dialect } = input.scope;
  const branches = step.branches.map((steps) => apply(steps, wrap(input)));
  const alias = context.alias();
  /** For each column of the union, what each branch selects for it. */
  const columns = new Map<string, { name: string; items: string[] }>();

  /** One column for the terms of the branches. A branch that has none selects null. */
  function merge(terms: readonly (Term | undefined)[]): Term {
    const given = terms.filter((term) => term !== undefined);
    const unified = [...dialect.unify(given)];
    const first = unified[0] as Term;
    const items = terms.map((term) => (term ? (unified.shift() as Term).sql : valueIn(first.form, null)));
    const column = columns.get(items.join()) ?? { name: `c${columns.size}`, items };
    columns.set(items.join(), column);
    const nullable = terms.some((term) => term?.nullable ?? true);
    return { ...renamed(first, `${alias}.${column.name}`), nullable };
  }

  function find(variable: Variable): Binding | undefined {
    const bindings = branches.map(({ scope }) => scope.find(variable));
    const first = bindings.find((binding) => binding !== undefined);
    if (!first || !isStructure(first)) return first && merge(bindings as (Term | undefined)[]);
    const rows = bindings.map((binding) => (binding as Structure | undefined)?.row);
    const row: EntityRow = {
      source: first.row.source,
      host: select,
      optional: rows.some((each) => each?.optional ?? true),
      reached: new Map(),
      project: (make) => merge(rows.map((each) => each?.project(make))),
      witness: () => merge(rows.map((each) => each?.witness())),
    };
    return { row, path: first.path };
  }

  function write(): string {
    const selects = writeAll([...branches.entries()], ([index, { scope }]) => {
      const items = Array.from(
        columns.values(),
        ({ name, items: each }) => `${each[index] as string} AS ${name}`,
      );
      return scope.select.write({ items: items.join(', ') });
    });
    return `(${selects.join(' UNION ALL ')}) ${alias}`;
  }

  const select = new Select();
  select.join({ text: write });
  const scope = new Scope(context, select, find);
  scope.bind(step.branch, merge(branches.map((_, index) => dialect.literal(index, Edm.Int32))));
  const parent = input.parent && {
    ...input.parent,
    ordinal: merge(branches.map((each) => each.parent?.ordinal)),
  };
  return { scope, parent };
}
