import { AddedIn, RemovedIn, RenamedIn } from '../../api-version/index.js';
import { Key, type ModelBuilder, Navigation, Property } from '../index.js';
import { modelOf, outlineOf, propertyIn } from '../model.fixture.js';
import { Product, Review, shop } from '../shop.fixture.js';

describe('the versions of a model', () => {
  it('have the properties of their time, under the names of their time', () => {
    const shared = {
      id: 'Int32!',
      price: 'Decimal',
      status: 'Status',
      tags: '[String]',
      origin: 'Address',
      reviews: '[Review]',
    };
    expect(outlineOf(modelOf(shop, '1.0'), 'Product')).toEqual({ ...shared, name: 'String!', fax: 'String' });
    expect(outlineOf(modelOf(shop, '2.0'), 'Product')).toEqual({
      ...shared,
      title: 'String!',
      sku: 'String',
    });
  });

  it('keep the field of a renamed property, and let the builder name it', () => {
    expect(propertyIn(modelOf(shop, '2.0'), 'Product.title').field).toBe('name');
    const model = modelOf(
      (b) => b.entitySet('P', Product).entityType.property('name', { name: 'label' }),
      '2.0',
    );
    expect(propertyIn(model, 'Product.label').field).toBe('name');
  });

  it('lose the sets of a class that is not there yet, and every way to it', () => {
    @AddedIn('2.0')
    class Coupon {
      @Key() id!: number;
    }
    class Order {
      @Key() id!: number;
      @Property() couponId!: number;
      @Navigation(() => Coupon) coupon!: Coupon;
    }
    const configure = (builder: ModelBuilder) => [
      builder.entitySet('Orders', Order),
      builder.entitySet('Coupons', Coupon),
    ];
    const early = modelOf(configure, '1.0');
    expect([...early.entitySets.keys()]).toEqual(['Orders']);
    expect([...early.types.keys()]).toEqual(['Default.Order']);
    expect(outlineOf(early, 'Order')).toEqual({ id: 'Int32!', couponId: 'Int32' });
    expect(outlineOf(modelOf(configure, '2.0'), 'Order')).toHaveProperty('coupon', 'Coupon');
  });

  it('lose the navigation properties to a class whose set is left out', () => {
    const model = modelOf((builder) => builder.entitySet('Reviews', Review), '1.0');
    expect(outlineOf(model, 'Review')).toEqual({
      id: 'Int32!',
      written: 'DateTimeOffset',
      productId: 'Int32!',
    });
    expect([...model.types.keys()]).toEqual(['Default.Review']);
  });

  it('drop a partner or a constraint whose other end is missing', () => {
    const model = modelOf((builder) => {
      shop(builder);
      builder.entityType(Review).ignore('productId');
      builder.entityType(Product).ignore('reviews');
    }, '1.0');
    expect(propertyIn(model, 'Review.product')).toMatchObject({ partner: undefined, constraints: [] });
  });

  it('let a new field take over the name of a removed one', () => {
    class Item {
      @Key() id!: number;
      @Property() @RemovedIn('2.0') size!: string;
      @Property({ name: 'size' }) @AddedIn('2.0') litres!: number;
    }
    const sizeIn = (version: string) =>
      propertyIn(
        modelOf((b) => b.entitySet('Items', Item), version),
        'Item.size',
      ).field;
    expect([sizeIn('1.0'), sizeIn('2.0')]).toEqual(['size', 'litres']);
  });

  it.each([
    [
      [RenamedIn('2.0', { to: 'no' })],
      undefined,
      'Item.id has @RenamedIn(), but the app has no API versions',
    ],
    [[AddedIn('2.0')], '1.0', 'Item.id is part of the key, but is missing in version 1.0'],
    [[AddedIn('two')], '1.0', "Item.id names 'two', which is not an API version"],
    [[AddedIn('2.0'), RemovedIn('2.0')], '1.0', 'Item.id exists in no version'],
  ])('refuse a lifetime that cannot work (%#)', (decorators, version, message) => {
    class Item {
      @Key() id!: number;
    }
    for (const decorate of decorators) decorate(Item.prototype, 'id');
    expect(() => modelOf((builder) => builder.entitySet('Items', Item), version)).toThrow(message);
  });
});
