import { Logger } from '@nestjs/common';
import {
  EnableQuery,
  EntitySetController,
  ODataController,
  ODataModule,
  type ModelBuilder,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Column, Entity, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { useApp } from '../../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from '../support/databases.js';

@Entity()
class Cell {
  @PrimaryColumn('int') id!: number;
  @Column('int') size!: number;
  @ManyToOne(() => Cell, (cell) => cell.cells) hub!: object;
  @OneToMany(() => Cell, (cell) => cell.hub) cells!: object[];
}

/** 1,000 to the fourth comparisons, none of which ends the search. */
const ENDLESS = [
  'Cells?$filter=$root/Cells/any(a:$root/Cells/any(b:$root/Cells/any(c:size add a/size add b/size add c/size lt 0)))',
  'Cells?$filter=hub/cells/any(a:a/hub/cells/any(b:b/hub/cells/any(c:size add a/size add b/size add c/size lt 0)))',
];

describeOnEachDatabase('a query that asks for too much', (kind) => {
  const rows = Array.from({ length: 1000 }, (_, id) => ({ id, size: id, hubId: 0 }));
  const database = useDatabase(
    kind,
    { entities: [Cell], poolSize: kind === 'sqlite' ? undefined : 2 } as never,
    (each) => each.insert('cell', rows),
  );

  @ODataController('Cells')
  class CellsController extends EntitySetController(Cell, {
    decorators: [EnableQuery({ maxExpansionDepth: 4 })],
  }) {}

  @ODataController('Broken')
  class BrokenController {
    @EnableQuery()
    get() {
      return database.dataSource.createQueryBuilder(Cell, 'c').where('no_such_column = 1');
    }
  }

  const model = (builder: ModelBuilder) => [
    builder.entitySet('Cells', Cell).bind('hub', 'Cells').bind('cells', 'Cells'),
    builder.entitySet('Broken', Cell).bind('hub', 'Cells').bind('cells', 'Cells'),
  ];
  const data = typeormData(database.dataSource);
  const services = [
    { routePrefix: 'hasty', model, data, limits: { statementTimeout: 200, maxResponseRows: 3000 } },
    { routePrefix: 'patient', model, data, limits: { statementTimeout: 0 } },
  ];
  const app = useApp({
    imports: [ODataModule.forRoot({ services })],
    controllers: [CellsController, BrokenController],
  });

  it.each(ENDLESS)('is stopped by the time-out, and leaves its connection usable: %s', async (url) => {
    const answers = await Promise.all([1, 2, 3].map(() => app().send(`/hasty/${url}`)));
    for (const { status, json } of answers)
      expect([status, json.error.message]).toEqual([400, expect.stringContaining('limits.statementTimeout')]);
    expect((await app().send('/patient/Cells/$count')).text).toBe('1000');
  });

  it('fetches no more rows than the budget has left', async () => {
    const { json } = await app().send(
      '/hasty/Cells?$top=20&$expand=hub($expand=cells($filter=size ne $it/size))',
    );
    const { sql, parameters } = database.statements.at(-1)!;
    expect(json.error.message).toContain('limits.maxResponseRows');
    // The budget less 20 cells and their hubs, and one more to show that it is spent.
    expect([/ LIMIT (CAST\()?[?$]\d*[^?$]*$/.test(sql), parameters.at(-1)]).toEqual([true, 2961]);
  });

  it('counts a row as often as the answer would repeat it', async () => {
    expect((await app().send('/hasty/Cells?$top=2&$expand=hub($expand=cells)')).status).toBe(200);
    expect((await app().send('/hasty/Cells?$top=3&$expand=hub($expand=cells)')).json.error.code).toBe(
      'LimitExceeded',
    );
  });

  it('is a logged 500 that shows no SQL if the database fails', async () => {
    const logged = jest.spyOn(Logger.prototype, 'error').mockImplementation(() => {});
    const { status, text } = await app().send('/hasty/Broken');
    const calls = logged.mock.calls.map(([first]) => String(first));
    logged.mockRestore();
    expect([status, JSON.parse(text)]).toEqual([
      500,
      { error: { code: 'InternalServerError', message: 'Internal server error' } },
    ]);
    expect(calls).toEqual([expect.stringContaining('no_such_column')]);
  });

  // With no index on the foreign key, each parent takes a scan of the table.
  if (kind === 'sqlite')
    it.each([
      ['built by the database', 'Cells?$top=5&$expand=cells($top=1)'],
      ['written from rows', 'Cells?$top=5&$expand=cells($top=1;$compute=size add 1 as more;$select=more)'],
    ])('is stopped between the parents of an expansion that is %s', async (_, url) => {
      let now = Date.now();
      const clock = jest.spyOn(Date, 'now').mockImplementation(() => (now += 150));
      const { json } = await app()
        .send(`/hasty/${url}`)
        .finally(() => clock.mockRestore());
      expect(json.error?.message).toContain('limits.statementTimeout');
    });

  // On SQLite nothing else happens while a statement runs.
  if (kind === 'sqlite') return;

  it('gives its connection back when the client hangs up', async () => {
    const before = database.statements.length;
    const requests = [1, 2, 3].map(() =>
      http.get(encodeURI(`${app().origin}/patient/${ENDLESS[0]}`)).on('error', () => {}),
    );
    while (database.statements.length < before + 2) await sleep(10);
    await sleep(100);
    for (const request of requests) request.destroy();
    expect((await app().send('/patient/Cells/$count')).text).toBe('1000');
  });
});
