import { Controller, Get } from '@nestjs/common';
import Database from 'better-sqlite3';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { Kysely, SqliteDialect } from 'kysely';
import {
  EnableQuery,
  EntitySetController,
  Key,
  Navigation,
  ODataController,
  ODataModule,
  ODataQuery,
  ODataQueryOptions,
  Property,
} from 'nestjs-versioned-odata';
import { drizzleData } from 'nestjs-versioned-odata/drizzle';
import { kyselyData } from 'nestjs-versioned-odata/kysely';
import { prismaData } from 'nestjs-versioned-odata/prisma';
import { sqlData, tableSource, type SqlDriver } from 'nestjs-versioned-odata/sql';
import { startUpError, TestApp } from '../../support/test-app.js';
import { faultAt } from './support/app.js';

class Place {
  @Property() city!: string;
}

class Shop {
  @Key() id!: number;
  @Property() place!: Place;
  @Navigation(() => [Shop]) rivals!: object[];
}

const sqlite = new Database(':memory:').exec(`
  CREATE TABLE shops (id integer PRIMARY KEY, town text);
  CREATE TABLE rivalry (a integer, b integer);
  INSERT INTO shops VALUES (1, 'Oslo'), (2, 'Rome');
  INSERT INTO rivalry VALUES (1, 2), (1, 2);
`);
afterAll(() => sqlite.close());

const db = new Kysely<any>({ dialect: new SqliteDialect({ database: sqlite }) });
const driver: SqlDriver = {
  dialect: 'sqlite',
  sqlite,
  query: (sql, parameters) => sqlite.prepare(sql).all(parameters) as object[],
  transaction: (work) => work(sqlite),
};
const shops = { entity: Shop, table: 'main.shops', columns: { 'place.city': 'town' } };
const rivals = { table: 'rivalry', from: 'a', to: 'b' };

@ODataController('Shops')
class ShopsController {
  @EnableQuery()
  get() {
    return tableSource(Shop);
  }
}

function moduleOn(data: any, controller: any = ShopsController) {
  const services = [{ routePrefix: '', model: (builder: any) => builder.entitySet('Shops', Shop), data }];
  return { imports: [ODataModule.forRoot({ services })], controllers: [controller] };
}

async function withApp<T>(data: unknown, use: (app: TestApp) => Promise<T>): Promise<T> {
  const app = await TestApp.start(moduleOn(data));
  return use(app).finally(() => app.close());
}

describe('setting a bridge up', () => {
  it.each<[string, () => unknown]>([
    ['takes a database and the list of its entities', () => (kyselyData as any)(db)],
    ["needs 'sqlite', its better-sqlite3 Database", () => kyselyData(db, [shops])],
    ['needs a Kysely instance', () => kyselyData({} as any, [])],
    ["has no option 'tables'", () => kyselyData({ resolve: () => db, tables: [] } as any)],
    ["Shop in sqlData has no option 'column'", () => sqlData(driver, [{ ...shops, column: {} } as any])],
    ['is listed twice', () => sqlData(driver, [shops, shops])],
    ["needs 'entity', a class", () => sqlData(driver, [Shop as any])],
    [
      "the names 'from' and 'to'",
      () => sqlData(driver, [{ ...shops, junctions: { rivals: { table: 'rivalry' } as any } }]),
    ],
    ['is for SQLite only', () => sqlData({ ...driver, dialect: 'postgres' }, [])],
    ["needs 'dialect'", () => sqlData({ ...driver, dialect: 'mysql' as any }, [])],
    [
      'a table or view of the schema',
      () => drizzleData(drizzle(sqlite), [{ entity: Shop, table: 'shops' as any }]),
    ],
    ['on better-sqlite3, node-postgres or mysql2', () => drizzleData({}, [])],
    ['needs a Prisma 7 client', () => prismaData({}, [Shop])],
  ])('says "%s"', (message, make) => {
    expect(make).toThrow(message);
  });

  it('stops start-up for an EntitySetController that writes', async () => {
    @ODataController('Shops')
    class Writing extends EntitySetController(Shop, { operations: ['delete'] }) {}
    expect(await startUpError(moduleOn(kyselyData({ db, sqlite }, [shops]), Writing))).toBe(
      "Writing has 'operations', but EntitySetController writes only through typeormData, and the service '' has kyselyData. " +
        "Drop 'operations', and write in handlers that take @ODataTransaction().",
    );
  });

  it('reads a complex value from columns, and a link once from a junction with no key', async () => {
    const data = sqlData(driver, [{ ...shops, junctions: { rivals } }]);
    const { value } = await withApp(data, (app) =>
      app.get("/Shops?$filter=place/city eq 'Oslo'&$expand=rivals"),
    );
    expect(value).toEqual([{ id: 1, place: { city: 'Oslo' }, rivals: [{ id: 2, place: { city: 'Rome' } }] }]);
  });

  it('serves a plain controller that applies the options by itself', async () => {
    @Controller('plain')
    class Plain {
      @Get()
      list(@ODataQuery(Shop) options: ODataQueryOptions<Shop>) {
        return options.applyTo(db.selectFrom('main.shops').selectAll().where('id', '>', 1));
      }
    }
    const app = await TestApp.start(moduleOn(kyselyData({ db, sqlite }, [shops]), Plain));
    expect(await app.get('/plain?$top=1').finally(() => app.close())).toEqual([
      { id: 2, place: { city: 'Rome' } },
    ]);
  });

  it('refuses a relation that nothing describes', async () => {
    const { status, text } = await withApp(sqlData(driver, [shops]), (app) =>
      app.send('/Shops?$expand=rivals'),
    );
    expect([status, text]).toEqual([501, expect.stringContaining('a partner that has one, or a junction')]);
  });

  const mysql = {
    ...driver,
    sqlite: undefined,
    dialect: 'mariadb' as const,
    query: () => [{ name: 'id', version: '8.4.0' }],
  };
  it.each<[string, () => unknown]>([
    ["needs the service's 'data'", () => undefined],
    ['Shop has no table', () => sqlData(driver, [])],
    ["the table 'stores', which the database lacks", () => sqlData(driver, [{ ...shops, table: 'stores' }])],
    [
      "names 'plaec', which is no field of Shop",
      () => sqlData(driver, [{ ...shops, columns: { 'plaec.city': 'town' } }]),
    ],
    [
      'junction for Shop.id, which is no navigation',
      () => sqlData(driver, [{ ...shops, junctions: { id: rivals } }]),
    ],
    [
      "the column 'c', which the table 'rivalry' lacks",
      () => sqlData(driver, [{ ...shops, junctions: { rivals: { ...rivals, to: 'c' } } }]),
    ],
    ['is MySQL 8.4.0', () => sqlData(mysql, [shops])],
  ])('logs "%s" at the first query', async (message, data) => {
    expect(await withApp(data(), (app) => faultAt(app, '/Shops?$expand=rivals'))).toContain(message);
  });
});
