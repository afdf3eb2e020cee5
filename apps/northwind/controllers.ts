import { Param, UseGuards } from '@nestjs/common';
import {
  AddedIn,
  EnableQuery,
  EntitySetController,
  ODataAction,
  ODataController,
  ODataFunction,
  ODataTransaction,
} from 'nestjs-versioned-odata';
import { DataSource, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import {
  Category,
  Customer,
  Employee,
  Order,
  Order_Detail,
  Product,
  Shipper,
  Supplier,
} from './entities/index.js';
import { NoCustomersGuard } from './portal/guards.js';

const WRITABLE = { operations: ['create', 'update', 'delete'] } as const;

// No controller names a version, so each serves them all.

@ODataController('Categories')
class CategoriesController extends EntitySetController(Category, WRITABLE) {}

@ODataController('Customers')
class CustomersController extends EntitySetController(Customer, WRITABLE) {}

@ODataController('Employees')
@UseGuards(NoCustomersGuard)
class EmployeesController extends EntitySetController(Employee, WRITABLE) {}

@ODataController('Orders')
class OrdersController extends EntitySetController(Order, WRITABLE) {}

@ODataController('Order_Details')
class OrderDetailsController extends EntitySetController(Order_Detail, WRITABLE) {}

@ODataController('Products')
class ProductsController extends EntitySetController(Product, WRITABLE) {
  constructor(private readonly dataSource: DataSource) {
    super();
  }

  @ODataFunction({ boundTo: [Product], parameters: { count: 'Edm.Int32' }, returns: () => [Product] })
  @AddedIn('2.0')
  @EnableQuery()
  MostExpensive(@Param('count') count: number): SelectQueryBuilder<Product> | [] {
    if (count <= 0) return [];
    return this.dataSource
      .createQueryBuilder(Product, 'product')
      .where('product.UnitPrice IS NOT NULL')
      .orderBy('product.UnitPrice', 'DESC')
      .addOrderBy('product.ProductID')
      .limit(count);
  }

  @ODataAction({ boundTo: Product })
  @AddedIn('2.0')
  async Discontinue(@Param('key') key: number, @ODataTransaction() manager: EntityManager): Promise<void> {
    await manager.update(Product, key, { Discontinued: true });
  }
}

@ODataController('Shippers')
class ShippersController extends EntitySetController(Shipper, WRITABLE) {}

@ODataController('Suppliers')
class SuppliersController extends EntitySetController(Supplier, WRITABLE) {}

export const CONTROLLERS = [
  CategoriesController,
  CustomersController,
  EmployeesController,
  OrdersController,
  OrderDetailsController,
  ProductsController,
  ShippersController,
  SuppliersController,
];
