import type { WantedJson } from '../../formats/index.js';
import { onlyPicks } from '../../query/index.js';
import { openRange } from '../expressions/ranges.js';
import type { Batch } from '../reads/batch.js';
import { TOTAL, type CompiledRead } from '../reads/compile-read.js';
import { selectColumn, type Reader } from '../reads/output.js';
import { pageOf } from '../reads/pages.js';
import type { Context } from '../scopes/context.js';
import { Scope } from '../scopes/scope.js';
import { applySteps } from '../steps/steps.js';
import { Select } from '../text/select.js';
import { nestedCapOf } from './nested-cap.js';
import { ObjectWriter, tableOf } from './object-writer.js';

/** The name under which a row's text is given. */
export const JSON_TEXT = 'json';

/** A longer statement may pass limits of the database that its parts would not. */
const MAX_LENGTH = 100_000;

/**
 * The rows of a read as one JSON text each, with their expansions nested in the same statement. Gives `undefined`
 * if the database cannot write them just as `formats` would, or not within bounds.
 */
export function compileJsonRead(
  { read, members, quotesLongs, kept }: WantedJson,
  context: Context,
  batch: Batch | undefined,
): CompiledRead | undefined {
  const [{ json }, budget] = [context.dialect, context.limits.rows];
  const limit = Math.min(read.limit ?? Infinity, budget?.capOf(read) ?? Infinity);
  const nestedCap = nestedCapOf(read, members, limit, budget);
  if (!json || !onlyPicks(read) || limit === 0 || nestedCap === undefined) return undefined;

  const scope = batch?.open().scope ?? new Scope(context, new Select());
  const { select } = scope;
  openRange(read.range, scope, batch?.ownerOf(read.range, select));
  applySteps(read.steps, { scope });
  const counted = read.count ? select.snapshot() : undefined;
  const page = pageOf(read, scope, limit);

  const columns = read.columns
    .slice(0, Math.max(-1, ...kept) + 1)
    .map((column, index): Reader => (kept.includes(index) ? selectColumn(column, scope) : () => null));
  const beside = select.itemNames();

  const level = { read, scope, alias: context.alias('page'), repeats: false };
  const text = new ObjectWriter(json, quotesLongs, nestedCap).object(members, level);
  if (text === undefined) return undefined;
  const rows = `SELECT ${[`${text} AS ${JSON_TEXT}`, ...beside].join(', ')} FROM ${tableOf(page, level)}`;
  if (rows.length > MAX_LENGTH) return undefined;

  return {
    read,
    batch,
    canBeAlone: true,
    count: counted && (() => counted.write({ items: `COUNT(*) AS ${TOTAL}`, without: ['batch'] })),
    rows: () => rows,
    columns,
    children: [],
    givesJson: true,
  };
}
