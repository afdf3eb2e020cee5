import {
  DynamicProperties,
  EnableQuery,
  EntitySetController,
  EntityType,
  MediaStream,
  Navigation,
  ODataController,
  Property,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { Column, Entity, JoinColumn, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { depotData } from '../odata/depot.fixture.js';
import { DYNAMIC_QUERIES } from '../odata/open-types.cases.js';
import { serviceWith } from '../query/service.fixture.js';
import { useApp } from '../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';

const BYTES = { sqlite: 'blob', postgres: 'bytea', mariadb: 'blob' } as const;
const FULL = { accept: 'application/json;odata.metadata=full' };

describeOnEachDatabase('reading the whole model', (kind) => {
  @Entity()
  @EntityType({ alternateKeys: ['code'], etag: true })
  class Bill {
    @PrimaryColumn('int') id!: number;
    @Column('varchar', { length: 20 }) code!: string;
    @Column('simple-json') @Property({ type: ['Edm.String'] }) tags!: string[];
    @OneToMany(() => Item, (item) => item.bill) @Navigation(() => [Item], { contained: true }) items!: Item[];
  }
  @Entity()
  class Item {
    @PrimaryColumn('int') billId!: number;
    @PrimaryColumn('int') no!: number;
    @Column('int') quantity!: number;
    @ManyToOne(() => Bill, (bill) => bill.items) @JoinColumn({ name: 'billId' }) bill!: object;
  }
  @Entity()
  class Complaint {
    @PrimaryColumn('int') id!: number;
    @ManyToOne(() => Memo) memo!: object;
  }
  @Entity()
  class Office {
    @PrimaryColumn('int') id!: number;
    @Column('int') floor!: number;
    @OneToMany(() => Memo, (memo) => memo.office)
    @Navigation(() => [Memo], { contained: true })
    memos!: Memo[];
  }
  @Entity()
  class Memo {
    @PrimaryColumn('int') id!: number;
    @ManyToOne(() => Office, (office) => office.memos) office!: object;
  }
  @Entity()
  class Scan {
    @PrimaryColumn('int') id!: number;
    @Column(BYTES[kind], { nullable: true, select: false })
    @MediaStream({ contentType: 'type' })
    bytes!: Buffer;
    @Column('varchar', { length: 40, nullable: true }) type!: string;
  }
  @Entity()
  class Gadget {
    @PrimaryColumn('int') id!: number;
    @Column('varchar', { length: 20 }) name!: string;
    @Column(kind === 'postgres' ? 'jsonb' : 'simple-json', { nullable: true })
    @DynamicProperties()
    extras!: object;
  }

  const database = useDatabase(
    kind,
    { entities: [Bill, Item, Complaint, Office, Memo, Scan, Gadget] },
    async ({ dataSource: { manager } }) => {
      await manager.insert(Bill, [
        { id: 1, code: 'a/b', tags: ['x', 'y'] },
        { id: 2, code: 'A/B', tags: [] },
        { id: 3, code: 'c', tags: [] },
      ]);
      await manager.insert(Item, [
        { billId: 1, no: 1, quantity: 5 },
        { billId: 1, no: 2, quantity: 1 },
        { billId: 2, no: 1, quantity: 3 },
      ]);
      await manager.insert(Office, [
        { id: 1, floor: 1 },
        { id: 2, floor: 2 },
      ]);
      await manager.insert(Memo, [
        { id: 1, office: { id: 1 } },
        { id: 2, office: { id: 2 } },
      ]);
      await manager.insert(Scan, [{ id: 1, bytes: Buffer.from('PNG\0'), type: 'image/png' }, { id: 2 }]);
      await manager.insert(
        Gadget,
        depotData().gadgets.map((gadget) => ({ ...gadget })),
      );
    },
  );
  const { dataSource } = database;

  @ODataController('Bills')
  class Bills extends EntitySetController(Bill) {}
  @ODataController('Complaints')
  class Complaints extends EntitySetController(Complaint) {}
  @ODataController('Scans')
  class Scans extends EntitySetController(Scan) {}
  @ODataController('Gadgets')
  class Gadgets extends EntitySetController(Gadget) {}
  @ODataController('Upstairs')
  class Upstairs {
    @EnableQuery() get() {
      return dataSource.getRepository(Office).createQueryBuilder('o').where('o.floor = 2');
    }
  }
  const app = useApp(
    serviceWith([Bills, Complaints, Scans, Gadgets, Upstairs], {
      data: typeormData(dataSource),
      model: (builder) => {
        builder.entitySet('Bills', Bill);
        builder.entitySet('Complaints', Complaint).bind('memo', 'Upstairs/memos');
        builder.entitySet('Scans', Scan);
        builder.entitySet('Gadgets', Gadget);
        builder.singleton('Upstairs', Office);
      },
    }),
  );
  const get = (url: string, headers?: Record<string, string>) => app().get(`/odata/${url}`, headers);
  const idsIn = (json: object) =>
    [...JSON.stringify(json).matchAll(/"@odata.id":"[^"]+\/odata\/([^"]+)"/g)].map(([, id]) => id);

  it('gives contained entities their ids', async () => {
    expect(idsIn(await get('Bills?$expand=items', FULL))).toEqual([
      'Bills(1)',
      'Bills(1)/items(billId=1,no=1)',
      'Bills(1)/items(billId=1,no=2)',
      'Bills(2)',
      'Bills(2)/items(billId=2,no=1)',
      'Bills(3)',
    ]);
    expect(idsIn(await get("Bills(code='A%2FB')/items/$ref"))).toEqual(['Bills(2)/items(billId=2,no=1)']);
    expect((await get('Bills(1)/items(2)/bill')).code).toBe('a/b');
    expect((await get('Bills(1)/items(2)')).quantity).toBe(1);
    expect((await get("Bills(code='c')/items"))['@odata.context']).toMatch(/#Bills\(3\)\/items$/);
    expect((await get('Bills?$apply=aggregate(items/quantity with sum as sum)')).value[0].sum).toBe(9);
  });

  it("refuses a way into contained entities that would pass by their container's query", async () => {
    const { status, json } = await app().send('/odata/Complaints?$expand=memo');
    expect([status, json.error.message]).toEqual([
      501,
      expect.stringContaining('the handler or the policy of its container'),
    ]);
  });

  it("reads a singleton as its handler's query has it", async () => {
    expect(idsIn(await get('Upstairs?$expand=memos', FULL))).toEqual(['Upstairs', 'Upstairs/memos(2)']);
    expect((await app().send('/odata/Upstairs/memos(1)')).status).toBe(404);
    expect((await get('Bills?$filter=id eq $root/Upstairs/floor')).value).toMatchObject([{ id: 2 }]);
  });

  it('gives an ETag that follows values which are not selected', async () => {
    const etags = async (query: string) =>
      (await get(`Bills${query}`)).value.map((bill: any) => bill['@odata.etag']);
    const before = await etags('');
    expect(await etags('?$select=id')).toEqual(before);
    await dataSource.manager.update(Bill, 3, { tags: ['z'] });
    expect((await etags('?$select=id')).map((etag: string, i: number) => etag === before[i])).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('reads the bytes of a stream only when they are asked for', async () => {
    const statements = await database.statementsOf(async () => {
      expect((await get('Scans')).value[0]).toEqual({ '@odata.mediaContentType': 'image/png', id: 1 });
    });
    expect(statements.map(({ sql }) => sql).join()).not.toContain('bytes');
    const { headers, text } = await app().send('/odata/Scans(1)/$value');
    expect([headers['content-type'], text]).toEqual(['image/png', 'PNG\0']);
    expect((await app().send('/odata/Scans(2)/$value')).status).toBe(204);
  });

  it('shows dynamic properties', async () => {
    expect((await get('Gadgets?$select=id,watts&$skip=1')).value).toEqual([
      { id: 2, watts: 7.5 },
      { id: 3, watts: 'none' },
      { id: 4 },
    ]);
    expect((await get('Gadgets(1)/box/depth')).value).toBe(3);
  });

  it.each(DYNAMIC_QUERIES)('answers %s, in pages too', async (query, ids) => {
    // A dynamic date is text, which only SQLite can read as one.
    if (kind !== 'sqlite' && query.includes('sold'))
      return expect((await app().send(`/odata/Gadgets?${query}`)).status).toBe(501);
    const seen = [];
    for (let url = `/odata/Gadgets?${query}`; url;) {
      const page = await app().get(url, { prefer: 'maxpagesize=1' });
      seen.push(...page.value.map(({ id }: any) => id));
      url = page['@odata.nextLink'];
    }
    expect(seen.join()).toBe(ids);
  });
});
