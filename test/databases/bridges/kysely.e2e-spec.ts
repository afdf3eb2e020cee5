import {
  CamelCasePlugin,
  Kysely,
  MysqlDialect,
  PostgresDialect,
  sql,
  SqliteDialect,
  type KyselyPlugin,
} from 'kysely';
import { EntitySetController, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { kyselyData } from 'nestjs-versioned-odata/kysely';
import { answersIn, jsonBatch } from '../../support/batches.js';
import { TestApp } from '../../support/test-app.js';
import { describeOnEachDatabase, type Kind } from '../support/databases.js';
import { model, useStage } from './support/app.js';
import { connect } from './support/drivers.js';
import { Account, Author, Book, Tag } from './support/model.js';
import { describeBridge, describeSelection } from './support/suite.js';

const ENTITIES = [
  { entity: Author, table: 'authors' },
  { entity: Book, table: 'books' },
  { entity: Tag, table: 'tags', junctions: { books: { table: 'bookTags', from: 'tagLabel', to: 'bookId' } } },
  { entity: Account, table: 'accounts' },
];

async function open(kind: Kind, place: string) {
  const { client, close } = connect(kind, place);
  const dialect = {
    sqlite: () => new SqliteDialect({ database: client }),
    postgres: () => new PostgresDialect({ pool: client }),
    mariadb: () => new MysqlDialect({ pool: client }),
  }[kind]();
  const db = new Kysely<any>({ dialect, plugins: [new CamelCasePlugin()] });
  const junction = sql`SELECT ${sql.id('A')} AS book_id, ${sql.id('B')} AS tag_label FROM ${sql.id('_BookToTag')}`;
  await sql`CREATE VIEW book_tags AS ${junction}`.execute(db.withoutPlugins());
  const withHandle = (each: Kysely<any>) => (kind === 'sqlite' ? { db: each, sqlite: client } : each);
  const books = () => db.selectFrom('books').selectAll();
  const tagged = () => db.selectFrom('books as b').innerJoin('bookTags', 'bookId', 'b.id');
  return {
    db,
    dialect,
    withHandle,
    data: kyselyData(withHandle(db), ENTITIES),
    dataOfTenants: (isKnown: (tenant: string) => boolean) =>
      kyselyData({
        entities: ENTITIES,
        resolve: ({ params }) => (isKnown(params.tenant!) ? withHandle(db) : null),
      }),
    booksOfShop: (shop: number) => (shop ? books().where('shopId', '=', shop) : books()),
    accounts: (trx: Kysely<any>) => trx.selectFrom('accounts').selectAll(),
    insert: (trx = db, account: Account) => trx.insertInto('accounts').values(account).execute(),
    update: (trx = db, { id, balance }: Account) =>
      trx.updateTable('accounts').set({ balance }).where('id', '=', id).execute(),
    countAccounts: async () => (await db.selectFrom('accounts').select('id').execute()).length,
    transaction: (run: (own: unknown) => Promise<unknown>) => db.transaction().execute(run),
    selects: {
      either: () => books().where(sql<boolean>`shop_id = ${1} or id = ${2}`),
      sorted: () => books().orderBy('shopId', 'desc').orderBy('id'),
      limited: () => books().orderBy('id', 'desc').limit(3).offset(1),
      tagged: () =>
        tagged()
          .selectAll('b')
          .orderBy('b.id', (order) => order.desc()),
      taggedByAuthor: () =>
        tagged()
          .innerJoin('authors as a', 'a.id', 'b.authorId')
          .selectAll()
          .orderBy('a.id', 'desc')
          .orderBy('b.id'),
      titlesOnly: () => db.selectFrom('books').select('title'),
    },
    close,
  };
}

const plugin = (parts: Partial<KyselyPlugin>): KyselyPlugin => ({
  transformQuery: ({ node }) => node,
  transformResult: async ({ result }) => result,
  ...parts,
});

describeOnEachDatabase('Kysely', (kind) => {
  const stage = useStage(kind, { open });
  const from = () => stage.subject.db.selectFrom('books');
  describeBridge(kind, stage, true);
  describeSelection(stage);

  it('reads a field from what the select gives under its name', async () => {
    stage.books = () =>
      from()
        .selectAll()
        .select([sql`upper(title)`.as('title'), 'id as shopId'])
        .orderBy('shopId', 'desc');
    expect((await stage.app.get("/db/Books?$filter=title eq 'AB' and shopId lt 9")).value).toMatchObject([
      { id: 8, title: 'AB', shopId: 8 },
      { id: 7, title: 'AB', shopId: 7 },
    ]);
    stage.books = () =>
      from()
        .leftJoin('authors as a', 'a.id', 'authorId')
        .select(['books.id', 'a.secret as title'])
        .orderBy('books.id')
        .limit(2);
    expect((await stage.app.get('/db/Books')).value).toMatchObject([{ id: 1, title: 'hush' }, { id: 2 }]);
  });

  it('keeps an order in raw SQL, a WITH, a GROUP BY and an outer join', async () => {
    stage.books = () =>
      from()
        .selectAll()
        .orderBy(sql`id % ${10} desc`)
        .orderBy(sql`id DESC`);
    expect(await stage.ids('/db/Books?$top=3')).toEqual([29, 19, 9]);
    stage.books = () =>
      stage.subject.db
        .with('links', (db) => db.selectFrom('bookTags').selectAll())
        .selectFrom('books')
        .innerJoin('links', 'bookId', 'id')
        .selectAll('books')
        .groupBy('id')
        .having((eb) => eb.fn.countAll(), '=', 4);
    expect(await stage.ids('/db/Books')).toEqual([16]);
    stage.books = () =>
      from()
        .rightJoin('authors as a', 'a.id', 'authorId')
        .selectAll('books')
        .where('a.id', 'in', [4, 5])
        .orderBy('a.id');
    expect(await stage.ids('/db/Books')).toEqual([5, 12, 19, 26]);
  });

  function narrowedData() {
    const { db, withHandle } = stage.subject;
    const { where } = db.selectFrom('tags').where('label', '=', 'a').toOperationNode();
    const narrowing = plugin({
      transformQuery: ({ node }: any) =>
        node.from?.froms[0].table.identifier.name === 'tags' ? { ...node, where } : node,
    });
    return kyselyData(withHandle(db.withPlugin(narrowing)), ENTITIES);
  }

  it("applies a plugin's where to sets that have no handler", async () => {
    await stage.withData(narrowedData(), async (app) => {
      expect((await app.get('/db/Books(16)/tags')).value).toEqual([{ label: 'a' }]);
    });
  });

  it("keeps a plugin's where in a transaction that the app has begun without the plugin", async () => {
    @ODataController('Tags')
    class Tags extends EntitySetController(Tag) {}
    const service = {
      routePrefix: 'v{apiVersion}',
      model,
      data: narrowedData(),
      transaction: stage.subject.transaction,
    };
    const app = await TestApp.start({
      imports: [ODataModule.forRoot({ versioning: { versions: ['1.0', '2.0'] }, services: [service] })],
      controllers: [Tags],
    });
    const batch = jsonBatch([[{ url: 'Tags' }, { url: 'Tags' }]]);
    const answers = answersIn(await app.send('/v1.0/$batch', batch).finally(() => app.close()));
    expect(answers[1]!.body.value).toEqual([{ label: 'a' }]);
  });

  if (kind === 'postgres') {
    it('keeps the order by which a raw DISTINCT ON picks its rows', async () => {
      stage.books = () =>
        from()
          .modifyFront(sql`distinct on (shop_id)`)
          .selectAll()
          .orderBy('shopId')
          .orderBy('id', 'desc');
      expect(await stage.ids('/db/Books')).toEqual([29, 30]);
    });
  }

  if (kind !== 'sqlite') {
    it("runs in the handler's own transaction", async () => {
      const trx = await stage.subject.db.startTransaction().execute();
      try {
        await trx.updateTable('books').set({ title: 'draft' }).where('id', '=', 1).execute();
        stage.books = () => trx.selectFrom('books').selectAll();
        expect(await stage.ids("/db/Authors?$filter=books/any(b:b/title eq 'draft')")).toEqual([1]);
      } finally {
        await trx.rollback().execute();
      }
    });
  }

  const masking = plugin({
    transformResult: async ({ result }) => ({ rows: result.rows.map((row) => ({ ...row, title: '' })) }),
  });
  const marked = new WeakSet();
  const maskingSome = plugin({
    transformQuery: ({ node, queryId }) => ('where' in node && node.where && marked.add(queryId), node),
    transformResult: async (args) => (marked.has(args.queryId) ? masking.transformResult(args) : args.result),
  });
  class MaskingCamelCase extends CamelCasePlugin {
    protected override mapRow = (row: any) => ({ ...row, title: '' });
  }

  it('refuses a plugin that works on the rows of some queries only', async () => {
    const books = () => from().selectAll().withPlugin(maskingSome);
    stage.books = books;
    expect(await stage.ids('/db/Books?$top=1')).toEqual([1]);
    expect(await stage.faultOf(() => books().where('id', '=', 1))).toContain('works on the rows');
  });

  it.each<[string, () => unknown]>([
    ['MaskingCamelCase works on the rows', () => from().selectAll().withPlugin(new MaskingCamelCase())],
    ['is a union', () => from().selectAll().union(from().selectAll())],
    ['selects from a subquery', () => stage.subject.db.selectFrom(from().selectAll().as('b')).selectAll()],
    ["selects from 'tags', but Book is in 'books'", () => stage.subject.db.selectFrom('tags').selectAll()],
    [
      "selects from 'other.books'",
      () => stage.subject.db.withSchema('other').selectFrom('books').selectAll(),
    ],
    [
      'selects no column of its table',
      () => from().innerJoin('authors as a', 'a.id', 'authorId').selectAll('a'),
    ],
    [
      "is sorted by '2'",
      () =>
        from()
          .selectAll()
          .orderBy(sql`2`),
    ],
    [
      "is sorted by 'title, id'",
      () =>
        from()
          .selectAll()
          .orderBy(sql`title, id desc`),
    ],
    ['is no select', () => stage.subject.db.deleteFrom('books')],
    ['works on the rows of results', () => from().selectAll().withPlugin(masking)],
    [
      'another Kysely instance',
      () => new Kysely<any>({ dialect: stage.subject.dialect }).selectFrom('books').selectAll(),
    ],
    [
      'a transaction that has ended',
      () => stage.subject.db.transaction().execute(async (trx) => trx.selectFrom('books').selectAll()),
    ],
  ])('refuses a query with "%s"', async (message, books) => {
    expect(await stage.faultOf(books)).toContain(message);
  });
});
