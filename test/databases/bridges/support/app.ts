import {
  BadRequestException,
  Body,
  Logger,
  Param,
  Req,
  UseGuards,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import {
  Delta,
  EnableQuery,
  EntitySetController,
  filter,
  ODataAction,
  ODataController,
  ODataEntity,
  ODataModule,
  ODataPolicy,
  ODataRoute,
  ODataTransaction,
  type ModelBuilder,
  type ODataServiceOptions,
} from 'nestjs-versioned-odata';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TestApp } from '../../../support/test-app.js';
import { TestDatabase, type Kind } from '../../support/databases.js';
import { Account, Author, authors, Book, books, createTables, Tag, tags, type Stamps } from './model.js';

type Data = NonNullable<ODataServiceOptions['data']>;

/** An ORM on the test's tables. `transaction` is what `@ODataTransaction()` gave, or nothing. */
export interface Subject {
  readonly data: Data;
  /** The same database, for the requests that are let in. */
  dataOfTenants(isKnown: (tenant: string) => boolean): Data;
  booksOfShop(shop: number): unknown;
  accounts(transaction: any): unknown;
  insert(transaction: any, account: Account): Promise<unknown>;
  update(transaction: any, account: Account): Promise<unknown>;
  /** A read of the app's own. */
  countAccounts(): Promise<number>;
  /** As a service's `transaction`, if the ORM has asynchronous ones. */
  transaction?: (run: (own: unknown) => Promise<unknown>) => Promise<unknown>;
  /** For an ORM whose queries a handler can return. All but the last are of books. */
  readonly selects?: {
    /** Those of shop 1, or else book 2. */
    either(): unknown;
    /** By shop descending, then id. */
    sorted(): unknown;
    /** By id descending, the three after the first. */
    limited(): unknown;
    /** Joined to their tags, by id descending. */
    tagged(): unknown;
    /** Joined to their tags, by author's id descending, then id. Only those with an author. */
    taggedByAuthor(): unknown;
    titlesOnly?(): unknown;
  };
  close(): Promise<unknown>;
}

export interface Bridge<S extends Subject = Subject> {
  readonly stamps?: Stamps;
  /** `place` is a URL, or the file of SQLite. */
  open(kind: Kind, place: string): S | Promise<S>;
}

export function model(builder: ModelBuilder): void {
  builder.entitySet('Authors', Author);
  builder.entitySet('Books', Book);
  builder.entitySet('Tags', Tag);
  builder.entitySet('Accounts', Account);
}

/** What the app logs for a request that must fail with 500. */
export async function faultAt(app: TestApp, url: string): Promise<string> {
  const logged = jest.spyOn(Logger.prototype, 'error').mockImplementation(() => undefined);
  try {
    expect((await app.send(url)).status).toBe(500);
    return logged.mock.calls.join();
  } finally {
    logged.mockRestore();
  }
}

/** What the tests of one bridge on one database share. */
export class Stage<S extends Subject = Subject> {
  subject!: S;
  app!: TestApp;
  database!: TestDatabase;
  place!: string;
  /** What the handler of Books returns in place of its usual query. */
  books: (() => unknown) | undefined;
  /** Runs in a write's transaction, after its statement. */
  afterWrite: ((transaction: any) => unknown) | undefined;

  async ids(url: string, headers?: Record<string, string>): Promise<unknown[]> {
    return (await this.app.get(url, headers)).value.map(({ id }: any) => id);
  }

  /** What the app's log says when the handler of Books returns this. */
  faultOf(books: () => unknown): Promise<string> {
    this.books = books;
    return faultAt(this.app, '/db/Books');
  }

  /** The same app on other `data`. */
  async withData(data: Data, test: (app: TestApp) => Promise<void>): Promise<void> {
    const app = await TestApp.start(moduleOf(this, data));
    await test(app).finally(() => app.close());
  }

  async storedAccounts(): Promise<number[]> {
    const rows = await this.database.dataSource.query('SELECT id FROM accounts ORDER BY id');
    return rows.map(({ id }: any) => id);
  }
}

/** `/db` is the bridge, and `/memory` has the same rows as objects. `/own` and `/tenants` vary the first. */
export function useStage<S extends Subject>(kind: Kind, bridge: Bridge<S>): Stage<S> {
  const stage = new Stage<S>();
  let folder: string;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'odata-bridge-'));
    const file = join(folder, 'test.sqlite');
    stage.database = new TestDatabase(kind, kind === 'sqlite' ? { database: file, enableWAL: true } : {});
    await stage.database.open();
    await createTables(stage.database, kind, bridge.stamps);
    stage.place = (stage.database.dataSource.options as { url?: string }).url ?? file;
    stage.subject = await bridge.open(kind, stage.place);
    stage.app = await TestApp.start(moduleOf(stage));
  });
  afterEach(async () => {
    stage.books = stage.afterWrite = undefined;
    await stage.database.dataSource.query('DELETE FROM accounts');
  });
  afterAll(async () => {
    await stage.app?.close();
    await stage.subject?.close();
    await stage.database.close();
    rmSync(folder, { recursive: true });
  });
  return stage;
}

function moduleOf(stage: Stage, data = stage.subject.data) {
  const { subject } = stage;

  class NotBanned implements CanActivate {
    canActivate = (context: ExecutionContext) => !context.switchToHttp().getRequest().headers['x-banned'];
  }

  class ReadsTheDatabase implements CanActivate {
    canActivate = async () => (await subject.countAccounts()) >= 0;
  }

  @ODataPolicy(Book)
  class BookPolicy {
    rows({ request }: any) {
      if (request.headers['x-clerk']) return filter`shopId ne 1`;
      return !request.headers['x-guest'] || filter`author/active eq true`;
    }

    hiddenProperties({ request }: any) {
      return request.headers['x-guest'] ? ['shopId' as const] : [];
    }
  }

  const controllers = ['db', 'own', 'tenants'].flatMap((service) => {
    @ODataController('Authors', { service })
    class Authors extends EntitySetController(Author) {}

    @ODataController('Books', { service })
    class Books {
      @EnableQuery()
      @UseGuards(NotBanned)
      get(@Req() { headers }: any) {
        if (stage.books) return stage.books();
        return subject.booksOfShop(Number(headers['x-shop'] ?? 0));
      }
    }

    @ODataController('Accounts', { service })
    @UseGuards(ReadsTheDatabase)
    class Accounts {
      @EnableQuery()
      get(@ODataTransaction() transaction: any) {
        return subject.accounts(transaction);
      }

      @ODataRoute()
      async post(@Body() account: Account, @ODataTransaction() transaction: any) {
        await subject.insert(transaction, { ...account });
        await stage.afterWrite?.(transaction);
        if (account.balance < 0) throw new BadRequestException('Overdrawn.');
        return account;
      }

      @ODataRoute()
      async patch(
        @Param('key') id: number,
        @Body() delta: Delta<Account>,
        @ODataEntity() account: Account,
        @ODataTransaction() transaction: any,
      ) {
        await stage.afterWrite?.(transaction);
        await subject.update(transaction, { id, balance: account.balance + delta.changes.balance! });
      }

      @ODataAction({ boundTo: [Account], parameters: { id: 'Edm.Int32' } })
      async open(@Body() { id }: any) {
        await subject.insert(undefined, { id, balance: 0 });
      }
    }
    return [Authors, Books, Accounts];
  });

  const inMemory = Object.entries({ Authors: authors, Books: books, Tags: tags }).map(([name, rows]) => {
    @ODataController(name, { service: 'memory' })
    class Rows {
      @EnableQuery()
      get() {
        return rows;
      }
    }
    return Rows;
  });

  const services: ODataServiceOptions[] = [
    { name: 'db', routePrefix: 'db', model, data },
    { name: 'memory', routePrefix: 'memory', model },
    {
      name: 'own',
      routePrefix: 'own',
      model,
      data: subject.data,
      transaction: subject.transaction,
      limits: { statementTimeout: 300 },
    },
    {
      name: 'tenants',
      routePrefix: 'tenants/{tenant}',
      model,
      data: subject.dataOfTenants((tenant) => tenant === 'a'),
    },
  ];
  const versioning = {
    versions: ['1.0', '2.0'],
    defaultApiVersion: '1.0',
    assumeDefaultVersionWhenUnspecified: true,
  };
  return {
    imports: [ODataModule.forRoot({ versioning, services })],
    controllers: [...controllers, ...inMemory],
    providers: [BookPolicy],
  };
}
