import { Category } from './category.entity.js';
import { Customer } from './customer.entity.js';
import { Employee } from './employee.entity.js';
import { Order_Detail } from './order-detail.entity.js';
import { Order } from './order.entity.js';
import { Product } from './product.entity.js';
import { Shipper } from './shipper.entity.js';
import { Supplier } from './supplier.entity.js';

export { Category, Customer, Employee, Order, Order_Detail, Product, Shipper, Supplier };

/** By the name of their table and entity set. Each comes after those that it refers to. */
export const ENTITIES = {
  Categories: Category,
  Suppliers: Supplier,
  Products: Product,
  Shippers: Shipper,
  Employees: Employee,
  Customers: Customer,
  Orders: Order,
  Order_Details: Order_Detail,
};
