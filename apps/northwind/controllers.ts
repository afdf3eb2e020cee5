import { EntitySetController, ODataController } from 'nestjs-versioned-odata';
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

const WRITABLE = { operations: ['create', 'update', 'delete'] } as const;

// No controller names a version, so each serves them all.

@ODataController('Categories')
class CategoriesController extends EntitySetController(Category, WRITABLE) {}

@ODataController('Customers')
class CustomersController extends EntitySetController(Customer, WRITABLE) {}

@ODataController('Employees')
class EmployeesController extends EntitySetController(Employee, WRITABLE) {}

@ODataController('Orders')
class OrdersController extends EntitySetController(Order, WRITABLE) {}

@ODataController('Order_Details')
class OrderDetailsController extends EntitySetController(Order_Detail, WRITABLE) {}

@ODataController('Products')
class ProductsController extends EntitySetController(Product, WRITABLE) {}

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
