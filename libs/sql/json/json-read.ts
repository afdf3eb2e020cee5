import { MAX_ANSWER_LENGTH, type WantedJson } from '../../formats/index.js';
import { onlyPicks } from '../../query/index.js';
import { openRange } from '../expressions/ranges.js';
import type { Batch } from '../reads/batch.js';
import { countOf, type CompiledRead } from '../reads/compile-read.js';
import { pageOf } from '../reads/pages.js';
import { ReusedSelection } from '../reads/reused-selection.js';
import type { Context } from '../scopes/context.js';
import { Scope } from '../scopes/scope.js';
import { applySteps } from '../steps/steps.js';
import { Select } from '../text/select.js';
import { rowsInJson } from './json-rows.js';
import { MARKS, type BuiltMember } from './json-text.js';
import { nestedCapOf } from './nested-cap.js';
import { ObjectWriter, tableOf } from './object-writer.js';

/** A longer statement may pass limits of the database that its parts would not. */
const MAX_LENGTH = 100_000;

const OBJECTS = new ReusedSelection<{ built: readonly BuiltMember[]; text: string } | undefined>();

/**
 * The rows of a read as one JSON text, with their expansions nested in the same statement. Gives `undefined`
 * if the database cannot write them just as `formats` would, or not within bounds.
 */
export function compileJsonRead(
  wanted: WantedJson,
  context: Context,
  batch: Batch | undefined,
): CompiledRead | undefined {
  const { read, members, quotesLongs } = wanted;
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

  // Rounded, so that one text serves many sizes of page.
  const mostRows = 2 ** Math.ceil(Math.log2(limit));
  const level = { read, scope, alias: 'shown', repeats: false, mostRows };
  const object = OBJECTS.run(members, [quotesLongs, nestedCap, mostRows], read, scope, () => {
    const built = new ObjectWriter(json, quotesLongs, nestedCap).members(members, level);
    return built && { built, text: json.object(built) };
  });
  if (!object) return undefined;

  const { built, text } = object;
  const all = `SELECT string_agg(${text}, ${json.mark(MARKS.rowEnd)}) AS text FROM ${tableOf(page, level)}`;
  // No answer may be longer, and a driver would fail on a value of a few times this.
  const bounded = `CASE WHEN octet_length(text) > ${MAX_ANSWER_LENGTH} THEN ${json.mark(MARKS.givenUp)} ELSE text END`;
  const rows = `SELECT ${json.select(bounded)} AS json FROM (${all}) whole`;
  if (rows.length > MAX_LENGTH) return undefined;

  return {
    read,
    batch,
    canBeAlone: true,
    count: counted && (() => countOf(counted)),
    rows: () => rows,
    columns: [],
    children: [],
    rowsIn: ([fetched]) => rowsInJson(fetched?.json, built, wanted, context),
  };
}
