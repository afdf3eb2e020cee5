import { inflateRawSync } from 'node:zlib';
import { Controller, Get, Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { TypeOrmModule } from '@nestjs/typeorm';
import {
  ApiVersion,
  ApiVersionNeutral,
  EntitySetController,
  ODataController,
  ODataModule,
  type ODataModuleOptions,
  ODataRoute,
  RenamedIn,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { type Answer, startUpError, TestApp, useApp } from '../support/test-app.js';

@Entity()
class Note {
  @PrimaryColumn() id!: number;
  @Column() @RenamedIn('2.0', { to: 'body' }) text!: string;
}

@ODataController('Notes')
class NotesController extends EntitySetController(Note) {
  @ODataRoute('({key})/text') @ApiVersion('2.0') text() {
    return 'x';
  }
}

@Controller('health')
class HealthController {
  @Get(':part') @ApiVersionNeutral() check() {}
}
Object.defineProperty(HealthController, 'name', { value: '</script><img src=x>' });

function appWith(explorer: ODataModuleOptions['explorer']) {
  @Module({
    imports: [
      TypeOrmModule.forRoot({
        type: 'better-sqlite3',
        database: ':memory:',
        entities: [Note],
        synchronize: true,
      }),
      ODataModule.forRootAsync({
        inject: [DataSource],
        useFactory: (dataSource: DataSource) => ({
          explorer,
          versioning: { versions: ['1.0', '2.0'] },
          services: [
            {
              name: 'notes',
              routePrefix: '',
              data: typeormData(dataSource),
              model: (builder) => builder.entitySet('Notes', Note),
            },
          ],
        }),
      }),
    ],
    controllers: [NotesController, HealthController],
    providers: [
      {
        provide: APP_GUARD,
        useValue: { canActivate: (context: any) => !context.getArgs()[0].headers.stranger },
      },
    ],
  })
  class AppModule {}
  return AppModule;
}

const JSON_WANTED = { accept: 'application/json' };
const ASKS = { 'odata-explorer-sql': '1' };
const traceOf = ({ headers }: Answer) => {
  const header = headers['odata-explorer-sql'] as string | undefined;
  return header && JSON.parse(inflateRawSync(Buffer.from(header, 'base64')).toString());
};

describe('the explorer', () => {
  const app = useApp(appWith(true));

  it('lists the routes with their services, versions and handlers', async () => {
    const { routes } = await app().get('/$odata', JSON_WANTED);

    expect(routes.map((one: any) => Object.values(one).join(' '))).toEqual(
      expect.arrayContaining([
        'notes 1.0,2.0 GET /$metadata MetadataController metadata true',
        'notes 1.0,2.0 GET /Notes({key}) NotesController get true',
        'notes 2.0 GET /Notes({key})/body NotesController text false',
        '  GET /health/{part} </script><img src=x> check false',
      ]),
    );
  });

  it("gives each version's sets, how to ask for it, and what has changed", async () => {
    const [{ versions }] = (await app().get('/%24odata', JSON_WANTED)).services;
    const { changes } = await app().get('/$odata?service=notes&from=1.0&to=2.0');

    expect(versions[1]).toMatchObject({
      version: '2.0',
      root: '',
      query: 'api-version=2.0',
      sets: [{ properties: [{ isKey: true }, { name: 'body' }] }],
    });
    expect(changes[0]).toEqual({
      breaking: true,
      kind: 'renamed',
      message: '`Note.text` is renamed to `body`.',
    });
    expect((await app().send('/$odata?service=notes&from=1.0&to=7.0')).json.error.message).toBe(
      "'to' must be a version of 'notes': 1.0, 2.0.",
    );
  });

  it('is one page that loads nothing, and in which names are text', async () => {
    const { headers, text } = await app().send('/$odata', { headers: { accept: 'text/html,*/*;q=0.8' } });

    expect(headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      vary: expect.stringContaining('Accept'),
    });
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'sha256-/);
    expect(text).not.toMatch(/<img|https?:\/\//);
  });

  it("is behind the app's global guards, and only for GET", async () => {
    expect((await app().send('/$odata', { headers: { stranger: '1' } })).status).toBe(403);
    expect((await app().send('/$odata', { method: 'POST' })).status).toBe(405);
  });

  it('shows no SQL by itself', async () => {
    expect(traceOf(await app().send('/Notes?api-version=1.0', { headers: ASKS }))).toBeUndefined();
  });
});

describe('the explorer with SQL for some callers', () => {
  const showSql = ({ headers }: any) =>
    headers.later ? (Promise.resolve(false) as never) : headers.staff === 'yes';
  const app = useApp(appWith({ path: 'debug/odata', showSql }), (nest) => nest.setGlobalPrefix('api'));
  const url = "/api/Notes?api-version=1.0&$filter=text eq 'tea'&$count=true";

  it('is at its own path', async () => {
    expect(await app().get('/api/debug/odata', { ...JSON_WANTED, staff: 'yes' })).toMatchObject({
      path: '/api/debug/odata',
      showsSql: true,
    });
    expect((await app().send('/api/$odata')).status).toBe(404);
  });

  it('gives the statements to one who may and asks', async () => {
    const answer = await app().send(url, { headers: { ...ASKS, staff: 'yes' } });

    expect(traceOf(answer).statements).toMatchObject([
      { sql: expect.stringContaining('COUNT') },
      { parameters: expect.arrayContaining(["'tea'"]) },
    ]);
    expect(answer.headers['cache-control']).toBe('no-store');
  });

  it.each([[ASKS], [{ staff: 'yes' }], [{ ...ASKS, later: '1' }]])('gives none for %j', async (headers) => {
    const answer = await app().send(url, { headers });

    expect([answer.status, traceOf(answer)]).toEqual([200, undefined]);
  });
});

describe('an app that has not asked for the explorer', () => {
  it('has none, and gives no SQL', async () => {
    const app = await TestApp.start(appWith(undefined));

    expect((await app.send('/$odata')).status).toBe(404);
    expect(traceOf(await app.send('/Notes?api-version=1.0', { headers: ASKS }))).toBeUndefined();
    await app.close();
  });

  it('is told of a wrong setting', async () => {
    expect(await startUpError(appWith({ showSQL: true } as never))).toContain("Did you mean 'showSql'?");
  });
});
