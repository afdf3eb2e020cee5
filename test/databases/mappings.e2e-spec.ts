import { randomUUID } from 'node:crypto';
import {
  Column,
  DefaultNamingStrategy,
  Entity,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryColumn,
  ViewColumn,
  ViewEntity,
  VirtualColumn,
} from 'typeorm';
import { Key, Property } from '../../libs/edm/index.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Service } from './support/service.js';

class SnakeCase extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined, prefixes: string[]): string {
    return [...prefixes, custom ?? property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)].join(
      '_',
    );
  }
}

const unlessNull = (map: (value: any) => unknown) => (value: unknown) =>
  value === null || value === undefined ? null : map(value);
const cents = {
  from: unlessNull((value) => value / 100),
  to: unlessNull((value) => Math.round(value * 100)),
};
const prefixed = {
  from: unlessNull((value) => `n${value}`),
  to: unlessNull((value) => Number(value.slice(1))),
};
const defaulted = { from: (value: unknown) => value ?? 'none', to: (value: unknown) => value };
const salted = {
  from: unlessNull((value) => value.slice(36)),
  to: unlessNull((value) => randomUUID() + value),
};

describeOnEachDatabase("TypeORM's mappings", (kind) => {
  @Entity('order by')
  class Region {
    @PrimaryColumn('varchar', { name: 'Odd Name?', collation: kind === 'sqlite' ? 'NOCASE' : undefined })
    code!: string;
    @PrimaryColumn('date') validFrom!: string;
    @OneToMany(() => Item, (item) => item.region) items!: object[];
  }

  @Entity('item')
  class Item {
    @Property({ type: 'Edm.String' }) @PrimaryColumn('int', { transformer: prefixed }) id!: string;
    @Property({ type: 'Edm.Decimal' })
    @Column('int', { nullable: true, transformer: cents })
    unitPrice!: number;
    @Column('varchar', { nullable: true, transformer: defaulted }) note!: string;
    @Column('varchar', { nullable: true, transformer: salted }) secret!: string;
    @Property({ type: 'Edm.Int32' })
    @VirtualColumn({ query: (alias) => `SELECT ${alias}.id * 2` })
    twice!: number;
    @ManyToOne(() => Region, (region) => region.items, { createForeignKeyConstraints: false })
    @JoinColumn([
      { name: 'code', referencedColumnName: 'code' },
      { name: 'since', referencedColumnName: 'validFrom' },
    ])
    region!: object;
    @ManyToOne(() => Item) @JoinColumn({ name: 'parent' }) parent!: object;
  }

  @ViewEntity('item_view', { expression: 'SELECT id, note, since, parent FROM item' })
  class ItemView {
    @Key() @ViewColumn() id!: number;
    @Property({ nullable: true }) @ViewColumn() note!: string;
    @Property({ type: 'Edm.Date', nullable: true }) @ViewColumn() since!: string;
    @ManyToOne(() => Item) @JoinColumn({ name: 'parent' }) parent!: object;
  }

  @Entity('extra')
  class Extra {
    @PrimaryColumn('int') id!: number;
    @Property() derived!: string;
  }

  const sets = { Regions: Region, Items: Item, Views: ItemView, Extras: Extra };
  const database = useDatabase(
    kind,
    { entities: Object.values(sets), namingStrategy: new SnakeCase() },
    async ({ dataSource }) => {
      const regions = await dataSource.getRepository(Region).save([
        { code: 'eu', validFrom: '2024-01-01' },
        { code: 'eu', validFrom: '2025-01-01' },
      ]);
      await database.insert('item', [
        {
          id: 2,
          unit_price: 123,
          note: null,
          secret: salted.to('x'),
          code: 'eu',
          since: regions[0]!.validFrom,
          parent: null,
        },
        {
          id: 10,
          unit_price: null,
          note: 'Hi',
          secret: null,
          code: 'EU',
          since: regions[1]!.validFrom,
          parent: 2,
        },
        { id: 11, unit_price: 50, note: 'hi', secret: null, code: null, since: null, parent: 10 },
      ]);
    },
  );
  const service = new Service(database, sets);
  const refusal = (url: string) =>
    service.run(url).then(
      () => 'none',
      ({ status, message }) => `${status} ${message}`,
    );

  it('reads a column through its transformer', async () => {
    expect(await service.rows('Items?$select=id,unitPrice,note,secret,twice')).toEqual([
      ['n2', 1.23, 'none', 'x', 4],
      ['n10', null, 'Hi', null, 20],
      ['n11', 0.5, 'hi', null, 22],
    ]);
  });

  it.each([
    ['unitPrice eq 1.23', ['n2']],
    ['unitPrice eq 1.234', []],
    ['unitPrice ne 0.5', ['n2', 'n10']],
    ['unitPrice in (0.5,1.23,7)', ['n2', 'n11']],
    ['unitPrice eq null', ['n10']],
    ["note eq 'hi'", ['n11']],
    ["note eq 'none'", ['n2']],
    ['note eq null', []],
    ["parent/note eq 'none'", ['n10']],
    ['parent/note eq null', ['n2']],
    ["id eq 'n10' or id eq 'x10' or id eq 'nonsense'", ['n10']],
    ['parent/parent eq $root/Items(%27n2%27)', ['n11']],
    ['twice gt 20', ['n11']],
  ])('finds %s', async (filter, ids) => {
    expect(await service.keys(`Items?$select=id&$filter=${filter}`)).toEqual(ids);
  });

  it('pages by the stored value of a key that has a transformer', async () => {
    expect(await service.paged('Items?$select=id', 1)).toEqual([['n2'], ['n10'], ['n11']]);
    expect(await service.keys("Items('n11')/parent")).toEqual(['n10']);
  });

  it.each([
    '$filter=unitPrice gt 1',
    '$orderby=unitPrice',
    "$filter=contains(note,'h')",
    "$filter=secret eq 'x'",
    '$apply=groupby((note))',
  ])('does not answer %s from stored values', async (option) =>
    expect(await refusal(`Items?${option}`)).toMatch(/^501 '\w+' is stored in/),
  );

  it('joins by a composite foreign key that has no property, as the database compares it', async () => {
    const other = kind === 'postgres' ? [] : [['n10']];
    expect(await service.rows('Regions?$expand=items($select=id)')).toEqual([
      ['eu', '2024-01-01', [['n2']]],
      ['eu', '2025-01-01', other],
    ]);
    expect(await service.rows("Regions(code='eu',validFrom=2025-01-01)/items?$select=id")).toEqual(other);
    expect(await service.count('Regions?$filter=items/any()&$count=true')).toBe(1 + other.length);
    expect(await service.rows("Regions?$filter=code eq 'EU'")).toEqual([]);
  });

  it('reads a view, and follows its relations', async () => {
    expect(
      await service.rows("Views?$filter=note eq 'Hi' and since gt 2024-06-01&$expand=parent($select=id)"),
    ).toEqual([[10, 'Hi', '2025-01-01', [['n2']]]]);
    expect(
      (await service.paged('Views?$orderby=since desc&$filter=parent/twice ne 0', 1)).map(([id]) => id),
    ).toEqual([10, 2, 11]);
  });

  it('says which property it cannot read', async () => {
    expect(await refusal('Extras?$select=derived')).toMatch(/^501 'derived' has no column/);
  });
});
