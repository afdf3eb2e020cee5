import { EnableQuery, ODataController, ODataModule, ODataTransaction } from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { once } from 'node:events';
import http from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Column, Entity, PrimaryColumn, type EntityManager } from 'typeorm';
import { PORTION_SIZE } from '../../libs/odata/pipeline/portions.js';
import { answersIn, jsonBatch } from '../support/batches.js';
import { TestApp } from '../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';

const ROWS = 2 * PORTION_SIZE + 5;
const IDS = Array.from({ length: ROWS }, (_, id) => id);

describeOnEachDatabase('a collection without pages', (kind) => {
  let failsAt: number | undefined;
  const from = (id: number) => {
    if (id === failsAt) throw new Error('The row cannot be read.');
    return id;
  };

  @Entity('reading')
  class Reading {
    @PrimaryColumn('int') id!: number;
    @Column('int', { nullable: true }) level!: number | null;
    @Column('int', { transformer: { from, to: (id) => id } }) copy!: number;
    @Column('text') note!: string;
    @Column('text', { nullable: true }) label!: string | null;
  }

  const rows = IDS.map((id) => ({
    id,
    level: id % 7 === 0 ? null : id % 3,
    copy: id,
    note: 'é😀'.repeat(1000),
  }));
  const database = useDatabase(kind, { entities: [Reading] }, (each) => each.insert('reading', rows));
  const repository = () => database.dataSource.getRepository(Reading);

  @ODataController('Readings')
  class ReadingsController {
    @EnableQuery({ pageSize: false })
    get() {
      return repository();
    }
  }

  @ODataController('Sorted')
  class SortedController {
    @EnableQuery({ pageSize: false })
    get() {
      return repository().createQueryBuilder('r').where('r.id > 1').orderBy('r.id', 'DESC');
    }
  }

  @ODataController('Steady')
  class SteadyController {
    @EnableQuery({ pageSize: false })
    get(@ODataTransaction() manager: EntityManager) {
      return manager.getRepository(Reading);
    }
  }

  let app: TestApp;
  beforeAll(async () => {
    const model = (builder: any) =>
      ['Readings', 'Sorted', 'Steady'].forEach((set) => builder.entitySet(set, Reading));
    app = await TestApp.start({
      imports: [
        ODataModule.forRoot({
          services: [{ routePrefix: '', model, data: typeormData(database.dataSource) }],
        }),
      ],
      controllers: [ReadingsController, SortedController, SteadyController],
    });
  });
  afterAll(() => app?.close());
  beforeEach(() => (failsAt = undefined));

  const idsIn = ({ value }: any) => value.map(({ id }: Reading) => id);
  const reads = () => database.statements.filter(({ sql }) => sql.includes('reading')).length;
  const byLevel = rows.toSorted((a, b) => (b.level ?? -1) - (a.level ?? -1)).map(({ id }) => id);

  it.each([
    ['Readings?$select=id', IDS],
    ['Readings?$select=id,copy', IDS],
    ['Readings?$select=id&$orderby=level desc', byLevel],
    [`Readings?$select=id&$skip=3&$top=${PORTION_SIZE + 1}`, IDS.slice(3, PORTION_SIZE + 4)],
    ['Sorted?$select=id', IDS.slice(2).reverse()],
  ])('streams all of %s, once and in order', async (url, ids) => {
    const { headers, json } = await app.send(`/${url}`);
    expect(headers['transfer-encoding']).toBe('chunked');
    expect(Object.keys(json)).toEqual(['@odata.context', 'value']);
    expect(idsIn(json)).toEqual(ids);
  });

  it('counts once', async () => {
    database.statements.length = 0;
    expect((await app.get('/Readings?$select=id&$count=true'))['@odata.count']).toBe(ROWS);
    expect(reads()).toBe(4);
  });

  if (kind === 'postgres') {
    it("leaves no rows in pg's results, once subscribers have seen them", async () => {
      const seen: { rows: object[]; length: number }[] = [];
      const { subscribers } = database.dataSource;
      subscribers.push({
        afterQuery: ({ rawResults: { rows } }) => void seen.push({ rows, length: rows.length }),
      });
      await app.get('/Readings?$select=id,copy').finally(() => subscribers.pop());
      expect(seen.map(({ length }) => length)).toEqual([PORTION_SIZE + 1, PORTION_SIZE + 1, 5]);
      expect(seen.flatMap(({ rows }) => rows)).toEqual([]);
    });
  }

  it('has a length if one portion holds it', async () => {
    const { headers, json } = await app.send(`/Readings?$select=id&$filter=id lt ${PORTION_SIZE}`);
    expect([headers['transfer-encoding'], json.value.length]).toEqual([undefined, PORTION_SIZE]);
  });

  it('is one statement in a transaction or a batch', async () => {
    database.statements.length = 0;
    expect(idsIn(await app.get('/Steady?$select=id'))).toEqual(IDS);
    const [part] = answersIn(await app.send('/$batch', jsonBatch([{ url: 'Readings?$select=id' }])));
    expect([idsIn(part!.body), reads()]).toEqual([IDS, 2]);
  });

  it('is an error if its first portion fails, and a broken connection if a later one does', async () => {
    failsAt = 5;
    expect((await app.send('/Readings?$select=id,copy')).status).toBe(500);
    failsAt = ROWS - 1;
    await expect(app.send('/Readings?$select=id,copy')).rejects.toThrow('aborted');
  });

  it('is read no further than the client takes it', async () => {
    database.statements.length = 0;
    const request = http.get(`${app.origin}/Readings?$select=id,note`).on('error', () => {});
    const [response] = await once(request, 'response');
    response.on('error', () => {});
    // A portion is 12 MB, more than the sockets hold. One more may be read ahead.
    await app.get('/Readings(1)');
    await sleep(300);
    request.destroy();
    await sleep(100);
    expect(reads() - 1).toBeLessThan(3);
  });

  // The servers keep only what they can give back.
  if (kind !== 'sqlite') return;

  it('is broken off if a sort value does not lead past its own rows', async () => {
    // These bytes are no UTF-8, and sort after the replacement character that they are read as.
    await database.dataSource.query("UPDATE reading SET label = CAST(x'ff' AS TEXT)");
    database.statements.length = 0;
    const url = `/Readings?$select=id&$orderby=label&$top=${10 * PORTION_SIZE}`;
    await expect(app.send(url)).rejects.toThrow('aborted');
    expect(reads()).toBe(2);
  });
});
