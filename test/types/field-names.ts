// Never run: `npm run typecheck` fails if a right name is refused, or a wrong one taken.
import {
  type Delta,
  EnableQuery,
  type EntityPolicy,
  EntityType,
  Expand,
  Filter,
  Key,
  MediaStream,
  type ModelBuilder,
  Navigation,
  ODataPolicy,
  type ODataQueryOptions,
  OrderBy,
  Property,
  Select,
  StreamProperty,
} from 'nestjs-versioned-odata';
import type { QueryOptionConventions } from 'nestjs-versioned-odata/openapi';

class Customer {
  id!: number;
  name!: string;
  orders!: Order[];
}

class Order {
  id!: number;
  customerId!: number;
  customer?: Customer;
  scan!: Buffer;
  scanType!: string;
  total(): number {
    return 0;
  }
}

@EntityType({ alternateKeys: ['code', ['code', 'buyerId']] })
@Filter('code')
@OrderBy({ properties: ['id', 'code'] })
@Select()
@Expand('buyer')
export class Right {
  @Key() id!: number;
  @Property() code!: string;
  @Property() buyerId!: number;
  @Navigation(() => Customer, { partner: 'orders', foreignKey: 'buyerId' })
  @Select('name')
  buyer?: Customer | null;
  @Navigation(() => [Order]) @Filter('customerId') @Expand({ properties: ['customer'] }) orders!: Promise<
    Order[]
  >;
  @Navigation(() => Right, { foreignKey: ['id'] }) @Filter('code') parent?: Right;
  @Navigation(() => Customer) @Filter('name') protected seller?: Customer;
  @StreamProperty({ contentType: 'code' }) photo!: Buffer;
  @MediaStream({ contentType: 'code' }) content!: Buffer;
}

// @ts-expect-error no such field
@EntityType({ alternateKeys: ['cdoe'] })
// @ts-expect-error no such field
@EntityType({ alternateKeys: [['id', 'cdoe']] })
// @ts-expect-error no such field
@Filter('id', 'cdoe')
// @ts-expect-error no such field
@OrderBy({ properties: ['cdoe'] })
// @ts-expect-error no such field
@Select('cdoe')
// @ts-expect-error no such field
@Expand('byuer')
export class Wrong {
  @Key() id!: number;
  // @ts-expect-error no field of the target
  @Navigation(() => Customer, { partner: 'odrers' }) a!: Customer;
  // @ts-expect-error a field of the target, and not of this class
  @Navigation(() => Customer, { foreignKey: 'name' }) b!: Customer;
  // @ts-expect-error no such field
  @Navigation(() => Customer, { foreignKey: ['id', 'byuerId'] }) c!: Customer;
  // @ts-expect-error a field of this class, and not of the target
  @Select('a') d?: Customer;
  // @ts-expect-error no field of the items
  @Filter({ properties: ['nmae'] }) e!: Customer[];
  // @ts-expect-error no such field
  @StreamProperty({ contentType: 'tpye' }) f!: Buffer;
  // @ts-expect-error no such field
  @MediaStream({ contentType: 'tpye' }) g!: Buffer;
}

export function model(builder: ModelBuilder): void {
  const set = builder
    .entitySet('Orders', Order)
    .bind('customer', 'Customers')
    .bind(Customer, 'orders', 'Orders');
  const type = set.entityType.hasKey('id').hasAlternateKey('customerId').property('scanType').ignore('scan');
  type
    .filter('id')
    .orderBy('id')
    .select({ properties: ['id'] })
    .expand('customer');
  type.navigation('customer', () => Customer, { partner: 'orders', foreignKey: 'customerId' });
  type.stream('scan', { contentType: 'scanType' }).media('scan', { contentType: 'scanType' });
  type.through('customer').filter('name');
  // @ts-expect-error no such field
  set.bind('cutsomer', 'Customers');
  // @ts-expect-error no such field
  set.bind(Customer, 'customer', 'Customers');
  // @ts-expect-error no such field
  type.hasKey('di');
  // @ts-expect-error no such field
  type.hasAlternateKey('di');
  // @ts-expect-error no such field
  type.property('di');
  // @ts-expect-error no such field
  type.ignore('di');
  // @ts-expect-error no such field
  type.filter('di');
  // @ts-expect-error no such field
  type.orderBy('di');
  // @ts-expect-error no such field
  type.select('di');
  // @ts-expect-error no such field
  type.expand('di');
  // @ts-expect-error no such field
  type.stream('di');
  // @ts-expect-error no such field
  type.media('di');
  // @ts-expect-error no such field
  type.dynamicProperties('di');
  // @ts-expect-error no such field
  type.through('di');
  // @ts-expect-error a method is no field
  type.property('total');
  // @ts-expect-error no such field
  type.select({ properties: ['di'] });
  // @ts-expect-error no such field
  type.navigation('di', () => Customer);
  // @ts-expect-error no such field
  type.navigation('customer', () => Customer, { partner: 'di' });
  // @ts-expect-error no such field
  type.navigation('customer', () => Customer, { foreignKey: 'name' });
  // @ts-expect-error no such field
  type.stream('scan', { contentType: 'di' });
  // @ts-expect-error no such field
  type.media('scan', { contentType: 'di' });
  // @ts-expect-error no such field
  type.through('customer').filter('customerId');
  // @ts-expect-error no such field
  builder.complexType(Customer).property('di');
}

export class OrdersController {
  @EnableQuery<Order>({ allowedFilterProperties: ['id'], searchProperties: ['scanType', 'customer/name'] })
  @EnableQuery({ type: Order, allowedExpandProperties: ['customer'] })
  // @ts-expect-error no such field
  @EnableQuery<Order>({ allowedFilterProperties: ['di'] })
  // @ts-expect-error no such field
  @EnableQuery<Order>({ allowedOrderByProperties: ['di'] })
  // @ts-expect-error no such field
  @EnableQuery<Order>({ allowedSelectProperties: ['di'] })
  // @ts-expect-error no such field
  @EnableQuery<Order>({ allowedExpandProperties: ['di'] })
  // @ts-expect-error a method is no field
  @EnableQuery<Order>({ allowedFilterProperties: ['total'] })
  // @ts-expect-error no such field
  @EnableQuery<Order>({ searchProperties: ['cutsomer/name'] })
  // @ts-expect-error no such field
  @EnableQuery({ type: Order, allowedFilterProperties: ['di'] })
  get(options: ODataQueryOptions<Order>): Promise<Order[]> {
    options.validate({ allowedOrderByProperties: ['id'] });
    // @ts-expect-error no such field
    options.validate({ allowedOrderByProperties: ['di'] });
    // @ts-expect-error no such field
    options.only('$filter').validate({ allowedFilterProperties: ['di'] });
    // @ts-expect-error no such field
    return options.applyTo([], { searchProperties: ['di'] });
  }

  patch(delta: Delta<Order>): void {
    delta.set('customerId', 1);
    // @ts-expect-error no such field
    delta.has('di');
    // @ts-expect-error no such field
    delta.get('di');
  }
}

@ODataPolicy(Order)
export class RightPolicy implements EntityPolicy<Order> {
  hiddenProperties = (): 'scan'[] => ['scan'];
  readOnlyProperties = (): Promise<readonly ['id']> => Promise.resolve(['id']);
}

export class WrongPolicy implements EntityPolicy<Order> {
  // @ts-expect-error no such field
  hiddenProperties = (): 'sacn'[] => ['sacn'];
  // @ts-expect-error no such field
  readOnlyProperties = (): 'di'[] => ['di'];
}

// @ts-expect-error the policy is written for another class
@ODataPolicy(Customer)
export class MisplacedPolicy extends RightPolicy {}

export function conventions(all: QueryOptionConventions): void {
  const get = all.controller(OrdersController).action('get');
  get.allowFilter<Order>(5, 'id').allowOrderBy<Order>(5, 'id').allowExpand<Order>(1, 'customer');
  // @ts-expect-error no such field
  get.allowFilter<Order>(1, 'di');
  // @ts-expect-error no such field
  get.allowOrderBy<Order>(1, 'di');
  // @ts-expect-error no such field
  get.allowExpand<Order>(1, 'di');
  // @ts-expect-error no such field
  get.use<Order>({ allowedSelectProperties: ['di'] });
  // @ts-expect-error no such method
  all.controller(OrdersController).action('gte');
}
