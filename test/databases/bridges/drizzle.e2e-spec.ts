import { asc, count, desc, eq, or, relations, sql } from 'drizzle-orm';
import { drizzle as onSqlite } from 'drizzle-orm/better-sqlite3';
import * as my from 'drizzle-orm/mysql-core';
import { drizzle as onMariadb } from 'drizzle-orm/mysql2';
import { drizzle as onPostgres } from 'drizzle-orm/node-postgres';
import * as pg from 'drizzle-orm/pg-core';
import * as lite from 'drizzle-orm/sqlite-core';
import {
  EntitySetController,
  Navigation,
  ODataController,
  ODataModule,
  Property,
} from 'nestjs-versioned-odata';
import { drizzleData, drizzleSource } from 'nestjs-versioned-odata/drizzle';
import { answersIn, jsonBatch, post } from '../../support/batches.js';
import { TestApp } from '../../support/test-app.js';
import { describeOnEachDatabase, type Kind } from '../support/databases.js';
import { useStage } from './support/app.js';
import { connect } from './support/drivers.js';
import { Account, Author, Book, Tag } from './support/model.js';
import { describeBridge, describeSelection } from './support/suite.js';

const CORES: Record<Kind, any> = {
  sqlite: {
    ...{ drizzle: onSqlite, core: lite, table: lite.sqliteTable, int: lite.integer, text: lite.text },
    own: () => ({
      ...{
        big: lite.integer(),
        price: lite.numeric(),
        ratio: lite.real(),
        active: lite.integer({ mode: 'boolean' }),
      },
      ...{
        born: lite.text(),
        seenAt: lite.integer({ mode: 'timestamp_ms' }),
        token: lite.text(),
        bytes: lite.blob({ mode: 'buffer' }),
      },
      ...{ mood: lite.text({ enum: ['sad', 'glad'] }), labels: lite.text({ mode: 'json' }) },
    }),
  },
  postgres: {
    ...{ drizzle: onPostgres, core: pg, table: pg.pgTable, int: pg.integer, text: pg.varchar },
    own: () => ({
      ...{
        big: pg.bigint({ mode: 'bigint' }),
        price: pg.numeric({ precision: 12, scale: 2 }),
        ratio: pg.doublePrecision(),
        active: pg.boolean(),
      },
      ...{
        born: pg.date(),
        seenAt: pg.timestamp({ withTimezone: true }),
        token: pg.uuid(),
        bytes: pg.customType({ dataType: () => 'bytea' })(),
      },
      ...{ mood: pg.pgEnum('mood', ['sad', 'glad'])(), labels: pg.jsonb() },
    }),
  },
  mariadb: {
    ...{ drizzle: onMariadb, core: my, table: my.mysqlTable, int: my.int, text: my.varchar },
    own: () => ({
      ...{
        big: my.bigint({ mode: 'bigint' }),
        price: my.decimal({ precision: 12, scale: 2 }),
        ratio: my.double(),
        active: my.boolean(),
      },
      ...{ born: my.date(), seenAt: my.datetime({ fsp: 3 }), token: my.char(), bytes: my.binary() },
      ...{ mood: my.mysqlEnum(['sad', 'glad']), labels: my.json() },
    }),
  },
};

function schemaFor(kind: Kind) {
  const { table, int, text, own, core } = CORES[kind];
  const authors = table('authors', {
    id: int().primaryKey(),
    fullName: text({ length: 50 }),
    ...own(),
    mentorId: int(),
    secret: text({ length: 10 }),
  });
  const books = table('books', {
    id: int().primaryKey(),
    title: text({ length: 50 }),
    shopId: int().notNull(),
    authorId: int().references(() => authors.id),
  });
  const links = table('_BookToTag', { book: int('A'), tag: text('B', { length: 20 }) }, (t: any) => [
    core.primaryKey({ columns: [t.book, t.tag] }),
  ]);
  return {
    ...{ authors, books, links, tags: table('tags', { label: text({ length: 20 }).primaryKey() }) },
    accounts: table('accounts', { id: int().primaryKey(), balance: int().notNull() }),
    ofAuthors: relations(authors, ({ many }) => ({ works: many(books) })),
    ofBooks: relations(books, ({ one }) => ({
      by: one(authors, { fields: [books.authorId], references: [authors.id] }),
    })),
  };
}

function open(kind: Kind, place: string) {
  const { client, close } = connect(kind, place);
  const schema = schemaFor(kind);
  const { authors, books, links, tags, accounts } = schema;
  const connectAgain = () => CORES[kind].drizzle(client, { schema, casing: 'snake_case', mode: 'default' });
  const db = connectAgain();
  const entities = [
    { entity: Author, table: authors },
    { entity: Book, table: books, junctions: { tags: { table: links, from: 'book', to: 'tag' } } },
    { entity: Tag, table: tags },
    { entity: Account, table: accounts },
  ];
  const all = () => db.select().from(books);
  const tagged = () => all().innerJoin(links, eq(links.book, books.id));
  return {
    ...{ db, schema, entities, connectAgain, close },
    data: drizzleData(db, entities),
    dataOfTenants: (isKnown: (tenant: string) => boolean) =>
      drizzleData({ entities, resolve: ({ params }) => (isKnown(params.tenant!) ? db : null) }),
    booksOfShop: (shop: number) => drizzleSource(all().where(shop ? eq(books.shopId, shop) : undefined)),
    accounts: (tx: any) => drizzleSource(tx.select().from(accounts)),
    insert: async (tx = db, account: Account) => tx.insert(accounts).values(account),
    update: async (tx = db, { id, balance }: Account) =>
      tx.update(accounts).set({ balance }).where(eq(accounts.id, id)),
    countAccounts: async () => (await db.query.accounts.findMany()).length,
    transaction: kind === 'sqlite' ? undefined : (run: any) => db.transaction(run),
    selects: {
      either: () => drizzleSource(all().where(or(eq(books.shopId, 1), eq(books.id, 2)))),
      sorted: () => drizzleSource(all().orderBy(desc(books.shopId), books.id)),
      limited: () => drizzleSource(all().orderBy(desc(books.id)).limit(3).offset(1)),
      tagged: () => drizzleSource(tagged().orderBy(sql`${books.id} desc`)),
      taggedByAuthor: () =>
        drizzleSource(
          tagged()
            .innerJoin(authors, eq(authors.id, books.authorId))
            .orderBy(desc(authors.id), asc(books.id)),
        ),
      titlesOnly: () => drizzleSource(db.select({ title: books.title }).from(books)),
    },
  };
}

describeOnEachDatabase('Drizzle', (kind) => {
  const stage = useStage(kind, { open, stamps: { type: 'integer', write: (date) => date.getTime() } });
  describeBridge(kind, stage, true);
  describeSelection(stage);

  it('reads a field from what the select gives under its name', async () => {
    const { db, schema } = stage.subject;
    const books = CORES[kind].core.alias(schema.books, 'b');
    const links = count().as('links');
    const title = sql`${books.title}`.mapWith((text) => `<${text}>`);
    stage.books = () =>
      drizzleSource(
        db
          .select({ id: books.id, title, shopId: links })
          .from(books)
          .innerJoin(schema.links, eq(schema.links.book, books.id))
          .groupBy(books.id)
          .orderBy(desc(links)),
      );
    expect((await stage.app.get('/db/Books?$filter=shopId gt 2&$top=2')).value).toEqual([
      { id: 16, title: '<a>', shopId: 4, authorId: null },
      { id: 8, title: '<Ab>', shopId: 3, authorId: null },
    ]);
    expect((await stage.app.send("/db/Books?$filter=title eq 'a'")).status).toBe(501);
  });

  it('takes keys, types and relations from the schema, and shows only decorated fields', async () => {
    class Writer {
      @Property() fullName!: string | null;
      @Property() seenAt!: Date | null;
      @Property() mood!: string | null;
      @Property() secret!: string;
      @Navigation(() => [Work]) works!: object[];
    }
    class Work {
      @Navigation(() => Writer) creator!: object;
    }
    class Link {}
    const { db, schema } = stage.subject;
    const { table, int, text, core, own } = CORES[kind];
    const reversed = (value: string) => [...value].reverse().join('');
    const secret = core.customType({ dataType: () => 'text', fromDriver: reversed, toDriver: reversed })();
    const writers = table('authors', {
      id: int().primaryKey(),
      fullName: text({ length: 50 }),
      ...own(),
      secret,
    });
    const data = drizzleData(db, [
      { entity: Writer, table: writers },
      { entity: Work, table: schema.books },
      { entity: Link, table: schema.links },
    ]);
    @ODataController('Writers')
    class Writers extends EntitySetController(Writer) {}
    @ODataController('Links')
    class Links extends EntitySetController(Link) {}
    const model = (builder: any) =>
      Object.entries({ Writers: Writer, Works: Work, Links: Link }).forEach((set) =>
        builder.entitySet(...set),
      );
    const app = await TestApp.start({
      imports: [ODataModule.forRoot({ services: [{ routePrefix: '', model, data }] })],
      controllers: [Writers, Links],
    });
    try {
      const { value } = await app.get(
        "/Writers?$filter=id eq 2 and secret eq 'hsuh'&$expand=works($top=1;$expand=creator($select=id))",
      );
      expect(value).toEqual([
        {
          id: 2,
          fullName: ' ',
          seenAt: '2024-02-29T00:00:00Z',
          mood: 'glad',
          secret: 'hsuh',
          works: [{ id: 2, creator: { id: 2 } }],
        },
      ]);
      expect(await app.get("/Links(book=2,tag='a')")).toMatchObject({ book: 2, tag: 'a' });
      expect((await app.send('/$metadata')).text).toMatch(
        /Name="fullName" Type="Edm.String"[^>]*MaxLength="50"/,
      );
    } finally {
      await app.close();
    }
  });

  if (kind === 'sqlite') {
    it("refuses a synchronous write during another request's transaction, and lets $count wait", async () => {
      const { db, schema } = stage.subject;
      const prepared = db.insert(schema.accounts).values({ id: 9, balance: 0 }).prepare();
      let release!: () => void;
      const reached = new Promise<void>(
        (resolve) => (stage.afterWrite = () => (resolve(), new Promise<void>((go) => (release = go)))),
      );
      const request = stage.app.send('/db/Accounts', { method: 'POST', body: { id: 1, balance: -1 } });
      await reached;
      const counted = Promise.resolve(db.$count(schema.accounts));
      await new Promise(setImmediate);
      try {
        expect(() => prepared.run()).toThrow('whose rollback would erase this write');
        expect(() => db.$client.exec('DELETE FROM accounts')).toThrow(
          'whose rollback would erase this write',
        );
        // SQLite calls these read-only.
        for (const ending of ['COMMIT', 'ROLLBACK'])
          expect(() => db.$client.prepare(ending).run()).toThrow('the transaction of another request');
        expect(db.transaction(() => 'reads only')).toBe('reads only');
      } finally {
        release();
      }
      await request;
      expect(await counted).toBe(0);
      prepared.run();
      expect(await stage.storedAccounts()).toEqual([9]);
    });
  }

  if (kind !== 'sqlite') {
    it("reads a replica's select in the request's transaction", async () => {
      const { db, schema, entities, connectAgain } = stage.subject;
      const both = CORES[kind].core.withReplicas(db, [connectAgain()]);
      stage.books = () => drizzleSource(both.select().from(schema.books));
      stage.afterWrite = (tx) => tx.insert(schema.books).values({ id: 99, shopId: 1 });
      const parts = [post('Accounts', { id: 1, balance: 1 }), { url: 'Books(99)' }];
      await stage
        .withData(drizzleData(both, entities), async (app) => {
          const answers = answersIn(await app.send('/db/$batch', jsonBatch([parts])));
          expect(answers.map(({ status }) => status)).toEqual([201, 200]);
        })
        .finally(() => db.delete(schema.books).where(eq(schema.books.id, 99)));
    });
  }

  const all = (db = stage.subject.db) => db.select().from(stage.subject.schema.books);
  it.each<[string, () => any]>([
    ['is a union', () => all().union(all())],
    ['selects from a subquery', () => stage.subject.db.select().from(all().as('b'))],
    ["selects from 'tags'", () => stage.subject.db.select().from(stage.subject.schema.tags)],
    ["is sorted by '2'", () => all().orderBy(sql`2`)],
    ['another Drizzle database', () => all(stage.subject.connectAgain())],
    ['no relational query', () => stage.subject.db.query.books.findMany()],
  ])('refuses a query with "%s"', async (message, select) => {
    expect(await stage.faultOf(() => drizzleSource(select()))).toContain(message);
  });
});
