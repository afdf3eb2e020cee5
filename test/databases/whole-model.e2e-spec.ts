import {
  ComplexType,
  DynamicProperties,
  EnableQuery,
  EntitySetController,
  EntityType,
  Key,
  MediaStream,
  Navigation,
  ODataController,
  ODataModule,
  Property,
  StoredAs,
  StreamProperty,
} from 'nestjs-versioned-odata';
import { typeormData } from 'nestjs-versioned-odata/typeorm';
import * as orm from 'typeorm';
import { useApp } from '../support/test-app.js';
import { describeOnEachDatabase, useDatabase } from './support/databases.js';

const POINT = { type: 'Point', coordinates: [-122.33210000000001, 47.6062] };

const packed: orm.ValueTransformer = {
  from: (stored: string | null) => stored && JSON.parse(Buffer.from(stored, 'base64').toString()),
  to: (value: unknown) => value && Buffer.from(JSON.stringify(value)).toString('base64'),
};
const wrapped: orm.ValueTransformer = { from: (stored) => stored?.v, to: (value) => value && { v: value } };

describeOnEachDatabase('the whole model over TypeORM', (kind) => {
  const bytes = { type: kind === 'postgres' ? 'bytea' : 'blob', nullable: true, select: false } as const;

  class Address {
    @orm.Column('varchar', { nullable: true }) city!: string;
    @orm.Column('varchar', { nullable: true, select: false }) doorCode!: string;
  }

  class Settings {
    @Property() theme!: string;
  }

  @orm.Entity('shop')
  class Shop {
    @orm.PrimaryColumn('int') id!: number;
    @orm.Column('varchar') name!: string;
    @orm.Column(() => Address) address!: Address;
    @orm.VersionColumn({ select: false }) version!: number;
    @orm.Column('varchar', { nullable: true, select: false }) logoType!: string;
    @StreamProperty({ contentType: 'logoType' }) @orm.Column(bytes) logo!: Buffer;
    @DynamicProperties() @orm.Column('json', { nullable: true }) extras!: object;
    @Property({ type: 'Edm.GeographyPoint' }) @orm.Column('simple-json', { nullable: true }) place!: object;
    @Property({ type: () => Settings })
    @orm.Column('text', { nullable: true, transformer: packed })
    settings!: Settings;
    @Property({ type: ['Edm.String'] })
    @orm.Column('json', { nullable: true, transformer: wrapped })
    tags!: string[];
    @Navigation(() => [Shelf], { contained: true })
    @orm.OneToMany(() => Shelf, (shelf) => shelf.shop)
    shelves!: object[];
  }

  @orm.Entity('shelf')
  class Shelf {
    @orm.PrimaryColumn('int') shopId!: number;
    @Key() @orm.PrimaryColumn('int') number!: number;
    @orm.Column('varchar') label!: string;
    @orm.DeleteDateColumn() deleted!: Date;
    @orm.ManyToOne(() => Shop, (shop) => shop.shelves) shop!: object;
  }

  @orm.Entity('picture')
  class Picture {
    @orm.PrimaryColumn('int') id!: number;
    @MediaStream({ mediaType: 'image/png' }) @orm.Column(bytes) data!: Buffer;
  }

  @orm.Entity('company')
  class Company {
    @orm.PrimaryColumn('int') id!: number;
    @orm.Column('varchar') name!: string;
    @orm.VersionColumn() version!: number;
    @orm.ManyToOne(() => Shop) flagship!: object;
  }

  @orm.Entity('staff')
  @orm.TableInheritance({ column: { name: 'kind', type: 'varchar' } })
  class StaffRow {
    @orm.PrimaryColumn('int') staffNo!: number;
    @orm.Column('varchar') fullName!: string;
    @orm.Column('int') salary!: number;
    @orm.Column(() => Address) home!: Address;
    @orm.Column('json', { nullable: true }) profile!: object;
    @orm.ManyToOne(() => StaffRow, (staff) => staff.reports) boss!: object;
    @orm.OneToMany(() => StaffRow, (staff) => staff.boss) reports!: object[];
    @orm.ManyToMany(() => Shop) @orm.JoinTable() shops!: object[];
  }

  @orm.ChildEntity()
  class ManagerRow extends StaffRow {
    @orm.Column('int', { nullable: true }) allowance!: number;
  }

  @ComplexType()
  class Skill {
    @Property({ storedAs: 'n' }) name!: string;
  }

  @StoredAs(StaffRow)
  @EntityType({ derivedTypes: () => [Manager] })
  class Person {
    @Key({ storedAs: 'staffNo' }) id!: number;
    @Property({ storedAs: 'fullName' }) name!: string;
    @Property({ storedAs: 'home.city' }) town!: string;
    @Property({ storedAs: 'profile.contact.phone' }) phone!: string;
    @Property({ type: () => [Skill], storedAs: 'profile.skills' }) skills!: Skill[];
    @Navigation(() => Person, { storedAs: 'boss' }) lead!: object;
    @Navigation(() => [Person], { storedAs: 'reports' }) team!: object[];
    @Navigation(() => [Shop], { storedAs: 'shops' }) workplaces!: object[];
  }

  @StoredAs(ManagerRow)
  class Manager extends Person {
    @Property({ storedAs: 'allowance' }) budget!: number;
  }

  const entities = [Shop, Shelf, Picture, Company, StaffRow, ManagerRow];
  const database = useDatabase(kind, { entities }, async ({ dataSource: { manager } }) => {
    const [north, south] = await manager.save(Shop, [
      {
        id: 1,
        name: 'North',
        address: { city: 'Oslo' },
        logo: Buffer.from('<svg/>'),
        logoType: 'image/gif',
        extras: { stars: 4 },
        place: POINT,
        settings: { theme: 'dark' },
        tags: ['new', 'big'],
      },
      { id: 2, name: 'South', address: { doorCode: '1234' } },
    ]);
    await manager.save(Shelf, [
      { shopId: 1, number: 1, label: 'Tea' },
      { shopId: 1, number: 2, label: 'Gone', deleted: new Date() },
      { shopId: 2, number: 1, label: 'Jam' },
    ]);
    await manager.save(Picture, { id: 1, data: Buffer.from('pixels') });
    await manager.save(Company, { id: 1, name: 'Acme', flagship: south });
    const profile = { contact: { phone: '555' }, skills: [{ n: 'till', secret: 1 }] };
    const ann = {
      staffNo: 1,
      fullName: 'Ann',
      salary: 9,
      allowance: 100,
      home: { city: 'Oslo' },
      shops: [north!, south!],
    };
    await manager.save(ManagerRow, ann);
    await manager.save(StaffRow, {
      staffNo: 2,
      fullName: 'Bob',
      salary: 5,
      profile,
      boss: { staffNo: 1 },
      shops: [south!],
    });
  });
  const { dataSource } = database;

  @ODataController()
  class ShopsController extends EntitySetController(Shop) {}
  @ODataController()
  class PicturesController extends EntitySetController(Picture) {}
  @ODataController()
  class PeopleController {
    @EnableQuery()
    get() {
      return dataSource.getRepository(StaffRow);
    }
  }
  @ODataController()
  class LoadedController {
    @EnableQuery()
    get() {
      return dataSource.getRepository(StaffRow).find();
    }
  }
  @ODataController()
  class CompanyController {
    @EnableQuery()
    get() {
      return dataSource.getRepository(Company);
    }
  }

  const app = useApp({
    imports: [
      ODataModule.forRoot({
        services: [
          {
            routePrefix: '',
            data: typeormData(dataSource),
            model(builder) {
              builder.entitySet('Shops', Shop);
              builder.entitySet('Pictures', Picture);
              builder.entitySet('People', Person).bind('lead', 'People').bind('team', 'People');
              builder.entitySet('Loaded', Person).bind('lead', 'People').bind('team', 'People');
              builder.singleton('Company', Company);
            },
          },
        ],
      }),
    ],
    controllers: [ShopsController, PicturesController, PeopleController, LoadedController, CompanyController],
  });
  const bare = (url: string) => app().get(url, { accept: 'application/json;odata.metadata=none' });
  const values = async (url: string) => (await bare(url)).value;
  const ids = async (url: string) => (await values(url)).map(({ id }: any) => id);

  it('reads embedded values, shapes, dynamic properties and what transformers make', async () => {
    expect(await values('/Shops')).toEqual([
      {
        id: 1,
        name: 'North',
        address: { city: 'Oslo' },
        place: POINT,
        settings: { theme: 'dark' },
        tags: ['new', 'big'],
        stars: 4,
      },
      { id: 2, name: 'South', address: null, place: null, settings: null, tags: [] },
    ]);
    expect(await values('/Shops(1)/stars')).toBe(4);
  });

  it.each([
    ['address eq null', [2]],
    ['address ne null', [1]],
    ['place eq null', [2]],
    ['stars gt 3', [1]],
    ["shelves/any(s:s/label eq 'Jam')", [2]],
    ["shelves/any(s:s/label eq 'Gone')", []],
    ['id eq $root/Company/flagship/id', [2]],
  ])('finds the shops with %s', async (filter, expected) => {
    expect(await ids(`/Shops?$filter=${filter}`)).toEqual(expected);
  });

  it('answers 204 for an embedded value that is null', async () => {
    expect((await app().send('/Shops(2)/address')).status).toBe(204);
    expect(await bare('/Shops(1)/address')).toEqual({ city: 'Oslo' });
  });

  it.each(["settings/theme eq 'dark'", 'tags/any()'])(
    'does not answer %s from stored values',
    async (filter) => {
      const { status, json } = await app().send(`/Shops?$filter=${filter}`);
      expect([status, json.error.message]).toEqual([501, expect.stringContaining('stored in another form')]);
    },
  );

  it('serves streams from columns that are not selected, and loads them for nothing else', async () => {
    const logo = await app().send('/Shops(1)/logo');
    expect([logo.text, logo.headers['content-type']]).toEqual(['<svg/>', 'image/gif']);
    expect((await app().send('/Shops(2)/logo')).status).toBe(204);
    expect((await app().send('/Pictures(1)/$value')).text).toBe('pixels');
    const statements = await database.statementsOf(() => app().get('/Pictures'));
    expect(statements.map(({ sql }) => sql.includes('data'))).toEqual([false]);
  });

  it.each([
    ['/Shops(2)', () => dataSource.manager.increment(Shop, { id: 2 }, 'version', 1)],
    ['/Company', () => dataSource.manager.update(Company, 1, { name: 'Acme' })],
  ])('takes the ETag of %s from its version column', async (url, change) => {
    const { etag } = (await app().send(url)).headers;
    const statusNow = async () => (await app().send(url, { headers: { 'if-none-match': etag } })).status;
    expect(await statusNow()).toBe(304);
    await change();
    expect(await statusNow()).toBe(200);
  });

  it('finds a contained entity within its container, unless it is marked as deleted', async () => {
    expect(await values('/Shops(2)/shelves(1)/label')).toBe('Jam');
    expect(await values('/Shops(1)/shelves?$select=label')).toMatchObject([{ label: 'Tea' }]);
    expect((await app().send('/Shops(1)/shelves(2)')).status).toBe(404);
    const shops = await values('/Shops?$select=id&$expand=shelves($count=true;$top=1)');
    expect(shops.map((shop: any) => [shop['shelves@odata.count'], shop.shelves[0].label])).toEqual([
      [1, 'Tea'],
      [1, 'Jam'],
    ]);
  });

  it('walks on from a singleton', async () => {
    expect(await values('/Company/flagship/shelves(1)/label')).toBe('Jam');
    expect(await bare('/Company?$expand=flagship($select=name)')).toMatchObject({
      name: 'Acme',
      flagship: { name: 'South' },
    });
  });

  describe('with a class in front of an entity', () => {
    it('shows its own fields and no others', async () => {
      expect(await values('/People')).toEqual([
        { id: 1, name: 'Ann', town: 'Oslo', phone: null, skills: [], budget: 100 },
        { id: 2, name: 'Bob', town: null, phone: '555', skills: [{ name: 'till' }] },
      ]);
      expect((await app().get('/People(1)'))['@odata.type']).toBe('#Default.Manager');
      expect((await app().send('/People?$filter=salary gt 1')).status).toBe(400);
    });

    it('gives the same for entities that a handler has loaded', async () => {
      expect(await values('/Loaded')).toEqual(await values('/People'));
    });

    it.each([
      ["?$filter=town eq 'Oslo'", [1]],
      ["?$filter=phone eq '555'", [2]],
      ["?$filter=skills/any(s:s/name eq 'till')", [2]],
      ["?$filter=lead/name eq 'Ann'", [2]],
      ["?$filter=workplaces/any(w:w/name eq 'North')", [1]],
      ['?$filter=Default.Manager/budget gt 1', [1]],
      ['?$orderby=name desc', [2, 1]],
      ['?$search=bob', [2]],
      ['/Default.Manager', [1]],
      ['(1)/team', [2]],
    ])('answers People%s in the database', async (rest, expected) => {
      expect(await ids(`/People${rest}`)).toEqual(expected);
    });
  });
});
