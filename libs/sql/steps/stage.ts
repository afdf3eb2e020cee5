import type { Variable } from '../../query/index.js';
import type { Batch } from '../reads/batch.js';
import type { Pass } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import { renamed, type Term } from '../terms/term.js';
import { Select } from '../text/select.js';

/** The rows after some steps: those of the scope's SELECT. */
export interface Stage {
  readonly scope: Scope;
  /** In a child read, where every step applies to the rows of each parent by themselves. */
  readonly parent?: { readonly batch: Batch; readonly ordinal: Term };
}

export interface Wrapped extends Stage {
  /** Selects an expression of the inner SELECT, and gives its name in the outer one. */
  readonly lift: (sql: string) => string;
}

export interface Wrapping {
  /** How a value is selected from the inner SELECT. */
  readonly select?: (sql: string) => string;
  readonly keeps?: (variable: Variable) => boolean;
}

/** Reads a stage as a derived table. Each variable's columns are passed up when something first uses them. */
export function wrap({ scope: inner, parent }: Stage, { select: choose, keeps }: Wrapping = {}): Wrapped {
  const alias = inner.context.alias();
  const select = new Select();
  select.join({ text: () => `(${inner.select.write()}) ${alias}` });
  const pass: Pass = (term) => renamed(term, `${alias}.${choose?.(term.sql) ?? inner.select.item(term.sql)}`);
  return {
    scope: inner.passedTo(select, pass, keeps),
    parent: parent && { batch: parent.batch, ordinal: pass(parent.ordinal) },
    lift: (sql) => `${alias}.${inner.select.item(sql)}`,
  };
}
