// A Nest app emits declarations, so the compiler must be able to name what it infers from the package.
import {
  ApiVersionReaders,
  EntitySetController,
  Filter,
  filter,
  Key,
  type ModelBuilder,
  ODataModule,
} from 'nestjs-versioned-odata';

export class Order {
  @Key() id!: number;
}

export class OrdersController extends EntitySetController(Order) {}

export const addOrders = (builder: ModelBuilder) => builder.entitySet('Orders', Order);
export const keyOrders = (builder: ModelBuilder) => builder.entityType(Order).hasKey('id');
export const OnlyById = () => Filter('id');
export const OwnKey = () => Key();
export const first = () => filter`id eq ${1}`;
export const readers = ApiVersionReaders;
export const odata = () => ODataModule.forRoot({ services: [{ routePrefix: 'odata', model: addOrders }] });
