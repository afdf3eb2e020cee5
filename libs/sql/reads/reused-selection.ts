import { areSame, isLasting, Reuse, type EntityType } from '../../edm/index.js';
import { onlyPicks, type Read } from '../../query/index.js';
import type { Context, Opening } from '../scopes/context.js';
import type { Scope } from '../scopes/scope.js';
import type { SqlSource } from '../source.js';

interface Selection<Result> {
  readonly result: Result;
  /** What was selected for it. */
  readonly items: readonly string[];
  /** The sets that it reads: all whole tables, and under no rule. */
  readonly tables: readonly (Opening & { readonly table: readonly unknown[] })[];
}

const columnsOf = ({ mapping, withheld, unloaded }: SqlSource): unknown[] => [mapping, withheld, unloaded];

/** `undefined` unless the caller of this request may see all of a table. */
function wholeTable({ set, type }: Opening, context: Context): unknown[] | undefined {
  const source = set && context.door(set);
  const isWhole = source && 'table' in source.rows && !source.where && !context.sources.ruleOf?.(type, set);
  return isWhole ? [source.rows, ...columnsOf(source)] : undefined;
}

/** The SQL for what is shown of the handler's rows. It is the same whichever of them a request picks. */
export class ReusedSelection<Result> {
  private readonly known = new Reuse<Selection<Result>>();

  /** `compile` may go by the `shape` and what is `given`. `canLast` is false for a result that holds on to it. */
  run(
    shape: object,
    given: readonly unknown[],
    { range, steps }: Read,
    { context, select }: Scope,
    compile: () => Result,
    canLast: () => boolean = () => true,
  ): Result {
    const isOwn = range.origin.kind === 'result' && onlyPicks({ steps }) && select.itemTexts().length === 0;
    if (!isOwn || !isLasting(shape)) return compile();

    const source = context.result(range.variable.type as EntityType);
    const inputs = [...given, ...columnsOf(source), ...context.state()];
    const known = this.known.find(shape, inputs);
    if (known?.tables.every((each) => areSame(wholeTable(each, context) ?? [], each.table))) {
      for (const sql of known.items) select.item(sql);
      return known.result;
    }

    const before = context.openings.length;
    const result = compile();
    const tables = context.openings
      .slice(before)
      .map((opening) => ({ ...opening, table: wholeTable(opening, context) ?? [] }));
    // A join may be one that this request's filter has made.
    if (select.tables.length === 1 && tables.every(({ table }) => table.length > 0) && canLast())
      this.known.keep(shape, inputs, { result, items: select.itemTexts(), tables });
    return result;
  }
}
