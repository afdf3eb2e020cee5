import type { Family } from '../../../edm/index.js';
import { MARKS, type BuiltMember, type JsonText } from '../../json/json-text.js';
import { asIs, type Form } from '../../terms/term.js';
import { INTEGER, STORED, TIMESTAMP } from './forms.js';

// A class may have a column's type wrong, so nothing here reaches the text unless it is JSON whatever the type.

const mark = (byte: number): string => `chr(${byte})`;
const GIVE_UP = mark(MARKS.givenUp);

const asJson = (x: string): string => `CAST(to_json(${x}) AS text)`;
const when = (condition: string, text: string): string =>
  `CASE WHEN ${condition} THEN ${text} ELSE ${GIVE_UP} END`;

const isOfType = (x: string, names: string): string =>
  `pg_typeof(${x}) = ANY (CAST('{${names}}' AS regtype[]))`;

/** From a float, the cast would keep only 15 digits. */
const exact = (x: string): string =>
  when(
    `NOT ${isOfType(x, 'float4,float8')} AND abs(CAST(${x} AS numeric)) < 1e100`,
    `CAST(trim_scale(CAST(${x} AS numeric)) AS text)`,
  );

/** Beyond these sizes, PostgreSQL and JavaScript choose differently when to write an exponent. */
function float(x: string): string {
  const size = `abs(CAST(${x} AS float8))`;
  const text = `CASE WHEN ${size} = 0 THEN '0' ELSE ${when(`${size} BETWEEN 1e-4 AND 1e14`, asJson(x))} END`;
  return when(isOfType(x, 'float4,float8'), text);
}

/** The difference takes the literal in the column's own type, so that no time zone comes into it. */
const timestamp = (x: string): string =>
  when(
    `${x} >= '0001-01-01 00:00Z' AND ${x} < '10000-01-01 00:00Z'`,
    `rtrim(${asJson(`TIMESTAMP 'epoch' + (${x} + INTERVAL '0' - '1970-01-01 00:00Z')`)}, '"') || 'Z"'`,
  );

/** By the form in which an index holds the column. */
const TEMPORAL = new Map<Form, (x: string) => string>([
  [TIMESTAMP, timestamp],
  [
    STORED.date,
    (x) => when(`${x} BETWEEN '0001-01-01' AND '9999-12-31'`, `to_char(${x}, '"\\""YYYY-MM-DD"\\""')`),
  ],
]);

const WRITERS: Partial<Record<Family, (x: string) => string>> = {
  string: asJson,
  boolean: (x) =>
    `CASE CAST(${x} AS text) WHEN 'true' THEN 'true' WHEN 'false' THEN 'false' ELSE ${GIVE_UP} END`,
  integer: (x) => when(isOfType(x, 'int2,int4,int8'), `CAST(${x} AS text)`),
  decimal: exact,
  float,
  guid: (x) => when(`${x} ~ '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$'`, asJson(x)),
};

/** A function takes 100 arguments, and a member is two. */
const MAX_MEMBERS = 45;

function concatenated(members: readonly BuiltMember[]): string {
  const parts = [...members.map(({ name, sql }, i) => `'${i === 0 ? '{' : ','}"${name}":', ${sql}`), "'}'"];
  const calls: string[] = [];
  for (let start = 0; start < parts.length; start += MAX_MEMBERS)
    calls.push(`concat(${parts.slice(start, start + MAX_MEMBERS).join(', ')})`);
  return calls.join(' || ');
}

export const JSON_IN_POSTGRES: JsonText = {
  mark,
  unwritable: GIVE_UP,
  object: concatenated,
  select: asIs,

  value({ sql, form, type, indexed, refusal }, lift, isQuoted) {
    const temporal = indexed && TEMPORAL.get(indexed.form);
    const write = temporal ?? (type.family === 'integer' && form !== INTEGER ? exact : WRITERS[type.family]);
    if (!write || refusal) return undefined;

    const x = lift(temporal ? indexed.sql : sql);
    const text = isQuoted ? `'"' || ${write(x)} || '"'` : write(x);
    return { kind: 'value', sql: `CASE WHEN ${x} IS NULL THEN 'null' ELSE ${text} END` };
  },
};
