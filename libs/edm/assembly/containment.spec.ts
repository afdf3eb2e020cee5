import { allSets, type EntitySet, Key, type Model, type ModelBuilder, Navigation } from '../index.js';
import { modelOf, outlineOf } from '../model.fixture.js';
import { Car, Dealer, Department, Order, wholeModel } from '../whole-model.fixture.js';

const setIn = (model: Model, name: string) => allSets(model).find((set) => set.name === name)!;
const targetsOf = ({ bindings }: EntitySet) =>
  Object.fromEntries([...bindings].map(([{ name }, target]) => [name, target.name]));
const changed = (change: (builder: ModelBuilder) => unknown) =>
  modelOf((builder) => [wholeModel(builder), change(builder)], '2.0');

describe('singletons and containment', () => {
  const model = modelOf(wholeModel, '2.0');

  it('give each container sets of its own', () => {
    expect(
      allSets(model)
        .map(({ kind, name }) => `${kind} ${name}`)
        .sort(),
    ).toEqual([
      'contained Purchase/orders',
      'contained Purchase/orders/lines',
      'contained Sales/orders',
      'contained Sales/orders/lines',
      'set Cars',
      'set Dealers',
      'set Manuals',
      'singleton Purchase',
      'singleton Sales',
    ]);
  });

  it('lead back to the container, and on to entity sets', () => {
    expect(targetsOf(setIn(model, 'Purchase/orders/lines'))).toEqual({
      order: 'Purchase/orders',
      car: 'Cars',
    });
  });

  it('are targets where they are bound, by class field', () => {
    const renamed = changed((builder) =>
      builder.entityType(Department).navigation('orders', () => [Order], { name: 'Deals' }),
    );
    expect(targetsOf(setIn(renamed, 'Dealers'))).toEqual({ orders: 'Sales/Deals', contact: 'Sales' });
  });

  it('are not reached by a property that nobody bound', () => {
    const unbound = modelOf(
      (builder) => [builder.singleton('Sales', Department), builder.entitySet('Dealers', Dealer)],
      '2.0',
    );
    expect(outlineOf(unbound, 'Dealer')).toEqual({ id: 'Int32!' });
  });

  it('take the bindings of their root', () => {
    class Item {
      @Key() id!: number;
    }
    class Slot {
      @Key() id!: number;
      @Navigation(() => Item) item!: Item;
    }
    class Shelf {
      @Key() id!: number;
      @Navigation(() => [Slot], { contained: true }) slots!: Slot[];
    }
    const items = (builder: ModelBuilder) => ['New', 'Old'].map((name) => builder.entitySet(name, Item));
    const bound = modelOf((builder) => [
      items(builder),
      builder.singleton('Shelf', Shelf).bind(Slot, 'item', 'Old'),
    ]);
    expect(targetsOf(setIn(bound, 'Shelf/slots'))).toEqual({ item: 'Old' });
    expect(() => modelOf((builder) => [items(builder), builder.singleton('Shelf', Shelf)])).toThrow(
      "builder.singleton('Shelf', Shelf).bind(Slot, 'item', 'New')",
    );
  });

  it('end where containment is recursive', () => {
    class Folder {
      @Key() id!: number;
      @Navigation(() => [Folder], { contained: true }) children!: Folder[];
    }
    const tree = modelOf((builder) => builder.entitySet('Folders', Folder));
    expect(allSets(tree).map(targetsOf)).toEqual([
      { children: 'Folders/children' },
      { children: 'Folders/children' },
    ]);
  });

  it.each<[string, (builder: ModelBuilder) => unknown]>([
    ["'Cars' is both an entity set and a singleton", (builder) => builder.singleton('Cars', Car)],
    [
      "binds 'orders' to 'Sales/order'",
      (builder) => builder.entitySet('Dealers', Dealer).bind('orders', 'Sales/order'),
    ],
    [
      'which contains its entities',
      (builder) => builder.singleton('Sales', Department).bind('orders', 'Cars'),
    ],
    [
      "binds 'orders' to 'Branches/orders'",
      (builder) => [
        builder.entitySet('Branches', Department),
        builder.entitySet('Dealers', Dealer).bind('orders', 'Branches/orders'),
      ],
    ],
  ])('stop start-up: %s', (message, change) => {
    expect(() => changed(change)).toThrow(message);
  });
});
