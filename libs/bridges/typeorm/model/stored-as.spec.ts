import {
  Column,
  Entity,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
  VersionColumn,
} from 'typeorm';
import {
  type EntityType,
  type ModelBuilder,
  Navigation,
  Property,
  StoredAs,
  StreamProperty,
} from '../../../edm/index.js';
import { modelOf, outlineOf, propertyIn, typeIn } from '../../../edm/model.fixture.js';
import { typeormConvention } from './typeorm-convention.js';

class Address {
  @Column({ length: 30 }) town!: string;
}

@Entity()
class Account {
  @PrimaryGeneratedColumn() no!: number;
  @Column({ length: 40 }) label!: string;
  @Column({ select: false }) secret!: string;
  @Column() internal!: string;
  @Column('blob', { select: false }) image!: Buffer;
  @Column() imageType!: string;
  @Column(() => Address) address!: Address;
  @VersionColumn() revision!: number;
  @OneToMany(() => Sale, (sale) => sale.account) sales!: Sale[];
}

@Entity()
class Sale {
  @PrimaryGeneratedColumn() no!: number;
  @Column('decimal', { precision: 9, scale: 2 }) sum!: number;
  @Column() accountNo!: number;
  @ManyToOne(() => Account, (account) => account.sales) account!: Relation<Account>;
}

@StoredAs(Account)
class Customer {
  @Property({ storedAs: 'no' }) number!: number;
  @Property({ storedAs: 'label' }) name!: string;
  @Property({ storedAs: 'address.town' }) city!: string;
  @Property() secret!: string;
  @Property() revision!: number;
  @StreamProperty({ storedAs: 'image' }) photo!: Buffer;
  @Navigation(() => [Order], { storedAs: 'sales' }) orders!: Order[];
}

@StoredAs(Sale)
class Order {
  @Property({ storedAs: 'no' }) number!: number;
  @Property({ storedAs: 'sum' }) total!: number;
  @Property({ storedAs: 'accountNo' }) buyerNumber!: number;
  @Navigation(() => Customer, { storedAs: 'account' }) buyer!: Customer;
}

const shop = (change?: (builder: ModelBuilder) => unknown) =>
  modelOf(
    (builder) => [
      builder.entitySet('Customers', Customer),
      builder.entitySet('Orders', Order),
      change?.(builder),
    ],
    undefined,
    [typeormConvention()],
  );

describe('a class in front of an entity', () => {
  const model = shop();

  it('shows its own fields only, with the types of their columns', () => {
    expect([...model.types.keys()]).toEqual(['Default.Customer', 'Default.Order']);
    expect(outlineOf(model, 'Customer')).toEqual({
      number: 'Int32!',
      name: 'String!',
      city: 'String!',
      revision: 'Int32!',
      orders: '[Order]',
    });
    expect(propertyIn(model, 'Customer.city')).toMatchObject({
      maxLength: 30,
      storedAs: ['address', 'town'],
    });
    expect(propertyIn(model, 'Order.total')).toMatchObject({ precision: 9, scale: 2 });
  });

  it("has the entity's key and version, and its streams", () => {
    const customer = typeIn(model, 'Customer') as EntityType;
    expect(customer.storedClass).toBe(Account);
    expect(customer.key).toMatchObject([{ name: 'number', computed: true }]);
    expect(customer.etag?.properties).toMatchObject([{ name: 'revision' }]);
    expect(customer.streams.get('photo')?.bytes.storedAs).toEqual(['image']);
  });

  it("has the entity's partners and foreign keys under its own names", () => {
    expect(propertyIn(model, 'Order.buyer')).toMatchObject({
      isRelation: true,
      nullable: false,
      partner: { name: 'orders' },
      constraints: [{ property: { name: 'buyerNumber' }, referenced: { name: 'number' } }],
    });
  });

  it.each([
    ['lable', "no column or relation of Account. Did you mean 'label'?"],
    ['address.twon', 'no column or relation of Address'],
    ['sales.sum', 'Account.sales is no embedded entity'],
    ['label.length', 'Account.label is no embedded entity'],
  ])('cannot be stored as %s', (storedAs, message) => {
    expect(() => shop((builder) => builder.entityType(Customer).property('name', { storedAs }))).toThrow(
      message,
    );
  });
});

it("hides the column of a stream's media type", () => {
  const configure = (builder: ModelBuilder) =>
    builder.entitySet('Accounts', Account).entityType.media('image', { contentType: 'imageType' });
  const model = modelOf(configure, undefined, [typeormConvention()]);
  expect(outlineOf(model, 'Account')).not.toHaveProperty('imageType');
  expect((typeIn(model, 'Account') as EntityType).media?.contentType?.field).toBe('imageType');
});

it('refuses a media type that has no column', () => {
  const configure = (builder: ModelBuilder) =>
    builder
      .entitySet('Accounts', Account)
      .entityType.media('image', { contentType: 'imageTyp' as 'imageType' });
  expect(() => modelOf(configure, undefined, [typeormConvention()])).toThrow("Did you mean 'imageType'?");
});
