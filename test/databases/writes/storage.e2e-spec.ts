import {
  AddedIn,
  created,
  DynamicProperties,
  EntitySetController,
  Key,
  MediaStream,
  type ModelBuilder,
  Navigation,
  ODataAction,
  ODataController,
  ODataTransaction,
  Property,
  RenamedIn,
  StoredAs,
  StreamProperty,
} from 'nestjs-versioned-odata';
import {
  AfterRemove,
  BeforeInsert,
  BeforeUpdate,
  ChildEntity,
  Column,
  CreateDateColumn,
  DeleteDateColumn,
  Entity,
  type EntityManager,
  type EntitySubscriberInterface,
  EventSubscriber,
  type InsertEvent,
  ManyToOne,
  PrimaryColumn,
  PrimaryGeneratedColumn,
  type Relation,
  TableInheritance,
  type UpdateEvent,
} from 'typeorm';
import { describeOnEachDatabase } from '../support/databases.js';
import { ALL, WritableApp } from '../support/writable-app.js';

const text = { type: 'varchar', length: 40, nullable: true } as const;
const V2 = '?api-version=2.0';
const events: string[] = [];

enum Mood {
  Calm = 'calm',
  Wild = 'wild',
}

class Address {
  @Column(text) city!: string | null;
  @Column(text) street!: string | null;
  @Column(text) @AddedIn('2.0') floor!: string | null;
}

class Size {
  @Property({ type: 'Edm.Int64', nullable: false }) grams!: bigint;
  @Property({ type: 'Edm.String', default: 'cm' }) unit!: string;
  @Property({ type: 'Edm.String', nullable: true }) note!: string | null;
  @Property({ type: 'Edm.String', nullable: true }) @AddedIn('2.0') source!: string | null;
}

@Entity()
@TableInheritance({ column: { type: 'varchar', name: 'kind' } })
class Animal {
  @PrimaryGeneratedColumn() id!: number;
  @Column(text) @RenamedIn('2.0', { to: 'title' }) name!: string | null;
  @Column(text) @AddedIn('2.0') chip!: string | null;
  @Column({ ...text, select: false }) secret!: string | null;
  @Column({
    ...text,
    transformer: { to: (v?: string) => v && `<${v}>`, from: (v?: string) => v?.slice(1, -1) ?? null },
  })
  code!: string | null;
  @Column({ type: 'simple-enum', enum: Mood, default: Mood.Calm }) mood!: Mood;
  @Column({ type: 'date', nullable: true }) born!: string | null;
  @Column({ type: 'decimal', precision: 12, scale: 2, nullable: true }) price!: number | null;
  @Column(() => Address) @Property({ nullable: true }) home!: Address;
  @Column('simple-json', { nullable: true })
  @Property({ type: () => Size, nullable: true })
  size!: Size | null;
  @Column('simple-json', { nullable: true }) @Property({ type: () => [Size] }) history!: Size[];
  @Column('simple-json', { nullable: true }) @Property({ type: ['Edm.String'] }) tags!: string[];
  @Column('simple-json', { nullable: true }) @DynamicProperties() extra!: Record<string, unknown>;
  @CreateDateColumn() createdAt!: Date;
  @DeleteDateColumn({ select: false }) deletedAt!: Date | null;

  @BeforeInsert() inserting() {
    this.secret = 'kept';
  }
  @BeforeUpdate() updating() {
    events.push(`listener ${this.name}`);
  }
}

@ChildEntity()
class Dog extends Animal {
  @Column(text) breed!: string | null;
}

@Entity()
class KeeperRow {
  @PrimaryColumn('int') row_id!: number;
  @Column(text) full_name!: string | null;
  @Column(text) internal!: string | null;
  @Column(() => Address) address!: Address;
  @ManyToOne(() => Animal) pet!: Relation<Animal> | null;

  @BeforeInsert() inserting() {
    this.internal = 'set';
  }
  @AfterRemove() removed() {
    events.push(`removed ${this.full_name}`);
  }
}

@StoredAs(KeeperRow)
class Keeper {
  @Key() @Property({ storedAs: 'row_id' }) id!: number;
  @Property({ storedAs: 'full_name' }) name!: string;
  @Property({ storedAs: 'address.city' }) city!: string;
  @Navigation(() => Animal, { storedAs: 'pet' }) favourite!: Animal;
}

@EventSubscriber()
class Audit implements EntitySubscriberInterface {
  afterInsert({ metadata, queryRunner }: InsertEvent<unknown>) {
    events.push(`insert ${metadata.name} ${queryRunner.isTransactionActive}`);
  }
  afterUpdate({ updatedColumns }: UpdateEvent<unknown>) {
    events.push(`update ${updatedColumns.map(({ propertyName }) => propertyName)}`);
  }
}

@ODataController('Animals')
class AnimalsController extends EntitySetController(Animal, ALL) {}

@ODataController('Keepers')
class KeepersController extends EntitySetController(Keeper, ALL) {
  @ODataAction({ returns: () => Keeper })
  async Hire(@ODataTransaction() manager: EntityManager) {
    return created(await manager.save(manager.create(KeeperRow, { row_id: 9, full_name: 'Lee' })));
  }
}

describeOnEachDatabase('what TypeORM stores', (kind) => {
  const BYTES = kind === 'postgres' ? 'bytea' : 'blob';

  @Entity()
  class Photo {
    @PrimaryGeneratedColumn('uuid') id!: string;
    @Column({ type: 'int', nullable: true }) length!: number | null;
    @Column({ type: BYTES, select: false }) @MediaStream({ contentType: 'type' }) bytes!: Buffer;
    @Column(text) type!: string | null;
    @Column({ type: BYTES, nullable: true, select: false })
    @StreamProperty({ mediaType: 'image/png' })
    thumb!: Buffer;
  }

  @ODataController('Photos')
  class PhotosController extends EntitySetController(Photo, ALL) {
    override beforeCreate(photo: Photo) {
      photo.length = photo.bytes.length;
    }
  }

  const zoo = new WritableApp(kind, {
    entities: [Animal, Dog, Photo, KeeperRow],
    subscribers: [Audit],
    controllers: [AnimalsController, KeepersController, PhotosController],
    versioning: { versions: ['1.0', '2.0'], assumeDefaultVersionWhenUnspecified: true },
    model(builder: ModelBuilder) {
      builder.entitySet('Animals', Animal);
      builder.entitySet('Keepers', Keeper);
      builder.entitySet('Photos', Photo);
    },
  });
  const REX = {
    title: 'Rex',
    chip: 'c1',
    code: 'x',
    mood: 'Wild',
    born: '2020-02-29',
    price: 12.34,
    tags: ['a', 'b'],
    colour: 'red',
    legs: 4,
    home: { city: 'Oslo', street: 'Main', floor: '3' },
    size: { grams: 900, unit: 'mm', note: 'n', source: 's' },
  };
  const rex = () => zoo.get(`Animals(1)${V2}`);
  const column = async (name: string) => (await zoo.manager.query('SELECT * FROM animal'))[0][name];
  beforeEach(async () => {
    await zoo.expect(201, `POST Animals${V2}`, REX);
    events.length = 0;
  });

  it('gives back what was written', async () => {
    expect(await rex()).toMatchObject({ ...REX, history: [] });
    expect([await column('code'), await column('mood')]).toEqual(['<x>', 'wild']);
  });

  it('runs listeners and subscribers, and updates only what has changed', async () => {
    await zoo.expect(204, 'PATCH Animals(1)', { name: 'Max', code: 'x' });
    await zoo.expect(201, 'POST Keepers', { id: 1, name: 'Kim' });
    await zoo.expect(204, 'DELETE Keepers(1)');
    expect(events).toEqual([
      'listener Max',
      expect.stringMatching(/^update name(,price)?$/),
      'insert KeeperRow true',
      'removed Kim',
    ]);
  });

  it('leaves alone what a version cannot see', async () => {
    await zoo.expect(204, 'PUT Animals(1)', { name: 'Max', home: { city: 'Rome' }, size: { grams: 1 } });
    const after = await rex();
    expect(after).toMatchObject({
      title: 'Max',
      chip: 'c1',
      code: null,
      mood: 'Calm',
      tags: [],
      home: { city: 'Rome', street: null, floor: '3' },
      size: { grams: 1, unit: 'cm', note: null, source: 's' },
    });
    expect([after.colour, await column('secret')]).toEqual([undefined, 'kept']);
    expect(await zoo.refusal('PATCH Animals(1)', { home: { floor: '9' } })).toBe('400 InvalidBody');
  });

  it('merges complex and dynamic values, and replaces collections', async () => {
    await zoo.expect(204, 'PATCH Animals(1)', {
      home: { city: 'Rome' },
      size: { note: 'm' },
      tags: ['c'],
      colour: null,
      tail: true,
    });
    const after = await rex();
    expect(after).toMatchObject({
      home: { city: 'Rome', street: 'Main' },
      size: { grams: 900, note: 'm' },
      tags: ['c'],
      legs: 4,
      tail: true,
    });
    expect(after).not.toHaveProperty('colour');
  });

  it('writes complex properties and their members at their own paths', async () => {
    await zoo.expect(204, 'PATCH Animals(1)/home', { street: 'Side' });
    await zoo.expect(204, 'PUT Animals(1)/size/note', { value: 'm' });
    await zoo.expect(204, 'DELETE Animals(1)/legs');
    expect(await rex()).toMatchObject({
      home: { city: 'Oslo', street: 'Side' },
      size: { grams: 900, note: 'm' },
    });
    await zoo.expect(204, 'PUT Animals(1)/size', { grams: 2 });
    expect((await rex()).size).toMatchObject({ grams: 2, unit: 'cm', note: null });
    await zoo.expect(204, `DELETE Animals(1)/home${V2}`);
    await zoo.expect(204, 'DELETE Animals(1)/size');
    const after = await rex();
    expect([after.home, after.size, after.legs]).toEqual([null, null, undefined]);
  });

  it('makes a complex value that was null only if it is whole', async () => {
    await zoo.expect(204, 'PATCH Animals(1)', { size: null });
    expect(await zoo.refusal('PATCH Animals(1)', { size: { note: 'm' } })).toBe('400 ConstraintViolated');
    expect(await zoo.refusal('PUT Animals(1)/size/note', { value: 'm' })).toBe('400 ConstraintViolated');
    await zoo.expect(204, 'PUT Animals(1)/size/grams', '{"value":9007199254740993}');
    expect((await zoo.expect(200, 'GET Animals(1)/size')).text).toContain(
      '"grams":9007199254740993,"unit":"cm"',
    );
  });

  it('replaces, adds to and empties a collection property', async () => {
    await zoo.expect(204, 'PUT Animals(1)/tags', { value: ['x'] });
    await zoo.expect(204, 'POST Animals(1)/tags', { value: 'y' });
    await zoo.expect(204, 'POST Animals(1)/history', { grams: 5 });
    expect(await rex()).toMatchObject({ tags: ['x', 'y'], history: [{ grams: 5, unit: 'cm' }] });
    expect(await zoo.refusal('PATCH Animals(1)/tags', { value: ['z'] })).toBe('405 MethodNotAllowed');
    await zoo.expect(204, 'DELETE Animals(1)/tags');
    expect((await rex()).tags).toEqual([]);
  });

  it('writes derived types, and changes no type', async () => {
    await zoo.expect(201, 'POST Animals', { '@odata.type': '#Test.Dog', breed: 'pug' });
    await zoo.expect(201, 'POST Animals/Test.Dog', { breed: 'collie' });
    await zoo.expect(204, 'PATCH Animals(2)/Test.Dog', { breed: 'boxer' });
    await zoo.expect(204, 'PUT Animals(3)', { name: 'Lassie' });
    expect(await zoo.column('Animals/Test.Dog', 'breed')).toEqual(['boxer', 'collie']);
    expect(await zoo.refusal('PATCH Animals(1)', { '@odata.type': '#Test.Dog', breed: 'x' })).toBe(
      '400 ConstraintViolated',
    );
    expect(await zoo.refusal('PATCH Animals(1)/Test.Dog', { breed: 'x' })).toBe('404 EntityNotFound');
  });

  it('only marks a row that has a delete date', async () => {
    await zoo.expect(204, 'DELETE Animals(1)');
    expect(await column('deletedAt')).not.toBeNull();
    expect(await zoo.refusal('PATCH Animals(1)', { name: 'X' })).toBe('404 EntityNotFound');
    expect(await zoo.refusal('POST Keepers', { id: 1, 'favourite@odata.bind': 'Animals(1)' })).toBe(
      '400 InvalidReference',
    );
  });

  it('writes a DTO to the entity behind it', async () => {
    await zoo.expect(201, 'POST Keepers', {
      id: 7,
      name: 'Kim',
      city: 'Oslo',
      'favourite@odata.bind': 'Animals(1)',
    });
    await zoo.expect(204, 'PUT Keepers(7)', { city: 'Rome' });
    expect(await zoo.manager.find(KeeperRow, { relations: { pet: true } })).toMatchObject([
      { row_id: 7, full_name: null, internal: 'set', address: { city: 'Rome' }, pet: { id: 1 } },
    ]);
  });

  it('takes the entity behind a DTO as the result of an action', async () => {
    const { json, headers } = await zoo.expect(201, 'POST Hire', {});
    expect([json.id, json.name, headers.location]).toEqual([9, 'Lee', expect.stringContaining('Keepers(9)')]);
  });

  it('removes through a cast only what is of that type', async () => {
    await zoo.expect(201, 'POST Animals/Test.Dog', { breed: 'pug' });
    const removal = (id: number) => ({ value: [{ '@removed': {}, id }] });
    expect(await zoo.refusal('PATCH Animals/Test.Dog', removal(1))).toBe('404 EntityNotFound');
    await zoo.expect(204, 'PATCH Animals/Test.Dog', removal(2));
    expect(await zoo.column('Animals')).toEqual([1]);
  });

  it('writes a stream that is sent inside its entity', async () => {
    const { json } = await zoo.expect(201, 'POST Photos', 'abc', { 'content-type': 'text/plain' });
    const photo = `Photos(${json.id})`;
    await zoo.expect(204, `PATCH ${photo}`, { thumb: Buffer.from('png').toString('base64url') });
    expect((await zoo.expect(200, `GET ${photo}/thumb`)).text).toBe('png');
    await zoo.expect(204, `PATCH ${photo}`, { thumb: null });
    await zoo.expect(204, `GET ${photo}/thumb`);
  });

  it('writes media entities and streams', async () => {
    const { json } = await zoo.expect(201, 'POST Photos', 'abc', { 'content-type': 'text/plain' });
    const photo = `Photos(${json.id})`;
    await zoo.expect(204, `PUT ${photo}/$value`, 'a,b', { 'content-type': 'text/csv' });
    await zoo.expect(204, `PUT ${photo}/thumb`, 'png', { 'content-type': 'image/png' });
    await zoo.expect(204, `PUT ${photo}`, { length: json.length });
    const media = await zoo.expect(200, `GET ${photo}/$value`);
    expect([json.length, media.text, media.headers['content-type']]).toEqual([3, 'a,b', 'text/csv']);
    expect((await zoo.expect(200, `GET ${photo}/thumb`)).text).toBe('png');
    await zoo.expect(204, `DELETE ${photo}/thumb`);
    await zoo.expect(204, `GET ${photo}/thumb`);
    await zoo.expect(204, `DELETE ${photo}/$value`);
    expect(await zoo.column('Photos')).toEqual([]);
  });
});
