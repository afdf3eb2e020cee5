import { Edm, isScalarType } from '../../../edm/index.js';
import type { Located } from '../../../uri/index.js';
import type { SequenceOperation } from '../../operations/sequence-operations.js';
import { commonType, convert, countOf, literal } from '../../tree/nodes.js';
import type { Context } from '../context/context.js';
import { type Cursor, isMany, isNullCursor, NULL, single, singleOf } from '../context/cursor.js';
import { noteCount } from '../context/names.js';
import { coerce, describe } from './coercion.js';
import { checkConstants, wrongArguments } from './overloads.js';
import {
  asCollections,
  bindSequenceCall,
  commonBase,
  type Many,
  requireOrder,
  sequenceOf,
} from './sequences.js';

interface CollectionFunction {
  /** For the message. */
  readonly takes: string;
  /** Undefined if the other arguments do not fit. */
  bind(first: Many, others: readonly Cursor[], context: Context, at: Located): Cursor | undefined;
}

function ofTwo(
  bind: (first: Many, second: Many, context: Context, at: Located) => Cursor,
): CollectionFunction {
  return {
    takes: 'two collections',
    bind: (first, [second, more], context, at) =>
      second && isMany(second) && !more ? bind(first, second, context, at) : undefined,
  };
}

const comparing = (name: SequenceOperation): CollectionFunction =>
  ofTwo((a, b, context, at) =>
    single({ expression: bindSequenceCall(name, a, b, context, at, `'${name}'`) }),
  );

/** The result can be counted, and no longer says where its items came from. */
function noteCounts(cursors: readonly Many[], context: Context, at: Located): void {
  for (const cursor of cursors) if (cursor.kind === 'collection') noteCount(context, at, cursor.item);
}

function length(items: Many, others: readonly Cursor[], context: Context, at: Located): Cursor | undefined {
  if (others.length > 0) return undefined;
  noteCounts([items], context, at);
  const count = items.kind === 'list' ? literal(Edm.Int32, items.items.length) : countOf(items.range);
  return single({ expression: convert(count, Edm.Int32) });
}

function concat(first: Many, second: Many, context: Context, at: Located): Cursor {
  if (first.kind === 'list' && second.kind === 'list')
    return { kind: 'list', items: [...first.items, ...second.items] };
  noteCounts([first, second], context, at);
  const both = asCollections([first, second], context, at, "'concat'");
  const [{ item: like }] = both;
  const parts = both.map(({ range, item }) => ({ range, item: item.expression }));
  const type = isScalarType(like.expression.type)
    ? commonType(parts.map(({ item }) => item))
    : commonBase(
        like,
        both.map(({ item }) => item),
        context,
        at,
        "'concat'",
      );
  return sequenceOf({ parts }, type, like.set);
}

function substring(
  items: Many,
  others: readonly Cursor[],
  context: Context,
  at: Located,
): Cursor | undefined {
  const numbers = others.flatMap((cursor) =>
    isMany(cursor) ? [] : (coerce(singleOf(cursor, context, at), Edm.Int64) ?? []),
  );
  const [start, count] = numbers;
  if (!start || others.length > 2 || numbers.length < others.length) return undefined;
  requireOrder(items, context, at, "'substring'");
  noteCounts([items], context, at);
  const [{ range, item }] = asCollections([items], context, at, "'substring'");
  checkConstants('substring', [item.expression, ...numbers], context, at);
  return sequenceOf(
    { parts: [{ range, item: item.expression }], start, count },
    item.expression.type,
    item.set,
  );
}

const FUNCTIONS: Readonly<Record<string, CollectionFunction | undefined>> = {
  length: { takes: 'one collection', bind: length },
  concat: ofTwo(concat),
  substring: { takes: 'a collection and one or two integers', bind: substring },
  contains: comparing('contains'),
  startswith: comparing('startswith'),
  endswith: comparing('endswith'),
  indexof: comparing('indexof'),
  hassubset: comparing('hassubset'),
  hassubsequence: comparing('hassubsequence'),
};

/** A canonical function on collections (URL Conventions 5.1.1.5 and 5.1.1.6). Undefined if this call is none. */
export function bindCollectionFunction(
  name: string,
  args: readonly Cursor[],
  context: Context,
  at: Located,
): Cursor | undefined {
  const overload = FUNCTIONS[name];
  if (!overload || !(args.some(isMany) || name.startsWith('has'))) return undefined;
  if (args.some(isNullCursor)) return NULL;
  const [first, ...others] = args;
  const result = first && isMany(first) ? overload.bind(first, others, context, at) : undefined;
  if (result) return result;
  const given = args.map((cursor) =>
    isMany(cursor) ? 'a collection' : describe(singleOf(cursor, context, at)),
  );
  throw wrongArguments(name, given, overload.takes, context, at);
}
