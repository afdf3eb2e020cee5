import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Inject, Injectable, Module } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EntitySetController, type ModelBuilder, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { checkContract, diffVersions, snapshotContract } from 'nestjs-versioned-odata/contract';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { DataSource, Entity, PrimaryColumn } from 'typeorm';

@Entity()
class Note {
  @PrimaryColumn() id!: number;
}

@ODataController('Notes')
class NotesController extends EntitySetController(Note) {}

@Injectable()
class NotesModel {
  constructor(
    @Inject('set') private readonly set: string,
    readonly moduleRef: ModuleRef,
  ) {}
  apply(builder: ModelBuilder) {
    builder.entitySet(this.set, Note);
  }
}

describe.each(['forRoot', 'forRootAsync'])('the contract of an app with TypeOrmModule.%s', (way) => {
  const directory = mkdtempSync(join(tmpdir(), 'contracts-'));
  const options = {
    type: 'better-sqlite3',
    database: join(directory, 'notes.sqlite'),
    entities: [Note],
    synchronize: true,
  } as const;
  const connect = jest.fn(() => 'a queue');
  afterAll(() => rmSync(directory, { recursive: true }));

  @Module({
    imports: [
      way === 'forRoot'
        ? TypeOrmModule.forRoot({ ...options, entities: [Note] })
        : TypeOrmModule.forRootAsync({ useFactory: () => ({ ...options, entities: [Note] }) }),
      ODataModule.forRootAsync({
        inject: [DataSource],
        useFactory: (dataSource: DataSource) => ({
          services: [{ routePrefix: '', model: NotesModel, data: typeormData(dataSource) }],
        }),
      }),
    ],
    controllers: [NotesController],
    providers: [
      { provide: 'set', useFactory: async () => 'Notes' },
      { provide: 'queue', useFactory: connect },
    ],
  })
  class AppModule {}

  it('is made without its database or its other providers, and is that of the running app', async () => {
    expect(await snapshotContract(AppModule, { directory })).toEqual([join(directory, 'root.json')]);
    expect([existsSync(options.database), connect.mock.calls]).toEqual([false, []]);

    const running = await Test.createTestingModule({ imports: [AppModule] }).compile();
    expect([existsSync(options.database), connect.mock.calls]).toEqual([true, [[]]]);
    expect(await checkContract(running, { directory })).toMatchObject({ breaking: [], compatible: [] });
    await running.close();
  });
});

it("takes a token from the module that exports it, and not from another's own providers", async () => {
  @Module({ providers: [{ provide: 'prefix', useValue: 'private' }] })
  class Other {}
  @Module({ providers: [{ provide: 'prefix', useValue: 'public' }], exports: ['prefix'] })
  class Settings {}
  @Module({ imports: [Settings], exports: [Settings] })
  class Core {}
  @Module({
    imports: [
      ODataModule.forRootAsync({
        imports: [Other, Core],
        inject: ['prefix'],
        useFactory: (routePrefix: string) => ({
          services: [{ routePrefix, model: (builder: ModelBuilder) => builder.entitySet('Notes', Note) }],
        }),
      }),
    ],
  })
  class AppModule {}
  const directory = mkdtempSync(join(tmpdir(), 'contracts-'));
  const files = await snapshotContract(AppModule, { directory });
  rmSync(directory, { recursive: true });

  expect(files).toEqual([join(directory, 'public.json')]);
});

it('says what to do about a provider that looks up another', async () => {
  @Module({
    imports: [
      ODataModule.forRootAsync({ inject: [ModuleRef], useFactory: (ref: ModuleRef) => ref.get('options') }),
    ],
  })
  class AppModule {}

  await expect(diffVersions(AppModule, '1.0', '2.0')).rejects.toThrow(/ModuleRef for options.*--live/);
});
