import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Inject, Injectable, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { EntitySetController, type ModelBuilder, ODataController, ODataModule } from 'nestjs-versioned-odata';
import { checkContract, snapshotContract } from 'nestjs-versioned-odata/contract';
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
  constructor(@Inject('set') private readonly set: string) {}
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
