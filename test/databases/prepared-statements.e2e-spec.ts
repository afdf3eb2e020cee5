import { Column, DataSource, Entity, PrimaryColumn } from 'typeorm';
import { prepareStatements } from '../../libs/entry-points/typeorm.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';

@Entity('part')
class Part {
  @PrimaryColumn('int') id!: number;
  @Column('int') weight!: number;
  @Column('varchar', { length: 20 }) name!: string;
}

const PARTS = Array.from({ length: 30 }, (_, id) => ({ id, weight: 10 * id, name: `part ${id}` }));

it('prepareStatements takes only a DataSource', () => {
  expect(() => prepareStatements({} as DataSource)).toThrow('takes a DataSource');
});

describeOnEachDatabase('prepareStatements', (kind) => {
  // With one connection, the test sees the session that the reads have run in.
  const database = useDatabase(kind, { entities: [Part], poolSize: 1 }, (each) => each.insert('part', PARTS));
  const { dataSource } = database;
  if (kind !== 'postgres') {
    it('is refused', () => {
      expect(() => prepareStatements(dataSource)).toThrow(`of the type '${dataSource.options.type}'`);
    });
    return;
  }

  const service = new Service(database, { Parts: Part });
  const rowsOf = async (url: string) => (await service.run(url)).rows.rows.map(({ values }) => values);
  const prepared = (): Promise<{ runs: number }[]> =>
    dataSource.query('SELECT CAST(generic_plans + custom_plans AS int) AS runs FROM pg_prepared_statements');
  async function readEach(select: string) {
    for (const part of PARTS)
      expect(await rowsOf(`Parts?$filter=weight eq ${part.weight}&$select=${select}`)).toEqual([
        select.split(',').map((name) => part[name as keyof Part]),
      ]);
  }

  it('is not done unasked', async () => {
    await readEach('id');
    expect(await prepared()).toEqual([]);
  });

  describe('once asked for', () => {
    beforeAll(() => prepareStatements(dataSource));
    beforeEach(async () => {
      await dataSource.driver.disconnect();
      await dataSource.driver.connect();
    });

    it('prepares a read that has come five times, and runs it with the values of each request', async () => {
      const statements = await database.statementsOf(() => readEach('id,weight'));
      expect(statements).toHaveLength(PARTS.length);
      expect(await prepared()).toEqual([{ runs: PARTS.length - 5 }]);
    });

    it("leaves the app's own statements alone, whatever their text", async () => {
      const [{ sql, parameters }] = (await database.statementsOf(() => readEach('id'))) as [any];
      const before = await prepared();
      for (let i = 0; i < 10; i++) await dataSource.query(sql, parameters);
      expect(await prepared()).toEqual(before);
    });

    it('answers, and prepares anew, after the session has been reset', async () => {
      await readEach('id,weight,name');
      await dataSource.query('DISCARD ALL');
      await readEach('id,weight,name');
      expect(await prepared()).toEqual([{ runs: PARTS.length - 1 }]);
    });

    it('answers, and prepares anew, after a column has changed to a type that its parameter does not fit', async () => {
      async function readByHandler() {
        for (const { id, weight } of PARTS) {
          const Parts = dataSource
            .createQueryBuilder(Part, 'part')
            .where('part.weight = :weight', { weight });
          expect((await service.run('Parts?$select=id', { Parts })).rows.rows).toMatchObject([
            { values: [id] },
          ]);
        }
      }
      await readByHandler();
      await dataSource.query('ALTER TABLE part ALTER weight TYPE text');
      await readByHandler().finally(() =>
        dataSource.query('ALTER TABLE part ALTER weight TYPE int USING CAST(weight AS int)'),
      );
      expect(await prepared()).toContainEqual({ runs: PARTS.length - 1 });
    });

    it('takes a value that fits only since its column has been widened', async () => {
      const lighterThan = async (weight: number) => {
        const Parts = dataSource.createQueryBuilder(Part, 'part').where('part.weight < :weight', { weight });
        return (await service.run('Parts?$select=id', { Parts })).rows.rows;
      };
      for (let i = 0; i < 8; i++) expect(await lighterThan(5)).toHaveLength(1);
      await dataSource.query('ALTER TABLE part ALTER weight TYPE bigint');
      const rows = lighterThan(3e9).finally(() => dataSource.query('ALTER TABLE part ALTER weight TYPE int'));
      expect(await rows).toHaveLength(PARTS.length);
    });

    it('passes on a failure that is no fault of preparing', async () => {
      await readEach('id');
      await dataSource.query('ALTER TABLE part RENAME TO piece');
      await expect(readEach('id')).rejects.toThrow('does not exist');
      await dataSource.query('ALTER TABLE piece RENAME TO part');
      await readEach('id');
      expect(await prepared()).toHaveLength(1);
    });

    it('prepares nothing in a transaction, which a stale statement would end', async () => {
      await dataSource.transaction(async (manager) => {
        const handlers = { Parts: manager.getRepository(Part) };
        for (let i = 0; i < 10; i++)
          expect((await service.run('Parts', handlers)).rows.rows).toHaveLength(30);
      });
      expect(await prepared()).toEqual([]);
    });

    it('keeps a hundred statements on a connection, and runs further ones as they come', async () => {
      for (let terms = 1; terms <= 110; terms++) {
        const url = `Parts?$select=id&$filter=id eq 7${' and weight ne 1'.repeat(terms)}`;
        for (let i = 0; i < 6; i++)
          expect((await service.run(url, {}, { maxNodeCount: 1e4 })).rows.rows).toHaveLength(1);
      }
      expect(await prepared()).toHaveLength(100);
    });
  });
});
