import { tooLarge, unsupported } from '../../text/refusals.js';
import { doubleQuoted, storageTable } from '../common.js';
import type { Dialect } from '../dialect.js';
import { valuesOf } from '../servers/values.js';
import { DOCUMENTS } from './documents.js';
import { BYTES, STORED } from './forms.js';
import { JSON_IN_POSTGRES } from './json.js';
import { SERVER } from './server.js';

/** By SQLSTATE (PostgreSQL's manual, appendix A). */
const LIMITS = new Map<unknown, string>([
  ['22003', 'a number in it gets too large or too small'],
  ['54000', 'a part of it is too large'],
  ['54001', 'it is nested too deeply'],
  ['54011', 'it has too many columns'],
  ['54023', 'it has too many parts'],
]);

/** A placeholder, or a name, string or comment in which the like of one means nothing. */
const TOKEN =
  /\$(\d+)|[eE]'(?:[^'\\]|\\.|'')*'|[\p{L}_][\p{L}\d_$]*|'[^']*'|"[^"]*"|--[^\n]*|\/\*.*?\*\/|(\$[\p{L}\d_]*\$).*?\2/gsu;

export const POSTGRES: Dialect = {
  ...valuesOf(SERVER),
  documents: DOCUMENTS,
  json: JSON_IN_POSTGRES,
  statementTimeout: 30_000,
  fence: ' OFFSET 0',
  maxParameters: 65_535,
  maxParameterBytes: 100_000_000,
  nullsLast: true,
  perParent: 'lateral',
  storages: storageTable({
    text: 'text, character varying, varchar',
    char: 'character, char, bpchar',
    citext: 'citext',
    integer: 'integer, int, int2, int4, int8, smallint, bigint',
    decimal: 'numeric, decimal',
    double: 'double precision, float8, float',
    single: 'real, float4',
    boolean: 'boolean, bool',
    date: 'date',
    timestamp: 'timestamp, timestamp without time zone',
    instant: 'timestamptz, timestamp with time zone',
    time: 'time, time without time zone',
    interval: 'interval',
    uuid: 'uuid',
    binary: 'bytea',
  }),

  quote: doubleQuoted,
  placeholder: (position) => `$${position}`,
  renumber: (sql, offset) =>
    offset === 0
      ? sql
      : sql.replace(TOKEN, (token, number?: string) => (number ? `$${Number(number) + offset}` : token)),
  explain({ code, message }) {
    if (code === '42704' && String(message).includes('und-x-icu')) {
      return unsupported('This PostgreSQL has no ICU collations, so it cannot change the case of text');
    }
    if (code === '22P05')
      return unsupported('PostgreSQL cannot look into a document that has the character NUL');
    const limit =
      code === '42601' && /memory exhausted/.test(String(message)) ? LIMITS.get('54001') : LIMITS.get(code);
    return limit === undefined ? undefined : tooLarge(limit);
  },
  tuples: (alias) => ({
    table: (json) => `jsonb_array_elements(CAST(${json} AS jsonb)) WITH ORDINALITY ${alias}(tuple, ordinal)`,
    ordinal: `${alias}.ordinal`,
    item: (index) => `(${alias}.tuple ->> ${index})`,
  }),

  stored: (sql, storage) => ({
    sql: storage === 'other' ? STORED.other.cast(sql) : sql,
    form: STORED[storage],
  }),
  extreme(method, { sql, type }) {
    if (type.family === 'boolean') return `${method === 'MIN' ? 'bool_and' : 'bool_or'}(${sql})`;
    return type.family === 'binary'
      ? BYTES.cast(`${method}(${BYTES.select(sql)} COLLATE "C")`)
      : `${method}(${sql})`;
  },
};
