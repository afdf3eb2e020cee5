import type { Range, Variable } from '../../query/index.js';
import type { Tuples } from '../dialects/dialect.js';
import { structureOf } from '../expressions/structures.js';
import { type Pass, passBinding, type Structure } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { Stage } from '../steps/stage.js';
import { countTerm } from '../terms/results.js';
import { renamed } from '../terms/term.js';
import { BATCH_MARK, type Bindings, type Parameter, parameter, slotMark } from '../text/marks.js';
import { Select } from '../text/select.js';
import { type Fetched, selectTerm } from './output.js';

/**
 * The parents of a child read, as a table with one row for each. It has a slot for each value that the child
 * uses of the reads around it: at first its join columns. The parent selects them, and they come back in one
 * parameter. A child's row finds its parent by the ordinal, so no values are ever compared outside the database.
 */
export class Batch {
  private readonly slots = new Map<string, { index: number; read: (fetched: Fetched) => Parameter }>();
  private readonly tuples: Tuples;

  constructor(private readonly parent: Scope) {
    this.tuples = parent.dialect.tuples('batch');
  }

  knows(variable: Variable): boolean {
    return this.parent.find(variable) !== undefined;
  }

  /** A SELECT that has nothing yet but the parents. */
  open(): Required<Stage> {
    const select = new Select();
    select.join({ text: () => this.table(), role: 'batch' });
    const scope = this.parent.passedTo(select, this.pass);
    return {
      scope,
      parent: { batch: this, ordinal: countTerm(scope.dialect, this.tuples.ordinal) },
    };
  }

  /** The owner of a child's range, which the parent works out, as seen from `select`. */
  ownerOf({ origin }: Range, select: Select): Structure | undefined {
    if (origin.kind !== 'property') return undefined;
    return passBinding(structureOf(origin.owner, this.parent), select, this.pass) as Structure;
  }

  table(): string {
    return this.tuples.table(BATCH_MARK, this.slots.size);
  }

  /** A parent's row of the table, as JSON. */
  tupleOf(fetched: Fetched): string {
    return JSON.stringify(Array.from(this.slots.values(), ({ read }) => read(fetched)));
  }

  /** With `alone`, for a statement that has no such table, and takes the one parent's values as parameters. */
  bindings(tuples: readonly string[], alone: boolean): Pick<Bindings, 'slot' | 'batch'> {
    if (!alone) return { slot: this.tuples.item, batch: `[${tuples.join()}]` };
    const values = JSON.parse(tuples[0] ?? '[]') as Parameter[];
    const slot = (index: number): string => {
      const mark = parameter(values[index] ?? null);
      return Number.isSafeInteger(values[index]) ? (this.parent.dialect.asInteger?.(mark) ?? mark) : mark;
    };
    return { slot };
  }

  private readonly pass: Pass = (term) => {
    let slot = this.slots.get(term.sql);
    if (!slot) {
      const value = selectTerm(term, this.parent.select);
      const read = (fetched: Fetched): Parameter => {
        const known = value(fetched);
        return known === null ? null : term.form.encode(known);
      };
      this.slots.set(term.sql, (slot = { index: this.slots.size, read }));
    }
    return renamed(term, term.form.cast(slotMark(slot.index)));
  };
}
