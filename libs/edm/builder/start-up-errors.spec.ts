import { Key, type ModelBuilder, Navigation, Property } from '../index.js';
import { modelOf, modelWithSets } from '../model.fixture.js';
import { Address, Country, Import, Product, Review, shop } from '../shop.fixture.js';

class Empty {}

describe('start-up stops, naming the class and field,', () => {
  it.each<[string, unknown, (target: object, field: string) => void, string]>([
    [
      'a union',
      Object,
      Property(),
      "Item.value has a type that reflection cannot tell. Give its type, as in @Property({ type: 'Edm.String' })",
    ],
    ['a bare array', Array, Property(), "@Property({ type: ['Edm.String'] })"],
    ['an array typed as one value', Array, Property({ type: 'Edm.String' }), 'Item.value is an array'],
    [
      'an unknown option',
      String,
      Property({ maxLenght: 3 } as any),
      "Item.value has the unknown option 'maxLenght'. Did you mean 'maxLength'?",
    ],
    [
      'a bad option',
      String,
      Property({ maxLength: 0 }),
      "The option 'maxLength' of Item.value must be a whole number from 1 up.",
    ],
    [
      'an unknown type',
      String,
      Property({ type: 'Edm.Int' as any }),
      "Item.value has the unknown type 'Edm.Int'",
    ],
    [
      'a class in place of a thunk',
      Object,
      Property({ type: Address as any }),
      'The type of Item.value is no function that returns a class',
    ],
    [
      'a facet of another type',
      Number,
      Property({ scale: 2 }),
      "Item.value is of type Edm.Double, to which 'scale' does not apply",
    ],
    [
      'a scale over the precision',
      Number,
      Property({ type: 'Edm.Decimal', precision: 2, scale: 3 }),
      'The precision of Item.value',
    ],
    [
      'a name that is taken',
      String,
      Property({ name: 'id' }),
      "'id' is the name of both Item.id and Item.value",
    ],
    [
      'a name that is no identifier',
      String,
      Property({ name: 'a-b' }),
      "'a-b', the name of Item.value, is no OData identifier",
    ],
    ['a key of a float type', Number, Key({ type: 'Edm.Double' }), 'Item.value cannot be part of a key'],
    [
      'a navigation to a class with no key',
      Object,
      Navigation(() => Address),
      'Add @Key() to a field of Address',
    ],
    ['an entity declared as a value', Country, Property(), 'Use @Navigation(() => Country)'],
    [
      'a class with no properties',
      Empty,
      Property(),
      'Item.value is of the class Empty, which has no properties',
    ],
    [
      'an unknown foreign key',
      Object,
      Navigation(() => Country, { foreignKey: 'x' }),
      "The foreignKey of Item.value names 'x'",
    ],
    [
      'an enum with bad names',
      String,
      Property({ enum: ['a b'] }),
      "the enum of Item.value: 'a b' is no OData identifier",
    ],
    ['flags that are texts', String, Property({ enum: ['a'], flags: true }), 'the flag a is no number'],
  ])('for %s', (_, reflectedType, decorate, message) => {
    class Item {
      @Key() id!: number;
    }
    Reflect.defineMetadata('design:type', reflectedType, Item.prototype, 'value');
    decorate(Item.prototype, 'value');
    expect(() => modelWithSets(Item)).toThrow(message);
  });

  it.each<[string, (builder: ModelBuilder) => unknown, string]>([
    ['a set with no key', (b) => b.entitySet('Addresses', Address), 'The entity type Address has no key'],
    [
      'a set name that is taken',
      (b) => b.entitySet('Reviews', Country),
      "'Reviews' is given both Review and Country",
    ],
    ['a bad set name', (b) => b.entitySet('1st', Import), "'1st', the name of an entity set of Import"],
    [
      'a type name that is taken',
      (b) => b.entityType(Review).hasName('Product'),
      "'Product' is the name of both the class Product and the class Review",
    ],
    ['a reserved namespace', (b) => (b.namespace = 'Edm'), "'Edm' cannot be a namespace"],
    ['a type of both kinds', (b) => b.complexType(Review), 'Review is declared both'],
    ['a missing class', (b) => b.entitySet('X', undefined as any), 'Look for a circular import'],
    [
      'a derived type with its own key',
      (b) => b.entityType(Import).hasKey('name'),
      'Import has another key than its base type Product',
    ],
    [
      'a binding to a wrong set',
      (b) => b.entitySet('Reviews', Review).bind('product', 'Product'),
      "Did you mean 'Products'?",
    ],
    [
      'a binding of a value',
      (b) => b.entitySet('Reviews', Review).bind('written', 'Products'),
      'Review.written, which is no navigation property',
    ],
    [
      'a partner that leads elsewhere',
      (b) => b.entityType(Product).navigation('reviews', () => [Review], { partner: 'written' }),
      'does not lead back to Product',
    ],
    [
      'a foreign key of another type',
      (b) => b.entityType(Review).property('productId', { type: 'Edm.Guid' }),
      "Add @Property({ type: 'Edm.Int32' })",
    ],
  ])('for %s', (_, configure, message) => {
    expect(() => modelOf((builder) => [shop(builder), configure(builder)], '1.0')).toThrow(message);
  });
});
