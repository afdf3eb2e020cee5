import { isUtf8 } from 'node:buffer';
import type { Value } from '../../edm/index.js';
import { valuesInJson, type JsonShape, type WantedJson } from '../../formats/index.js';
import type { Row, Rows } from '../../query/index.js';
import type { Context } from '../scopes/context.js';
import { MARKS, type BuiltMember } from './json-text.js';

const ROW_END = String.fromCharCode(MARKS.rowEnd);

/** For a string of twice this length, V8 asks the system for fresh memory. */
const PIECE_LENGTH = 2 ** 16;

/** The database has met a value or a nested collection that it cannot write. */
export class GaveUp extends Error {}

/** The rows in the one text that a statement gives. They are charged to the budget with all that they nest. */
export function rowsInJson(
  given: unknown,
  built: readonly BuiltMember[],
  { read, members }: WantedJson,
  { dialect, limits }: Context,
): Row[] {
  if (given === null) return [];
  const bytes = bytesOf(given as string | Uint8Array);
  // SQLite keeps whatever bytes it is given.
  const isSound = !bytes.includes(MARKS.givenUp) && isUtf8(bytes);
  const text = isSound && (dialect.json?.finish ? dialect.json.finish(bytes, built) : bytes);
  if (!text) throw new GaveUp();

  const rows: Row[] = [];
  const [child] = read.children;
  let objects = 0;
  for (const piece of piecesOf(text)) {
    for (const json of piece.split(ROW_END)) rows.push(new JsonRow(json, members));
    if (child) objects += objectsIn(piece);
  }
  limits.rows?.spend(read, rows.length);
  if (child) limits.rows?.spend(child, objects - rows.length);
  return rows;
}

/** Whole rows, with a character for each byte. */
function* piecesOf(text: Buffer): Iterable<string> {
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = text.indexOf(MARKS.rowEnd, start + PIECE_LENGTH);
    if (end < 0) end = text.length;
    yield text.toString('latin1', start, end);
  }
}

function bytesOf(given: string | Uint8Array): Buffer {
  return typeof given === 'string'
    ? Buffer.from(given)
    : Buffer.from(given.buffer, given.byteOffset, given.length);
}

/** Besides the start of an object, `{"` can only be the end of a string, which no name follows. */
function objectsIn(text: string): number {
  let count = 0;
  for (let at = 0; at >= 0; at = text.indexOf('{', at + 1))
    if (text[at + 1] === '"' && text[at + 2] !== ',' && text[at + 2] !== '}') count++;
  return count;
}

class JsonRow implements Row {
  constructor(
    readonly json: string,
    private readonly members: JsonShape,
  ) {}

  /** Only the last row of a page is asked, for the token. */
  get values(): Value[] {
    return valuesInJson(this.json, this.members);
  }

  get children(): Rows[] {
    return [];
  }
}
