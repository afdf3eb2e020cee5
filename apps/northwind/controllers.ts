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

// No controller names a version, so each serves them all.

@ODataController('Categories')
class CategoriesController extends EntitySetController(Category) {}

@ODataController('Customers')
class CustomersController extends EntitySetController(Customer) {}

@ODataController('Employees')
class EmployeesController extends EntitySetController(Employee) {}

@ODataController('Orders')
class OrdersController extends EntitySetController(Order) {}

@ODataController('Order_Details')
class OrderDetailsController extends EntitySetController(Order_Detail) {}

@ODataController('Products')
class ProductsController extends EntitySetController(Product) {}

@ODataController('Shippers')
class ShippersController extends EntitySetController(Shipper) {}

@ODataController('Suppliers')
class SuppliersController extends EntitySetController(Supplier) {}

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
