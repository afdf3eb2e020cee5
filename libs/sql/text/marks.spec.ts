import { MARIADB } from '../dialects/mariadb/mariadb.js';
import { POSTGRES } from '../dialects/postgres/postgres.js';
import { SQLITE } from '../dialects/sqlite/sqlite.js';
import { parameter, queryMark, resolveMarks } from './marks.js';

const queryOf = (sql: string, ...parameters: unknown[]) => ({ queries: [{ sql, parameters, order: [] }] });

describe('resolving marks', () => {
  it('gives a repeated fragment its parameters each time, in the order of the text', () => {
    const fragment = `${parameter('a')} (${queryMark(0)})`;
    expect(resolveMarks(`${fragment} ${fragment}`, SQLITE, queryOf('? ?', 1, 2))).toEqual({
      sql: '? (? ?) ? (? ?)',
      parameters: ['a', 1, 2, 'a', 1, 2],
    });
  });

  it('takes no value for a mark, whatever it holds', () => {
    const value = `${parameter('x')}\0["query",0]\0`;
    expect(resolveMarks(parameter(value), SQLITE, queryOf('secret'))).toEqual({
      sql: '?',
      parameters: [value],
    });
  });

  it("renumbers the placeholders of a handler's query, and nothing that only looks like one", () => {
    const inert = `'$1''$1' E'\\'$1' "$1" a$1 $$ $1 $$ $t$ $1 $t$ /* $1 ' */ -- $1 '\n`;
    const { sql } = resolveMarks(
      `${parameter(0)} ${queryMark(0)}`,
      POSTGRES,
      queryOf(`$1 ${inert} $2,$1`, 1, 2),
    );
    expect(sql).toBe(`$1 $2 ${inert} $3,$2`);
  });

  it("sends MariaDB as bytes what would need an escape, which the session's settings could undo", () => {
    const { parameters } = resolveMarks(['plain', "\\'", 'é'].map(parameter).join(), MARIADB, {
      queries: [],
    });
    expect(parameters).toEqual(['plain', Buffer.from("\\'"), Buffer.from('é')]);
  });

  it('refuses values that would not fit in one packet', () => {
    expect(() => resolveMarks(parameter('x'.repeat(7e6)), MARIADB, { queries: [] })).toThrow(
      'its values are too long',
    );
  });
});

describe('quoting a name', () => {
  it('doubles the quote of each database', () => {
    expect([SQLITE, POSTGRES, MARIADB].map((dialect) => dialect.quote('a"`b'))).toEqual([
      '"a""`b"',
      '"a""`b"',
      '`a"``b`',
    ]);
  });
});
