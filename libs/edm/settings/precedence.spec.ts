import { AddedIn } from '../../api-version/index.js';
import {
  automaticProperties,
  collectionSettings,
  Count,
  Expand,
  Filter,
  Key,
  maxExpandDepth,
  type Model,
  type ModelBuilder,
  modelPermits,
  Navigation,
  type NavigationProperty,
  OrderBy,
  Page,
  Property,
  Select,
} from '../index.js';
import { modelOf, propertyIn, typeIn } from '../model.fixture.js';

@Filter('id', 'total', 'secret', 'later')
@OrderBy({ properties: ['total'], mode: 'disabled' })
@Select({ properties: ['id'], mode: 'automatic' })
@Page({ maxTop: 50, pageSize: 10 })
@Count({ mode: 'disabled' })
class Order {
  @Key() id!: number;
  @Property() total!: number;
  @Property() note!: string;
  @Property({ filterable: false }) secret!: string;
  @Property() @AddedIn('2.0') later?: string;
}

class RushOrder extends Order {
  @Property() fee!: number;
}

@Expand({ properties: ['orders', 'last'], maxDepth: 3 })
class Customer {
  @Key() id!: number;
  @Navigation(() => [Order]) @Filter('note', 'secret') @Page({ pageSize: 2 }) @Count() orders!: Order[];
  @Navigation(() => [Order], { countable: false, navigable: false }) @Count() @OrderBy() drafts!: Order[];
  @Navigation(() => Order, { autoExpand: true }) last!: Order;
}

function build(configure?: (builder: ModelBuilder) => unknown): Model {
  return modelOf((builder) => {
    builder.entitySet('Customers', Customer);
    builder.entitySet('Orders', Order).entityType.hasDerivedTypes(RushOrder);
    configure?.(builder);
  }, '1.0');
}

function verdicts(model: Model, use: Parameters<typeof modelPermits>[0], name: string, via?: string) {
  const type = typeIn(model, name);
  const through = via === undefined ? undefined : propertyIn(model, via);
  return Object.fromEntries(
    [...type.properties].map(([key, property]) => [key, modelPermits(use, property, type, through)]),
  );
}

describe('model-bound settings', () => {
  const model = build();

  it('make an allow-list of named properties, which a ban overrules', () => {
    expect(verdicts(model, 'filter', 'Order')).toEqual({ id: true, total: true, note: false, secret: false });
  });

  it('are silent about what a disabling or automatic setting does not name', () => {
    expect(verdicts(model, 'orderby', 'Order')).toEqual({ total: false });
    expect(verdicts(model, 'select', 'Order')).toEqual({ id: true });
  });

  it('on the way in come before those on the type, and after bans', () => {
    expect(verdicts(model, 'filter', 'Order', 'Customer.orders')).toEqual({
      id: false,
      total: false,
      note: true,
      secret: false,
    });
    expect(verdicts(model, 'orderby', 'Order', 'Customer.orders')).toEqual({ total: false });
    expect(verdicts(model, 'orderby', 'Order', 'Customer.drafts')).toMatchObject({ total: true });
  });

  it('hold for derived types and their own properties', () => {
    expect(verdicts(model, 'filter', 'RushOrder')).toMatchObject({ total: true, fee: false });
  });

  it('govern expansion and navigation', () => {
    const customer = typeIn(model, 'Customer');
    expect(verdicts(model, 'expand', 'Customer')).toEqual({ orders: true, last: true, drafts: false });
    expect(verdicts(model, 'navigate', 'Customer')).toEqual({ drafts: false });
    expect(
      maxExpandDepth(propertyIn(model, 'Customer.orders') as NavigationProperty, customer, undefined),
    ).toBe(3);
  });

  it('give paging and counting facet by facet', () => {
    const order = typeIn(model, 'Order');
    expect(collectionSettings(order, undefined)).toEqual({ maxTop: 50, pageSize: 10, countable: false });
    expect(collectionSettings(order, propertyIn(model, 'Customer.orders'))).toEqual({
      maxTop: 50,
      pageSize: 2,
      countable: true,
    });
    expect(collectionSettings(order, propertyIn(model, 'Customer.drafts')).countable).toBe(false);
    expect(collectionSettings(typeIn(model, 'Customer'), undefined)).toEqual({});
  });

  it('list what is automatic, unless it is disabled', () => {
    const names = (from: Model, use: 'select' | 'expand', type: string) =>
      automaticProperties(use, typeIn(from, type), undefined).map(({ name }) => name);
    expect([names(model, 'select', 'Order'), names(model, 'expand', 'Customer')]).toEqual([['id'], ['last']]);
    expect(
      names(
        build((b) => b.entityType(Customer).expand({ mode: 'disabled' })),
        'expand',
        'Customer',
      ),
    ).toEqual([]);
    expect(
      names(
        build((b) => b.entityType(Customer).expand({ mode: 'automatic' })),
        'expand',
        'Customer',
      ),
    ).toEqual(['orders', 'drafts', 'last']);
  });

  it("of the builder replace a decorator's allow-list, and lift what it disabled only by name", () => {
    const changed = build((builder) => {
      builder.entityType(Order).filter('note').orderBy().page({ maxTop: 5 });
      builder.entityType(Customer).through('last').orderBy('total');
    });
    expect(verdicts(changed, 'filter', 'Order')).toEqual({
      id: false,
      total: false,
      note: true,
      secret: false,
    });
    expect(verdicts(changed, 'orderby', 'Order')).toMatchObject({ id: true, total: false });
    expect(verdicts(changed, 'orderby', 'Order', 'Customer.last')).toMatchObject({ id: false, total: true });
    expect(collectionSettings(typeIn(changed, 'Order'), undefined)).toMatchObject({
      maxTop: 5,
      pageSize: 10,
    });
  });

  it.each<[(builder: ModelBuilder) => unknown, string]>([
    [
      (b) => b.entityType(Order).filter('totl' as any),
      "The filter setting of Order names 'totl', which is no property of Order. Did you mean 'total'?",
    ],
    [
      (b) =>
        b
          .entityType(Customer)
          .through('orders')
          .select('x' as any),
      "The select setting of Customer.orders names 'x'",
    ],
    [
      (b) =>
        b
          .entityType(Order)
          .through('x' as any)
          .count(),
      "A count setting names 'x'",
    ],
    [(b) => b.entityType(Order).expand('note'), "names 'note', which is no navigation property"],
    [
      (b) => b.entityType(Order).filter({ mode: 'automatic' as any }),
      "The option 'mode' of the filter setting of Order",
    ],
    [(b) => b.entityType(Order).through('note').filter(), '@Property({ filterable: false })'],
    [
      (b) => b.entityType(Customer).through('last').page({ maxTop: 1 }),
      'Customer.last has a page setting, but is no collection',
    ],
  ])('stop start-up when they cannot be applied (%#)', (configure, message) => {
    expect(() => build(configure)).toThrow(message);
  });

  it('have their fields checked by the compiler too', () => {
    // @ts-expect-error: the class has no such field
    @Filter('nope')
    class Item {
      @Key() id!: number;
    }
    expect(() => build((builder) => builder.entitySet('Items', Item))).toThrow("names 'nope'");
  });
});
