import {
  ComplexType,
  DynamicProperties,
  EntitySetController,
  ODataController,
  ODataModule,
  Property,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import { Column, type ColumnOptions, Entity, PrimaryColumn } from 'typeorm';
import { useApp } from '../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';
import { Color } from './support/library.js';

@ComplexType({ derivedTypes: () => [Promotion] })
class Offer {
  @Property({ type: 'Edm.Int64' }) stock!: bigint;
  @Property() until!: Date;
  @Property() seal!: Buffer;
  @Property({ enum: Color, enumName: 'Color' }) color!: Color;
}

class Promotion extends Offer {
  @Property() code!: string;
}

const OFFER = {
  stock: '9007199254740993',
  until: '2024-05-01T10:00:00.000001Z',
  seal: 'Af8',
  color: 'Green',
};

const VALUES: [string, unknown][] = [
  ['offer', OFFER],
  ['offers', [OFFER, { '@odata.type': '#Default.Promotion', ...OFFER, code: 'é"\\😀' }]],
  ['words', ['b', 'a b', '"']],
  ['stamps', ['2024-05-01T10:00:00.5Z']],
  ['longs', ['9007199254740993', '-1']],
  ['blobs', ['Af8', '']],
  ['colors', ['Red', 'Blue']],
  ['place', { type: 'Point', coordinates: [10.75, 59.91] }],
  ['motto', 'plain "text"'],
  ['undeclared', { deep: [1, 'two'] }],
];

describeOnEachDatabase('a value that is written to a JSON, array or spatial column', (kind) => {
  const json = { type: 'json' } as const;
  const orArray = (options: ColumnOptions) =>
    Column({ nullable: true, ...(kind === 'postgres' ? { ...options, array: true } : json) });

  @Entity('ware')
  class Ware {
    @PrimaryColumn('int') id!: number;
    @Column({ ...json, nullable: true }) offer!: Offer;
    @Property({ type: () => [Offer] }) @Column('simple-json', { nullable: true }) offers!: Offer[];
    @Column('simple-array') words!: string[];
    @Property({ type: ['Edm.DateTimeOffset'] }) @orArray({ type: 'timestamptz' }) stamps!: Date[];
    @Property({ type: ['Edm.Int64'] }) @orArray({ type: 'bigint' }) longs!: string[];
    @Property({ type: ['Edm.Binary'] }) @orArray({ type: 'bytea' }) blobs!: Buffer[];
    @Property({ enum: Color, enumName: 'Color' }) @orArray({ type: 'enum', enum: Color }) colors!: Color[];
    @Property({ type: 'Edm.GeographyPoint' })
    @Column({ nullable: true, ...(kind === 'mariadb' ? { type: 'point', srid: 4326 } : json) })
    place!: object;
    @Column({ ...json, nullable: true }) motto!: string;
    @DynamicProperties() @Column({ ...json, nullable: true }) extras!: object;
  }

  const { dataSource } = useDatabase(kind, { entities: [Ware] });

  @ODataController()
  class WaresController extends EntitySetController(Ware, { operations: ['create', 'update'] }) {}

  const app = useApp({
    imports: [
      ODataModule.forRoot({
        services: [
          {
            routePrefix: '',
            data: typeormData(dataSource),
            model: (builder) => void builder.entitySet('Wares', Ware),
          },
        ],
      }),
    ],
    controllers: [WaresController],
  });
  const exact = 'application/json;IEEE754Compatible=true';
  let id = 0;

  async function send(method: string, url: string, body: object) {
    const { status, text } = await app().send(url, { method, body, headers: { 'content-type': exact } });
    return status < 300 ? 'done' : `${status} ${text}`;
  }

  it.each(VALUES)('comes back the same from %s', async (name, value) => {
    const [created, updated] = [++id, ++id];
    expect(await send('POST', '/Wares', { id: created, [name]: value })).toBe('done');
    expect(await send('POST', '/Wares', { id: updated })).toBe('done');
    expect(await send('PATCH', `/Wares(${updated})`, { [name]: value })).toBe('done');
    for (const key of [created, updated]) {
      expect((await app().get(`/Wares(${key})`, { accept: exact }))[name]).toEqual(value);
    }
  });

  it.each([[['a,b']], [['']]])(
    'is refused if a list joined by commas cannot hold it, as %j',
    async (words) => {
      expect(await send('POST', '/Wares', { id: ++id, words })).toMatch(/^400 .*words/);
    },
  );
});
