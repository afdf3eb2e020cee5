import type { Dialect } from '../dialects/dialect.js';
import type { SqlQuery } from '../source.js';
import { checkLength, tooLarge } from './refusals.js';

// SQL is written with marks where its parameters go, and each mark holds its own value. So a fragment can be
// repeated, moved or dropped, and one last pass numbers what is left. NUL fences a mark: no name can hold one,
// and JSON escapes it.

export type Parameter = string | number | null;

type Mark =
  | Parameter
  | ['date', number]
  | ['rows', number]
  | ['query', number]
  | ['slot', number]
  | ['batch']
  | ['deadline'];

export interface Statement {
  readonly sql: string;
  readonly parameters: unknown[];
}

/** What the marks stand for that are known only when a statement is about to run. */
export interface Bindings {
  readonly queries: readonly SqlQuery[];
  readonly slot?: (index: number) => string;
  readonly batch?: string;
  readonly deadline?: number;
}

const mark = (content: Mark): string => `\0${JSON.stringify(content)}\0`;

export const parameter: (value: Parameter) => string = mark;
export const dateParameter = (value: Date): string => mark(['date', value.getTime()]);
export const rowsParameter = (count: number): string => `\0["rows",${count}]\0`;
export const queryMark = (index: number): string => mark(['query', index]);
export const slotMark = (index: number): string => mark(['slot', index]);
export const hasSlot = (sql: string): boolean => sql.includes('\0["slot",');
export const BATCH_MARK = mark(['batch']);
export const DEADLINE_MARK = mark(['deadline']);

export function resolveMarks(marked: string, dialect: Dialect, bindings: Bindings): Statement {
  const parameters: unknown[] = [];
  let bytes = 0;

  function bind(value: Parameter | Date): string {
    if (typeof value === 'string') bytes += Buffer.byteLength(value);
    return dialect.placeholder(parameters.push(dialect.bind?.(value) ?? value));
  }

  function embed({ sql, parameters: own }: SqlQuery): string {
    const offset = parameters.length;
    for (const value of own) parameters.push(value);
    return dialect.renumber?.(sql, offset) ?? sql;
  }

  function fill(content: Mark): string {
    if (!Array.isArray(content)) return bind(content);
    switch (content[0]) {
      case 'date':
        return bind(new Date(content[1]));
      case 'rows':
        return (dialect.rowCount ?? String)(bind(content[1]));
      case 'query':
        return embed(bindings.queries[content[1]] as SqlQuery);
      case 'slot':
        return resolve(bindings.slot?.(content[1]) ?? '');
      case 'batch':
        return bind(bindings.batch ?? '[]');
      case 'deadline':
        return bind(bindings.deadline ?? 0);
    }
  }

  function resolve(text: string): string {
    let [sql, at] = ['', 0];
    for (let start = text.indexOf('\0'); start >= 0; start = text.indexOf('\0', at)) {
      const end = text.indexOf('\0', start + 1);
      sql += text.slice(at, start) + fill(JSON.parse(text.slice(start + 1, end)) as Mark);
      at = end + 1;
      checkLength(sql.length);
    }
    sql += text.slice(at);
    checkLength(sql.length);
    return sql;
  }

  const sql = (dialect.preamble ?? '') + resolve(marked);
  if (parameters.length > dialect.maxParameters) throw tooLarge('it has too many values');
  if (bytes > dialect.maxParameterBytes) throw tooLarge('its values are too long');
  return { sql, parameters };
}
