import { Controller, Get, Module } from '@nestjs/common';
import {
  ApiVersion,
  EnableQuery,
  Key,
  ODataController,
  type ODataServiceOptions,
  Property,
} from 'nestjs-versioned-odata';

class Order {
  @Key() id!: number;
  @Property() customer!: string;
}

const ORDERS: Order[] = [
  { id: 1, customer: 'Becker Fine Foods' },
  { id: 2, customer: 'Rossi Wholesale' },
];

@Controller('api/orders')
@ApiVersion('1.0')
class OrdersController {
  @Get()
  list(): Order[] {
    return ORDERS;
  }
}

@ODataController('orders')
@ApiVersion('2.0')
class Orders2Controller {
  @EnableQuery()
  get(): Order[] {
    return ORDERS;
  }
}

@Controller('api/orders')
@ApiVersion('3.0')
class Orders3Controller {
  @Get()
  list(): { orders: Order[]; total: number } {
    return { orders: ORDERS, total: ORDERS.length };
  }
}

export const ORDERS_SERVICE: ODataServiceOptions = {
  routePrefix: 'api',
  model: (builder) => builder.entitySet('orders', Order),
};

/** One path that is REST in 1.0, OData in 2.0 and REST again in 3.0. */
@Module({ controllers: [OrdersController, Orders2Controller, Orders3Controller] })
export class OrdersModule {}
