import {
  type EntityType,
  Key,
  type Model,
  type ModelBuilder,
  Navigation,
  type NavigationProperty,
  Property,
} from '../index.js';
import { modelOf, modelWithSets, outlineOf, propertyIn, typeIn } from '../model.fixture.js';
import { Address, Country, Import, Product, Review, shop, Status } from '../shop.fixture.js';

const shopWith = (configure: (builder: ModelBuilder) => unknown) =>
  modelOf((builder) => [shop(builder), configure(builder)], '1.0');

const keyOf = (model: Model, name: string) =>
  (typeIn(model, name) as EntityType).key.map(({ field }) => field);

const bindingsOf = (model: Model, set: string) =>
  Object.fromEntries([...model.entitySets.get(set)!.bindings].map(([{ field }, { name }]) => [field, name]));

describe('types', () => {
  it('come from reflection where nothing else gives them', () => {
    class Sample {
      @Key() id!: number;
      @Property() ratio!: number;
      @Property() big!: bigint;
      @Property() on!: boolean;
      @Property() at!: Date;
      @Property() bytes!: Buffer;
      unmarked!: string;
    }
    const model = modelWithSets(Sample);
    expect(outlineOf(model, 'Sample')).toEqual({
      id: 'Int32!',
      ratio: 'Double',
      big: 'Int64',
      on: 'Boolean',
      at: 'DateTimeOffset',
      bytes: 'Binary',
    });
    expect(model).toMatchObject({ namespace: 'Default', containerName: 'Container' });
  });

  it('can be given wholly by the builder', () => {
    class Line {
      order!: number;
      position!: number;
      stops!: Address[];
      states!: Status[];
    }
    const model = modelOf((builder) =>
      builder
        .entitySet('Lines', Line)
        .entityType.hasName('Order_Line')
        .hasKey('position', 'order')
        .property('order', { type: 'Edm.Int64' })
        .property('position', { type: 'Edm.Int16' })
        .property('stops', { type: () => [Address] })
        .property('states', { enum: Status, isArray: true }),
    );
    expect(outlineOf(model, 'Order_Line')).toEqual({
      order: 'Int64!',
      position: 'Int16!',
      stops: '[Address]',
      states: '[Order_LineStates]',
    });
    expect(keyOf(model, 'Order_Line')).toEqual(['position', 'order']);
  });

  it('take from the builder only the facets that it states', () => {
    const model = shopWith((builder) => builder.entityType(Product).property('price', { scale: 4 }));
    expect(propertyIn(model, 'Product.price')).toMatchObject({
      precision: 10,
      scale: 4,
      type: { family: 'decimal' },
    });
  });

  it('go with their sets, their subclasses and their properties when ignored', () => {
    const model = shopWith((builder) => builder.ignore(Product));
    expect([...model.types.keys()]).toEqual(['Shop.Review', 'Shop.Country']);
    expect(
      outlineOf(
        shopWith((builder) => builder.ignore(Address)),
        'Product',
      ),
    ).not.toHaveProperty('origin');
  });

  it('are complex on request, though the class has a key', () => {
    const model = modelOf((builder) => [
      builder.complexType(Country),
      builder.complexType(Address).ignore('country'),
    ]);
    expect(typeIn(model, 'Country').kind).toBe('complex');
  });

  it('share one enum type, under the name that the builder gives it', () => {
    class Shelf {
      @Key() id!: number;
      @Property({ enum: Status }) status!: Status;
    }
    const model = shopWith((builder) => builder.enumType('State', Status).entitySet('Shelves', Shelf));
    expect(propertyIn(model, 'Shelf.status').type).toBe(propertyIn(model, 'Product.status').type);
    expect(model.types.get('Shop.State')).toMatchObject({ isFlags: true });
  });
});

describe('keys by name', () => {
  it('are the one field called id or after the type, in any case', () => {
    class Order {
      @Property() OrderID!: number;
    }
    class Tag {
      @Property() id!: string;
    }
    const model = modelWithSets(Order, Tag);
    expect([outlineOf(model, 'Order'), keyOf(model, 'Tag')]).toEqual([{ OrderID: 'Int32!' }, ['id']]);
  });

  it('are not guessed when both are there', () => {
    class Order {
      @Property() id!: number;
      @Property() orderId!: number;
    }
    expect(() => modelWithSets(Order)).toThrow('The entity type Order has no key. Add @Key()');
  });
});

describe('lowerCamelCase', () => {
  it('renames fields and, on request, enum members, but no name that was given outright', () => {
    class Link {
      @Key() ID!: number;
      @Property() URLValue!: string;
      @Property({ name: 'Kept' }) Other!: string;
      @Property({ enum: Status, enumName: 'Status' }) Status!: Status;
    }
    const model = modelOf((builder) =>
      builder.enableLowerCamelCase({ enumMembers: true }).entitySet('Links', Link),
    );
    expect([...typeIn(model, 'Link').properties.keys()]).toEqual(['id', 'urlValue', 'Kept', 'status']);
    expect(model.types.get('Default.Status')).toMatchObject({
      members: [{ name: 'none' }, { name: 'inStock' }, { name: 'onSale' }],
    });
  });
});

describe('inheritance', () => {
  it("gives a derived type its base type's own property objects, then its own", () => {
    const model = modelOf(shop, '1.0');
    const [base, derived] = [typeIn(model, 'Product'), typeIn(model, 'Import')];
    expect(derived.baseType).toBe(base);
    expect(base.derivedTypes).toEqual([derived]);
    expect(derived.properties.get('name')).toBe(base.properties.get('name'));
    expect([...derived.properties.keys()].slice(-2)).toEqual(['duty', 'from']);
    expect(keyOf(model, 'Import')).toEqual(['id']);
  });

  it('copies the fields of a base class that is not in the model', () => {
    const model = modelOf((builder) => builder.entitySet('Imports', Import), '1.0');
    expect(typeIn(model, 'Import').baseType).toBeUndefined();
    expect(outlineOf(model, 'Import')).toMatchObject({ id: 'Int32!', duty: 'Decimal' });
  });

  it('lets an abstract type leave the key to its derived types', () => {
    abstract class Named {
      @Property() name!: string;
    }
    class Person extends Named {
      @Key() ssn!: string;
    }
    const model = modelOf((builder) => [
      builder.entitySet('People', Person),
      builder.entityType(Named).abstract(),
    ]);
    expect(typeIn(model, 'Person').baseType).toMatchObject({ name: 'Named', isAbstract: true, key: [] });
    expect(keyOf(model, 'Person')).toEqual(['ssn']);
  });

  it('refuses to hide or change an inherited property', () => {
    const message = "Import hides or changes 'price', which it inherits";
    expect(() => shopWith((builder) => builder.entityType(Import).ignore('price'))).toThrow(message);
    expect(() =>
      shopWith((builder) => builder.entityType(Import).property('price', { filterable: false })),
    ).toThrow(message);
  });
});

describe('navigation properties', () => {
  it('become partners of each other when one side says so', () => {
    const model = modelOf(shop, '1.0');
    const [reviews, product] = ['Product.reviews', 'Review.product'].map(
      (path) => propertyIn(model, path) as NavigationProperty,
    );
    expect(reviews!.partner).toBe(product);
    expect(product!.partner).toBe(reviews);
    expect(product).toMatchObject({
      nullable: false,
      constraints: [{ property: { field: 'productId' }, referenced: { field: 'id' } }],
    });
  });

  it("find a foreign key by name, but never in the entity's own key", () => {
    class Employee {
      @Key() EmployeeId!: number;
      @Navigation(() => Employee) boss!: Employee;
    }
    class Order {
      @Key() id!: number;
      @Property() EmployeeId!: number;
      @Property() seller!: Employee;
    }
    const model = modelWithSets(Employee, Order);
    expect(propertyIn(model, 'Order.seller')).toMatchObject({
      constraints: [{ property: { field: 'EmployeeId' } }],
    });
    expect(propertyIn(model, 'Employee.boss')).toMatchObject({ constraints: [] });
  });

  it('are bound through complex and derived types', () => {
    expect(bindingsOf(modelOf(shop, '1.0'), 'Products')).toEqual({
      country: 'Countries',
      reviews: 'Reviews',
      from: 'Countries',
    });
  });

  it('are bound to the set of the nearest base type', () => {
    class Claim {
      @Key() id!: number;
      @Navigation(() => Import) item!: Import;
    }
    expect(
      bindingsOf(
        shopWith((builder) => builder.entitySet('Claims', Claim)),
        'Claims',
      ),
    ).toEqual({ item: 'Products' });
  });

  it('need a binding when several sets have their type', () => {
    expect(() => shopWith((builder) => builder.entitySet('Allies', Country))).toThrow(
      "From 'Products', Address.country could lead to 'Countries' or 'Allies'. Choose with builder.entitySet('Products', Product).bind(Address, 'country', 'Countries').",
    );
    const model = shopWith((builder) => {
      builder.entitySet('Allies', Country);
      builder
        .entitySet('Products', Product)
        .bind(Address, 'country', 'Countries')
        .bind(Import, 'from', 'Allies')
        .bind('reviews', 'Reviews');
    });
    expect(bindingsOf(model, 'Products')).toEqual({
      country: 'Countries',
      reviews: 'Reviews',
      from: 'Allies',
    });
  });
});

describe('the compiler', () => {
  it('checks names as fields of the class, as start-up does', () => {
    // @ts-expect-error: Review has no such field
    expect(() => shopWith((builder) => builder.entityType(Review).ignore('writen'))).toThrow(
      "Did you mean 'written'?",
    );
    // @ts-expect-error: nor this one
    expect(() => shopWith((builder) => builder.entityType(Review).hasKey('nope'))).toThrow(
      "hasKey() names 'nope'",
    );
    const link = (builder: ModelBuilder) =>
      // @ts-expect-error: a partner is a field of the target
      builder.entityType(Review).navigation('product', () => Product, { partner: 'x' });
    expect(() => shopWith(link)).toThrow("The partner of Review.product names 'x'");
  });
});
