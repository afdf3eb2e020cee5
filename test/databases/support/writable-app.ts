import type { ModuleMetadata } from '@nestjs/common';
import { ODataModule, type ODataModuleOptions, type ODataServiceOptions } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import type { DataSourceOptions, EntityManager } from 'typeorm';
import { type Answer, TestApp } from '../../support/test-app.js';
import { type Kind, type TestDatabase, useDatabase } from './databases.js';

export const ALL = { operations: ['create', 'update', 'delete'] } as const;

interface Setup extends Pick<ModuleMetadata, 'controllers' | 'providers'> {
  entities: DataSourceOptions['entities'];
  subscribers?: DataSourceOptions['subscribers'];
  model: ODataServiceOptions['model'];
  versioning?: ODataModuleOptions['versioning'];
  seed?: (manager: EntityManager) => Promise<unknown>;
}

type Headers = Record<string, string>;

/** A service at the root of an app, on a database that is emptied and seeded before each test. */
export class WritableApp {
  app!: TestApp;
  readonly database: TestDatabase;

  constructor(
    private readonly kind: Kind,
    { entities, subscribers, model, versioning, seed, ...module }: Setup,
  ) {
    this.database = useDatabase(kind, { entities, subscribers });
    beforeAll(async () => {
      const data = typeormData(this.database.dataSource);
      const services = [{ routePrefix: '', namespace: 'Test', model, data }];
      this.app = await TestApp.start({ ...module, imports: [ODataModule.forRoot({ versioning, services })] });
    });
    beforeEach(async () => {
      await this.empty();
      await seed?.(this.manager);
    });
    afterAll(() => this.app?.close());
  }

  get manager(): EntityManager {
    return this.database.dataSource.manager;
  }

  /** `request` is a method and a path: `PATCH Orders(1)`. */
  send(request: string, body?: unknown, headers?: Headers): Promise<Answer> {
    const [, method, path] = /^(\w+) (.*)$/s.exec(request)!;
    return this.app.send(`/${path}`, { method, body, headers });
  }

  /** Fails with the answer's text unless it has the status. */
  async expect(status: number, request: string, body?: unknown, headers?: Headers): Promise<Answer> {
    const answer = await this.send(request, body, headers);
    if (answer.status !== status)
      throw new Error(`${request} gave ${answer.status}, not ${status}: ${answer.text}`);
    return answer;
  }

  /** The status and code of a refusal, which must leave every table as it was. */
  async refusal(request: string, body?: unknown, headers?: Headers): Promise<string> {
    const before = await this.contents();
    const answer = await this.send(request, body, headers);
    expect(await this.contents()).toEqual(before);
    return `${answer.status} ${answer.status < 400 ? '' : answer.json.error.code}`;
  }

  get(path: string, headers?: Headers): Promise<any> {
    return this.app.get(`/${path}`, headers);
  }

  /** One property of each entity in a collection. */
  async column(path: string, name = 'id'): Promise<unknown[]> {
    return (await this.get(path)).value.map((entity: any) => entity[name]);
  }

  async contents(): Promise<unknown[]> {
    const rows = [];
    for (const table of this.tables) {
      const own: unknown[] = await this.manager.query(`SELECT * FROM ${table}`);
      rows.push(own.map((row) => JSON.stringify(row)).sort());
    }
    return rows;
  }

  private get tables(): string[] {
    const { entityMetadatas, driver } = this.database.dataSource;
    const stored = entityMetadatas.filter(({ tableType }) => tableType !== 'view');
    return [...new Set(stored.map(({ tableName }) => driver.escape(tableName)))];
  }

  private async empty(): Promise<void> {
    const { tables } = this;
    const statements = {
      postgres: [`TRUNCATE ${tables.join()} RESTART IDENTITY`],
      mariadb: [
        'SET FOREIGN_KEY_CHECKS = 0',
        ...tables.map((table) => `TRUNCATE ${table}`),
        'SET FOREIGN_KEY_CHECKS = 1',
      ],
      sqlite: [
        'PRAGMA foreign_keys = OFF',
        ...[...tables, 'sqlite_sequence'].map((table) => `DELETE FROM ${table}`),
        'PRAGMA foreign_keys = ON',
      ],
    };
    const runner = this.database.dataSource.createQueryRunner();
    for (const sql of statements[this.kind]) await runner.query(sql);
    await runner.release();
  }
}
