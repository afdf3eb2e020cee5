import { Column, type ColumnOptions, Entity, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
import { ComplexType, DynamicProperties, Property } from '../../libs/edm/index.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Color, Level, Right } from './support/library.js';
import { outline, Service } from './support/service.js';

@ComplexType({ derivedTypes: () => [Shelf] })
class Spot {
  @Property() name!: string;
  @Property({ type: ['Edm.Int32'] }) floors!: number[];
}

class Shelf extends Spot {
  @Property({ type: 'Edm.Int32' }) height!: number;
}

class Part {
  @Property() text!: string;
  @Property({ type: 'Edm.Int32' }) count!: number;
  @Property({ type: 'Edm.Int64' }) big!: string;
  @Property({ type: 'Edm.Decimal', precision: 30, scale: 18 }) price!: string;
  @Property() ratio!: number;
  @Property() ok!: boolean;
  @Property() at!: Date;
  @Property({ type: 'Edm.Date' }) day!: string;
  @Property({ type: 'Edm.TimeOfDay' }) time!: string;
  @Property({ type: 'Edm.Duration' }) takes!: string;
  @Property({ type: 'Edm.Guid' }) token!: string;
  @Property() bytes!: Buffer;
  @Property({ enum: Color }) color!: Color;
  @Property({ enum: Level }) level!: Level;
  @Property({ enum: Right, flags: true }) rights!: Right;
  @Property({ type: () => Spot }) spot!: Spot;
}

const PARTS = [
  {
    text: 'a',
    count: 2,
    big: '9007199254740993',
    price: '1.000000000000000001',
    ratio: 0.1 + 0.2,
    ok: true,
    at: new Date('2024-03-01T23:30:00.5Z'),
    day: '2024-03-01',
    time: '09:30:00.25',
    takes: 'P1DT2H',
    token: 'AAAAAAAA-0000-4000-8000-000000000001',
    bytes: Buffer.from([1, 255]),
    color: Color.Green,
    level: Level.High,
    rights: 3,
    spot: { name: 'é😀"\\', floors: [3, 1, 2] },
  },
  {
    text: 'A ',
    count: -10,
    big: 5,
    price: 1,
    ratio: 1e21,
    ok: false,
    at: '2024-03-02T01:00:00.000000001+02:30',
    day: new Date('2023-12-31T00:00:00Z'),
    time: '10:00',
    takes: '-PT1.5S',
    token: '0aaaaaaa-0000-4000-8000-000000000001',
    bytes: 'AQI',
    color: Color.Red,
    level: Level.Mid,
    rights: 4,
    spot: Object.assign(new Shelf(), { '@type': 'Shelf', name: 'top', height: 7 }),
  },
  { text: 'null', count: null, at: '2024-03-01T20:00-03:45', spot: { floors: [] } },
  { spot: null },
];

const SCALARS = 'text count big price ratio ok at day time takes token color level rights'.split(' ');

const TESTS = [
  "text eq 'a'",
  "text eq 'null'",
  "text ne 'A'",
  'text eq null',
  "contains(text,' ') or length(text) eq 4",
  'count gt 1',
  'count add 1 lt 0',
  'count div 4 eq -2',
  'big eq 9007199254740993',
  'big eq 9007199254740992',
  'price gt 1',
  'ratio eq 0.30000000000000004 or ratio gt 1e20',
  'ok',
  'ok eq false',
  'at gt 2024-03-01T22:30:00Z',
  'at lt 2024-03-01T23:40:00Z',
  'hour(at) eq 23',
  'day lt 2024-01-01',
  'year(day) eq 2024',
  'time gt 09:30:00.2 and time lt 10:00',
  "takes gt duration'P1D'",
  'totalseconds(takes) eq -1.5',
  'token eq aaaaaaaa-0000-4000-8000-000000000001',
  "color eq 'Green'",
  "level in ('Mid','Low')",
  "rights has 'Write'",
  'bytes eq null',
  'spot eq null',
  'spot ne null',
];

const URLS = [
  'Kits',
  'Kits?$select=part/spot/name,parts/text',
  'Kits?$expand=parent,children($select=part,words,parts($top=1))',
  ...TESTS.map((test) => `Kits?$select=id&$filter=${test.replace(/\b[a-z]+\b/g, within('part/'))}`),
  ...TESTS.map((test) => `Kits?$select=id&$filter=parts/any(p:${test.replace(/\b[a-z]+\b/g, within('p/'))})`),
  ...SCALARS.map((name) => `Kits?$select=id&$orderby=part/${name} desc`),
  ...SCALARS.map((name) => `Kits?$apply=groupby((part/${name}),aggregate($count as n))`),
  ...[
    'part eq null',
    'parent/part ne null',
    "parent/part/text eq 'a'",
    `part/spot/name eq '${encodeURIComponent('é😀"\\')}'`,
    'part/spot/floors/any(f:f eq 1)',
    'parts/any(p:p/spot/floors/any(f:f gt id))',
    'parts/any(p:p eq null)',
    'parts/all(p:p/count ne null)',
    'parts/$count gt 1',
    'parts/$count($filter=ok) eq 1',
    'not parts/any()',
    'words/any()',
    "words/any(w:w eq 'B')",
    `words/any(w:w eq '${encodeURIComponent('"😀\\')}')`,
    "words/all(w:w ne '')",
    "'b' in words",
    'length(words) eq 3',
    "parent/words/any(w:startswith(w,'b'))",
    "children/any(c:c/words/any(w:w eq 'b'))",
    'numbers/any(n:n gt 9)',
    'numbers/any(n:n eq null)',
    "colors/any(c:c eq 'Green')",
    'size gt 3',
    "size eq 'large'",
    'size ne 2.5',
    'size add 1 eq 3.5',
    "startswith(größe,'X')",
    'größe eq null',
    'sold eq true',
    'sold ne null',
    'box/depth eq 3',
    'parent/size eq 2.5',
    'isof(part/spot,Default.Shelf)',
    'part/spot/Default.Shelf/height eq 7',
    'parts/any(p:p/spot/Default.Shelf ne null)',
    'words eq []',
    'numbers eq [10,2,9,2]',
    'numbers ne [null,3]',
    'words eq parent/words',
    'hassubset([id,3],[2])',
    'hassubset(children,parent/children)',
    'parts/any(p:p/spot eq parent/part/spot)',
  ].map((filter) => `Kits?$select=id&$filter=${filter}`),
  ...['hassubset', 'hassubsequence', 'contains', 'startswith', 'endswith', 'indexof'].flatMap((name) =>
    ['[]', '[2]', '[2,2]', '[2,2,2]', '[9,2]', '[2,10]', '[10,9]', '[10,2]', '[null,3]', '[4.0]', '[id]'].map(
      (list) => `Kits?$select=x&$compute=${name}(numbers,${list}) as x`,
    ),
  ),
  'Kits?$select=x&$compute=hassubset(["a","b","B","null"],words) as x',
  'Kits?$select=x&$compute=indexof(words,["a","B"]) as x',
  'Kits?$select=id&$orderby=size desc',
  'Kits?$select=size,größe',
  'Kits?$select=id&$orderby=words/$count desc',
  "Kits?$select=words($filter=$this ne 'a';$orderby=$this desc;$top=2;$count=true)",
  'Kits?$select=parts($filter=count ne null;$orderby=count;$select=text)',
  'Kits?$select=id,numbers($filter=$this gt $it/id;$skip=1;$count=true)',
  'Kits?$select=id,parts($filter=count ne $it/id;$top=2)',
  'Kits?$select=id,words($filter=length($this) le $it/id)',
  'Kits?$compute=part/count mul 2 as twice&$select=twice',
  'Kits?$apply=aggregate(part/price with sum as total,parts/count with sum as counted,numbers with max as most)',
  'Kits?$apply=join(parts as p)/groupby((p/text),aggregate($count as n))',
  'Kits?$apply=outerjoin(parts as p)/groupby((id),aggregate(p/count with max as n))',
  'Kits?$search=null&$select=id',
  'Kits(1)/part',
  'Kits(5)/part',
  'Kits(1)/part/spot/floors',
  'Kits(1)/part/at',
  'Kits(1)/parts?$filter=ok eq false',
  'Kits(1)/parts?$apply=aggregate(count with sum as n)',
  'Kits(1)/words/$count',
  'Kits(2)/parent/numbers?$orderby=$it desc',
];

function within(prefix: string) {
  return (word: string, at: number, text: string) =>
    [...SCALARS, 'bytes', 'spot'].includes(word) && !"('".includes(text[at + word.length] ?? ' ')
      ? prefix + word
      : word;
}

describeOnEachDatabase('values in JSON and array columns', (kind) => {
  const by = (sqlite: ColumnOptions, postgres: ColumnOptions, mariadb: ColumnOptions) =>
    Column({ nullable: true, ...{ sqlite, postgres, mariadb }[kind] });
  const json = { type: 'json' } as const;
  const list = { type: 'simple-array' } as const;

  @Entity('kit')
  class Kit {
    @PrimaryColumn('int') id!: number;
    @by(json, { type: 'jsonb' }, json) part!: Part;
    @Property({ type: () => [Part], nullable: true })
    @Column('simple-json', { nullable: true })
    parts!: Part[];
    @Column('simple-array', { nullable: true }) words!: string[];
    @Property({ type: ['Edm.Int32'], nullable: true })
    @by(json, { type: 'int', array: true }, json)
    numbers!: number[];
    @Property({ enum: Color })
    @by(list, { type: 'enum', enum: Color, array: true }, { type: 'set', enum: Color })
    colors!: Color[];
    @DynamicProperties() @Column('simple-json', { nullable: true }) extras!: object;
    @ManyToOne(() => Kit, (kit) => kit.children) parent!: object;
    @OneToMany(() => Kit, (kit) => kit.parent) children!: object[];
  }

  const [first, second, third, empty] = PARTS;
  const kits: any[] = [
    { part: first, parts: [second, first, third], words: ['b', 'a', 'B'], numbers: [10, 2, 9, 2] },
    { part: second, parts: [third, null, empty], words: ['"😀\\', '', 'b'], numbers: [null, 3] },
    { part: third, parts: [first], words: [], numbers: [], colors: [Color.Red, Color.Green] },
    { part: empty, parts: [], words: ['null'], numbers: [4], colors: [] },
    { part: null, parts: null, words: null, numbers: null, colors: [Color.Blue] },
  ].map((kit, index) => ({ id: index + 1, ...kit }));
  for (const [index, parent] of [null, kits[0], kits[0], kits[4], null].entries())
    kits[index].parent = parent;
  const extras = [
    { size: 2.5, größe: 'XL', sold: true, box: { depth: 3 } },
    { size: 'large', sold: 'true', box: [{ depth: 3 }] },
    { size: 10, sold: false, größe: null },
    {},
    null,
  ];
  for (const [index, each] of extras.entries()) kits[index].extras = each;
  for (const kit of kits) kit.children = kits.filter(({ parent }) => parent === kit);

  const database = useDatabase(kind, { entities: [Kit] }, async ({ dataSource }) => {
    for (const kit of [kits[4], ...kits.slice(0, 4)]) {
      const row = { ...kit, children: undefined, parent: kit.parent && { id: kit.parent.id } };
      await dataSource.getRepository(Kit).insert(row);
    }
  });
  const service = new Service(database, { Kits: Kit });

  it.each(URLS)('gives what memory gives for %s', async (url) => {
    const expected = outline(service.runInMemory(url, { Kits: kits }));
    expect(outline((await service.run(url)).rows)).toEqual(expected);
  });

  it.each(SCALARS)('pages in the order of the member %s', async (name) => {
    const url = `Kits?$select=id&$orderby=part/${name}`;
    expect(await service.paged(url, 1)).toEqual(await service.rows(url));
  });

  it('reads all that a row holds in its one statement', async () => {
    expect(await database.statementsOf(() => service.run('Kits'))).toHaveLength(1);
  });

  it('keeps the digits of a number that another program wrote', async () => {
    await database.insert('kit', [
      { id: 9, part: '{"big": 9007199254740993, "price": 0.100000000000000001}' },
    ]);
    const filter = 'part/big eq 9007199254740993 and part/price eq 0.100000000000000001';
    const rows = await service.rows(`Kits?$select=part/big,part/price&$filter=${filter}`);
    await database.dataSource.getRepository(Kit).delete(9);
    expect(rows).toEqual([expect.arrayContaining(['9007199254740993n', '0.100000000000000001m'])]);
  });

  it('reads a column that the handler left out as null, and lets no query look into it', async () => {
    const Kits = database.dataSource.getRepository(Kit).createQueryBuilder('k').select('k.id');
    expect(await service.rows('Kits(1)/words', { Kits })).toEqual([]);
    expect(await service.rows('Kits(1)/part/text', { Kits })).toEqual([[null, 1]]);
    expect(await service.keys('Kits?$filter=part ne null', { Kits })).toEqual([]);
    for (const filter of ["part/text eq 'a'", 'words/any()', 'part/spot/floors/$count eq 3']) {
      await expect(service.run(`Kits?$filter=${filter}`, { Kits })).rejects.toMatchObject({
        code: 'NotAllowed',
      });
    }
  });
});
