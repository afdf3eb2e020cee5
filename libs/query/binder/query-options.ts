import { isScalarType, ODataError } from '../../edm/index.js';
import type { Located, OptionName, QueryOptionsSyntax } from '../../uri/index.js';
import type { Expression, Range } from '../tree/expression.js';
import { bindApply } from './apply/transformations.js';
import type { BoundQuery } from './bound-query.js';
import { type Context, fault, inOption, note, placeOf } from './context/context.js';
import { bindPredicate } from './expressions/expressions.js';
import { purposeFor } from './context/names.js';
import { among, computed, ordered, type RowSet, rowsOf, then } from './row-set.js';
import type { Use } from './context/use.js';
import type { Operand } from './context/scope.js';
import { bindSearch } from './search/search.js';
import { type Wanted, wantedBy } from './shaping/items.js';
import { NOTHING, project, type Shown, referenceTo } from './shaping/projection.js';
import { ReusedStep } from './reused.js';

/** What a path or an item of `$expand` addresses. */
export interface Addressed {
  readonly range: Range;
  readonly item: Operand;
  readonly extent: BoundQuery['extent'];
  /** `$ref`: ids in place of entities. */
  readonly references?: boolean;
}

const NARROWING = ['filter', 'search', 'apply', 'compute'] as const;
const PAGING = ['orderby', 'top', 'skip', 'count', 'skiptoken'] as const;
const SHAPING = ['select', 'expand', 'levels'] as const;
const ALL = [...NARROWING, ...PAGING, ...SHAPING] as const;

/** The options that mean something for what is addressed, and its name for the message. */
function applicable(
  { extent, references, item }: Addressed,
  nested: boolean,
): [readonly OptionName[], string] {
  if (extent === 'count') {
    // Protocol 11.2.10: paging and order must not affect a count, and grids send them along.
    return [nested ? NARROWING : [...NARROWING, 'orderby', 'top', 'skip'], 'a count'];
  }
  const filter = nested ? (['filter'] as const) : [];
  const scalar = isScalarType(item.expression.type);
  if (extent === 'single') {
    if (references) return [filter, 'a reference'];
    return scalar ? [[], 'a primitive value'] : [[...filter, 'compute', ...SHAPING], 'a single value'];
  }
  if (references) return [['filter', 'search', ...PAGING], 'references'];
  return scalar ? [['filter', 'search', ...PAGING], 'primitive values'] : [ALL, 'a collection'];
}

const TRANSFORMING = new ReusedStep<RowSet>(({ scope }) => scope);
const SHOWING = new ReusedStep<Shown>(({ projection }) => projection);

/** Binds the options in the order in which they take effect (Protocol 11.2.1). */
export function bindQuery(
  addressed: Addressed,
  syntax: QueryOptionsSyntax,
  context: Context,
  wanted?: Wanted,
): BoundQuery {
  const { range, item, extent } = addressed;
  const reached = { type: item.expression.type, via: item.via };
  const mark = context.findings.uses.length;
  noteOptions(addressed, syntax, context);
  const { apply, compute, filter, search, orderby, top, skip, count } = syntax;
  const where = (rows: RowSet, name: OptionName, bind: (context: Context) => Expression): RowSet =>
    then(rows, { kind: 'filter', predicate: bind(among(rows, inOption(name, context))) });

  let rows = TRANSFORMING.run(
    context,
    [item.expression, item.container, apply, compute],
    [item.set, item.via],
    () => transformed(item, syntax, context),
  );
  if (filter) rows = where(rows, 'filter', (inner) => bindPredicate(filter.value, inner));
  if (search) rows = where(rows, 'search', (inner) => bindSearch(search.value, inner));
  if (orderby && !(apply && isOneRow(rows)))
    rows = ordered(rows, orderby.value, inOption('orderby', context));
  if (top) note(inOption('top', context), top, { kind: 'top', value: top.value, ...reached });
  if (skip) note(inOption('skip', context), skip, { kind: 'skip', value: skip.value, ...reached });
  if (count?.value) note(inOption('count', context), count, { kind: 'count', ...reached });
  const allowsKeyset =
    rows.unique && context.findings.uses.slice(mark).every((use) => suitsKeyset(use, context));

  const shown =
    extent === 'count'
      ? NOTHING
      : addressed.references
        ? referenceTo(item, context)
        : wanted
          ? shaped(rows, syntax, context, wanted)
          : SHOWING.run(context, [rows.scope, syntax.select, syntax.expand], [], () =>
              shaped(rows, syntax, context),
            );
  const { steps, order, tieBreak } = rows;
  return {
    type: reached.type,
    via: reached.via,
    range,
    steps,
    order,
    tieBreak,
    allowsKeyset,
    top: top?.value,
    skip: skip?.value,
    count: count?.value ?? false,
    extent,
    projection: shown.projection,
    selected: shown.selected,
    syntax,
  };
}

function transformed(item: Operand, { apply, compute }: QueryOptionsSyntax, context: Context): RowSet {
  const own = rowsOf(item, context);
  const rows = apply ? bindApply(own, apply.value, inOption('apply', context)) : own;
  return compute ? computed(rows, compute.value, inOption('compute', context)) : rows;
}

function shaped(rows: RowSet, syntax: QueryOptionsSyntax, context: Context, wanted?: Wanted): Shown {
  const shaping = among(rows, context);
  return project(rows.scope, wanted ?? wantedBy(syntax, shaping), shaping);
}

/** Every order of one row is the same, and AG Grid keeps an `$orderby` on a column that it has aggregated away. */
function isOneRow({ unique, tieBreak }: RowSet): boolean {
  return unique && tieBreak.length === 0;
}

function noteOptions(addressed: Addressed, syntax: QueryOptionsSyntax, outer: Context): void {
  const [allowed, what] = applicable(addressed, outer.nested);
  for (const name of ALL) {
    const option: Located | undefined = syntax[name];
    if (!option) continue;
    const context = inOption(name, outer);
    if (!allowed.includes(name)) {
      if (outer.nested)
        throw fault(context, option, 'InvalidQueryOption', `$${name} does not apply to ${what},`);
      throw new ODataError(
        'InvalidQueryOption',
        `$${name} does not apply to ${what}.`,
        placeOf(context, option),
      );
    }
    // `$count=false` asks for nothing, and `$levels` is part of `$expand`.
    const needsLeave = name === 'count' ? syntax.count?.value : name !== 'levels';
    if (needsLeave) note(context, option, { kind: 'option', name });
  }
}

/** A token shows the sort values, and they must be the same when the next page is read. */
function suitsKeyset(use: Use, { findings }: Context): boolean {
  if (use.kind === 'function') return use.name !== 'now' || use.option === 'filter';
  if (use.kind !== 'property' || use.purpose !== 'orderby') return true;
  return findings.settings.permits({ ...use, purpose: purposeFor('select', use.property) });
}
