import { filter } from 'nestjs-versioned-odata';
import { sqlData, sqlSource, tableSource, type SqlDriver } from 'nestjs-versioned-odata/sql';
import { readFileSync } from 'node:fs';
import { describeOnEachDatabase, type Kind } from '../support/databases.js';
import { useStage, type Subject } from './support/app.js';
import { connect } from './support/drivers.js';
import { Account, Author, Book, COLUMNS, Tag } from './support/model.js';
import { postgresDriver } from './support/postgres-driver.js';
import { describeBridge } from './support/suite.js';

const DRIVERS: Record<Kind, (client: any) => SqlDriver<any>> = {
  postgres: postgresDriver,
  sqlite: (database) => ({
    dialect: 'sqlite',
    sqlite: database,
    query(sql, parameters) {
      const statement = database.prepare(sql);
      return statement.reader ? statement.all(parameters) : [statement.run(parameters)];
    },
    async transaction(work) {
      database.exec('BEGIN');
      try {
        await work(database);
        database.exec('COMMIT');
      } finally {
        if (database.inTransaction) database.exec('ROLLBACK');
      }
    },
  }),
  mariadb: (pool) => ({
    dialect: 'mariadb',
    query: async (sql, parameters, connection) =>
      (await (connection ?? pool.promise()).query(sql, parameters))[0],
    async transaction(work) {
      const connection = await pool.promise().getConnection();
      try {
        await connection.query('SET TRANSACTION ISOLATION LEVEL READ COMMITTED');
        await connection.beginTransaction();
        await work(connection);
        await connection.commit();
      } catch (error) {
        await connection.rollback();
        throw error;
      } finally {
        connection.release();
      }
    },
  }),
};

const ENTITIES = [
  { entity: Author, table: 'authors', columns: COLUMNS.authors },
  {
    entity: Book,
    table: 'books',
    columns: COLUMNS.books,
    junctions: { tags: { table: '_BookToTag', from: 'A', to: 'B' } },
  },
  { entity: Tag, table: 'tags' },
  { entity: Account, table: 'accounts' },
];

function open(kind: Kind, place: string): Subject {
  const { client, close } = connect(kind, place);
  const driver = DRIVERS[kind](client);
  const [one, two] = kind === 'postgres' ? ['$1', '$2'] : ['?', '?'];
  const hasTags = `id IN (SELECT ${kind === 'mariadb' ? 'A FROM _BookToTag' : '"A" FROM "_BookToTag"'})`;
  const run = async (sql: string, parameters: unknown[], transaction?: object): Promise<any> => {
    // On SQLite, a write outside the transaction fails while one is open, so the app tries again.
    for (;;) {
      try {
        return await driver.query(sql, parameters, transaction);
      } catch (error) {
        if (transaction || !String(error).includes('whose rollback would erase this write')) throw error;
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
    }
  };
  const down = (column: string) => ({ column, descending: true });
  return {
    data: sqlData(driver, ENTITIES),
    dataOfTenants: (isKnown) =>
      sqlData({ entities: ENTITIES, resolve: ({ params }) => (isKnown(params.tenant!) ? driver : null) }),
    booksOfShop: (shop) =>
      shop ? sqlSource(`SELECT * FROM books WHERE shop_id = ${one}`, [shop]) : tableSource(Book),
    accounts: () => tableSource(Account, filter`id gt ${0}`),
    insert: (transaction, { id, balance }) =>
      run(`INSERT INTO accounts VALUES (${one}, ${two})`, [id, balance], transaction),
    update: (transaction, { id, balance }) =>
      run(`UPDATE accounts SET balance = ${one} WHERE id = ${two}`, [balance, id], transaction),
    countAccounts: async () => (await run('SELECT id FROM accounts', [])).length,
    transaction: (work) => driver.transaction(work),
    selects: {
      either: () => sqlSource(`SELECT * FROM books WHERE shop_id = ${one} OR id = ${two}`, [1, 2]),
      sorted: () => sqlSource('SELECT * FROM books', [], [down('shop_id'), { column: 'id' }]),
      limited: () => sqlSource('SELECT * FROM books ORDER BY id DESC LIMIT 3 OFFSET 1', [], [down('id')]),
      tagged: () => sqlSource(`SELECT * FROM books WHERE ${hasTags}`, [], [down('id')]),
      taggedByAuthor: () =>
        sqlSource(`SELECT * FROM books WHERE ${hasTags} AND author_id > 0`, [], [down('author_id')]),
    },
    close,
  };
}

describeOnEachDatabase('a bare driver', (kind) => {
  const stage = useStage(kind, { open });
  describeBridge(kind, stage, true);

  it('narrows a table source by a predicate, which may follow relations', async () => {
    stage.books = () => tableSource(Book, filter`author/id eq ${2} and tags/any()`);
    expect(await stage.ids('/db/Books')).toEqual([2, 9, 16, 23, 30]);
    expect(await stage.ids('/db/Authors?$filter=books/any()')).toEqual([2]);
  });

  it('takes no text, comment or subquery for an order', async () => {
    const inner = 'SELECT max(id) FROM books ORDER BY 1';
    stage.books = () =>
      sqlSource(`SELECT * FROM books WHERE id = (${inner}) OR title = 'order by' -- order by`);
    expect(await stage.ids('/db/Books')).toEqual([30]);
  });

  it('is sorted by a column whose name needs quotes', async () => {
    const name = kind === 'mariadb' ? '`Sort key`' : '"Sort key"';
    stage.books = () => sqlSource(`SELECT b.*, -id AS ${name} FROM books b`, [], [{ column: 'Sort key' }]);
    expect(await stage.ids('/db/Books?$top=2')).toEqual([30, 29]);
  });

  it.each([
    ['is of Tag', () => tableSource(Tag)],
    ['must be made with the tag', () => tableSource(Book, undefined)],
    ['does not fit the model', () => tableSource(Book, filter`missing eq 1`)],
    ['would be lost', () => sqlSource('SELECT * FROM books ORDER BY lower(title)')],
    ['would be lost', () => sqlSource("SELECT * FROM books ORDER BY lower(coalesce(title, ')'))")],
  ])('fails with "%s"', async (message, books) => {
    expect(await stage.faultOf(books)).toContain(message);
  });
});

it('is the example of the manual', () => {
  const example = readFileSync(`${__dirname}/support/postgres-driver.ts`, 'utf8');
  expect(readFileSync(`${__dirname}/../../../docs/data-sources.md`, 'utf8')).toContain(example);
});
