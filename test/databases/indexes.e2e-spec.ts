import { Column, Entity, Index, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { Property } from '../../libs/edm/index.js';
import { describeOnEachDatabase, useDatabase, type Statement } from './support/databases.js';
import { Color } from './support/library.js';
import { Service } from './support/service.js';

const ROWS = 6000;
const guid = (n: number) => `00000000-0000-4000-8000-${n.toString(16).padStart(12, '0')}`;

describeOnEachDatabase('indexes', (kind) => {
  const by = <const T>(sqlite: T, postgres: T, mariadb: T): T => ({ sqlite, postgres, mariadb })[kind];

  @Entity('entry')
  class Entry {
    @PrimaryColumn('int') id!: number;
    @Index() @Column({ type: 'varchar', collation: by('NOCASE', undefined, undefined) }) name!: string;
    @Index() @Column({ type: 'varchar', collation: by(undefined, 'C', 'utf8mb4_nopad_bin') }) code!: string;
    @Index() @Column('int', { nullable: by(true, false, true) }) score!: number;
    @Index() @Column('bigint') big!: string;
    @Index() @Column('decimal', { precision: 10, scale: 2 }) price!: number;
    @Index() @Column('double precision') ratio!: number;
    @Index() @Column('date') day!: string;
    @Index() @Column(by('datetime', 'timestamptz', 'datetime')) at!: Date;
    @Index() @Column('uuid') token!: string;
    @Index() @Property({ enum: Color }) @Column('simple-enum', { enum: Color }) color!: Color;
    @Index()
    @ManyToOne(() => Entry, (entry) => entry.children, { createForeignKeyConstraints: false })
    parent!: object;
    @OneToMany(() => Entry, (entry) => entry.parent) children!: object[];
  }

  const database = useDatabase(kind, { entities: [Entry] }, async ({ dataSource }) => {
    const rows = Array.from({ length: ROWS }, (_, id) => {
      const day = new Date(Date.UTC(2000, 0, 1 + id)).toISOString().slice(0, 10);
      const numbers = { score: id >> 1, big: id, price: id / 4, ratio: id / 8, parentId: id >> 2 };
      const texts = {
        name: `é${id}`,
        code: `c${id}`,
        token: guid(id),
        color: id === 7 ? Color.Red : Color.Blue,
      };
      return { id, ...numbers, ...texts, day, at: `${day} 12:00:00.000` };
    });
    await database.insert('entry', rows);
    // Statistics would tell SQLite that few colours means little gain.
    if (kind !== 'sqlite') await dataSource.query(`ANALYZE ${by('', '', 'TABLE')} entry`);
  });
  const service = new Service(database, { Entries: Entry });

  /** The steps of a statement's plan that read the whole table, or a whole index of it. */
  async function scansOf({ sql, parameters }: Statement): Promise<unknown[]> {
    const explain = (text: string): Promise<any[]> => database.dataSource.query(text, parameters);
    if (kind === 'sqlite')
      return (await explain(`EXPLAIN QUERY PLAN ${sql}`)).filter(({ detail }) =>
        /^SCAN t\d|AUTOMATIC/.test(detail),
      );
    if (kind === 'mariadb') {
      const steps = await explain(sql.replace(' FOR SELECT ', ' FOR EXPLAIN SELECT '));
      return steps.filter(({ table, type }) => /^t\d/.test(table) && (type === 'ALL' || type === 'index'));
    }
    const scans = (node: any): unknown[] => [
      ...(node['Relation Name'] && !node['Index Cond'] && !node['Recheck Cond'] ? [node] : []),
      ...(node.Plans ?? []).flatMap(scans),
    ];
    return scans((await explain(`EXPLAIN (FORMAT JSON) ${sql}`))[0]['QUERY PLAN'][0].Plan);
  }

  async function expectNoScan(statements: Statement[]): Promise<void> {
    expect(statements).not.toEqual([]);
    for (const statement of statements)
      expect([statement.sql, await scansOf(statement)]).toEqual([statement.sql, []]);
  }

  it.each([
    'id eq 7',
    'id in (1,2,3)',
    "name eq 'é7'",
    "name in ('x','y')",
    "code gt 'c998'",
    "startswith(code,'c123')",
    'score lt 3',
    'score lt 2.5',
    'big eq 9007199254740993',
    'price eq 1.25',
    'price lt 1.000000000000000000001',
    'ratio le 0.5',
    'day eq 2001-01-01',
    'at ge 2001-01-01T00:00:00Z and at lt 2001-01-03T00:00:00Z',
    'at eq 2001-01-01T12:00:00Z',
    `token eq ${guid(7)}`,
    "color eq 'Red'",
    'id lt 4 and children/any(c:c/score ne 1) and parent/score eq 0',
  ])('serve %s', async (filter) => {
    // Without an order, no database can prefer to walk the key's index.
    const url = `Entries/$count?$filter=${filter}`;
    await expectNoScan(await database.statementsOf(() => service.run(url)));
  });

  it.each([
    'Entries(7)/children?$top=2',
    'Entries(7)/parent/children',
    'Entries?$filter=id lt 9&$expand=children($top=2)',
  ])('serve %s', async (url) => {
    const Entries = database.dataSource
      .getRepository(Entry)
      .createQueryBuilder('e')
      .where('e.ratio + 1 > :least', { least: 0 });
    await expectNoScan(await database.statementsOf(() => service.run(url)));
    await expectNoScan(await database.statementsOf(() => service.run(url, { Entries })));
    for (const handlers of [{}, { Entries }])
      await expectNoScan(await database.statementsOf(() => service.text(url, { handlers, pageSize: 100 })));
  });

  it('start a late page at its row, where the order names the key itself', async () => {
    const url = 'Entries?$select=id&$orderby=score desc,id desc';
    const { plan, rows } = await service.run(url, {}, { pageSize: 10 });
    expect(plan.read.order).toHaveLength(2);
    const late = `${url}&$skiptoken=${plan.shape.page!.tokenAfter(rows.rows[9]!)}`;
    const [statement] = await database.statementsOf(() => service.run(late, {}, { pageSize: 10 }));
    // With an OR, the index would be walked from the first row that has the score.
    expect(statement!.sql).not.toContain(' OR ');
  });

  it.each(['id', 'id desc', 'score', 'score desc', 'code', 'price desc', 'day'])(
    'serve a late page in the order %s',
    async (order) => {
      const url = `Entries?$select=id&$orderby=${order}`;
      const { plan, rows } = await service.run(`${url}&$skip=${ROWS - 100}`, {}, { pageSize: 10 });
      const token = plan.shape.page!.tokenAfter(rows.rows[9]!);
      const late = `${url}&$skiptoken=${token}`;
      await expectNoScan(await database.statementsOf(() => service.run(late, {}, { pageSize: 10 })));
      await expectNoScan(await database.statementsOf(() => service.text(late, { pageSize: 10 })));
    },
  );
});
