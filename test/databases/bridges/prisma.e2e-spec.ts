import {
  EntitySetController,
  filter,
  Key,
  Navigation,
  ODataController,
  ODataModule,
  Property,
} from 'nestjs-versioned-odata';
import { prismaData, tableSource } from 'nestjs-versioned-odata/prisma';
import { createRequire } from 'node:module';
import { TestApp } from '../../support/test-app.js';
import { describeOnEachDatabase, type Kind } from '../support/databases.js';
import { useStage } from './support/app.js';
import { Account, Author, Book, Tag } from './support/model.js';
import { describeBridge } from './support/suite.js';

const load = createRequire(`${__dirname}/../../prisma/package.json`);

function clientFor(kind: Kind, place: string, options = {}) {
  // The adapter's own copy is not compiled.
  const compiled = createRequire(__filename);
  compiled('better-sqlite3');
  load.cache[load.resolve('better-sqlite3')] = compiled.cache[compiled.resolve('better-sqlite3')];
  const adapter = {
    sqlite: () => new (load('@prisma/adapter-better-sqlite3').PrismaBetterSqlite3)({ url: place }),
    postgres: () => new (load('@prisma/adapter-pg').PrismaPg)({ connectionString: place }),
    mariadb: () => new (load('@prisma/adapter-mariadb').PrismaMariaDb)(place),
  }[kind]();
  return new (load(`./generated/${kind}.cjs`).PrismaClient)({ adapter, ...options });
}

async function open(kind: Kind, place: string) {
  const prisma = clientFor(kind, place);
  await prisma.$connect();
  const entities = [Author, Book, Tag, { entity: Account, table: 'Ledger' }];
  return {
    prisma,
    entities,
    data: prismaData(prisma, entities),
    dataOfTenants: (isKnown: (tenant: string) => boolean) =>
      prismaData({ entities, resolve: ({ params }) => (isKnown(params.tenant!) ? prisma : null) }),
    booksOfShop: (shop: number) => (shop ? tableSource(Book, filter`shopId eq ${shop}`) : tableSource(Book)),
    accounts: () => tableSource(Account),
    insert: async (tx = prisma, data: Account) => tx.ledger.create({ data }),
    update: async (tx = prisma, data: Account) => tx.ledger.update({ where: { id: data.id }, data }),
    countAccounts: async () => prisma.ledger.count(),
    transaction: (run: any) => prisma.$transaction(run),
    close: () => prisma.$disconnect(),
  };
}

/** Prisma 7 writes text, and those before it wrote numbers. */
const stamps = {
  type: 'datetime',
  write: (date: Date, id: number) => (id % 2 ? date.getTime() : date.toISOString().replace('Z', '+00:00')),
};

function describePrisma(kind: Kind) {
  const stage = useStage(kind, { open, stamps });
  describeBridge(kind, stage, false);

  it("honours the client's omit, and goes round its extensions", async () => {
    const prisma = clientFor(kind, stage.place, { omit: { author: { fullName: true } } });
    const extended = prisma.$extends({ query: { author: { findMany: () => [] } } });
    await stage
      .withData(prismaData(extended, stage.subject.entities), async (app) => {
        expect(await app.get('/db/Authors(3)?$select=id,fullName')).toMatchObject({ id: 3, fullName: null });
        expect((await app.send("/db/Authors?$filter=fullName eq 'a'")).status).toBe(400);
        expect((await app.send('/db/Accounts', { method: 'POST', body: { id: 1, balance: 1 } })).status).toBe(
          201,
        );
      })
      .finally(() => prisma.$disconnect());
  });

  it('goes on after $disconnect()', async () => {
    await stage.subject.prisma.$disconnect();
    expect(await stage.ids("/db/Authors?$filter=tolower(fullName) eq 'z'")).toEqual([11]);
  });

  it("follows the schema's relations and the @map of enum values, as Prisma itself does", async () => {
    class Person {
      @Key() id!: number;
      @Property({ enum: ['Up', 'Down'] }) state!: string;
      @Navigation(() => [Person]) follows!: object[];
      @Navigation(() => [Person]) fans!: object[];
      @Navigation(() => Person) boss!: object;
    }
    const { database, subject } = stage;
    const [junction, a, b] = ['_following', 'A', 'B'].map((name) => database.dataSource.driver.escape(name));
    if (kind === 'postgres') await database.dataSource.query("CREATE TYPE state AS ENUM ('up', 'down')");
    await database.dataSource.query(
      `CREATE TABLE people (id integer PRIMARY KEY, state ${kind === 'postgres' ? 'state' : 'text'}, chief integer)`,
    );
    await database.dataSource.query(
      `CREATE TABLE ${junction} (${a} integer, ${b} integer, PRIMARY KEY (${a}, ${b}))`,
    );
    await subject.prisma.person.create({ data: { id: 1, state: 'Up' } });
    await subject.prisma.person.create({
      data: { id: 2, state: 'Down', reportsTo: 1, follows: { connect: { id: 1 } } },
    });

    @ODataController('People')
    class People extends EntitySetController(Person) {}
    const service = {
      routePrefix: '',
      model: (builder: any) => builder.entitySet('People', Person),
      data: prismaData(subject.prisma, [Person]),
    };
    const app = await TestApp.start({
      imports: [ODataModule.forRoot({ services: [service] })],
      controllers: [People],
    });
    const { value } = await app
      .get("/People?$filter=state eq 'Down'&$expand=follows,fans,boss")
      .finally(() => app.close());
    const first = { id: 1, state: 'Up' };
    expect(value).toEqual([{ id: 2, state: 'Down', follows: [first], fans: [], boss: first }]);
  });
}

// Prisma is not installed with the rest.
if (process.env.TEST_PRISMA) describeOnEachDatabase('Prisma', describePrisma);
else it.skip('Prisma, which needs `npm run install:prisma` and TEST_PRISMA=1', () => undefined);
