// The app around the manual's examples: what they name as the reader's own code.
import type { CanActivate, INestApplication, Type } from '@nestjs/common';
import type { OpenAPIObject } from '@nestjs/swagger';
import type { IncomingMessage } from 'node:http';
import type { DataContext, ModelBuilder, ODataServiceOptions } from 'nestjs-versioned-odata';
import type { DataSource, Repository } from 'typeorm';

export enum Status {
  InStock,
  SoldOut,
}

export declare class Product {
  id: number;
  name: string;
  price: number;
  tags: string[];
}
export declare class ImportedProduct extends Product {
  country: string;
}
export declare class Review {
  id: number;
  product: Product;
}
export declare class Customer {
  id: number;
  orderCount: number;
}
export declare class Order {
  id: number;
  customerId: number;
  tenantId: string;
  freight: number;
  status: string;
}
export declare class Line {
  quantity: number;
}
export declare class Address {
  city: string;
}
export declare class Size {
  width: number;
}
export declare class Offer {
  price: number;
}
export declare class Employee {
  id: number;
}
export declare class Book {
  title: string;
}
export declare class StaffRow {
  staffNo: number;
  home: Address;
  reports: StaffRow[];
}

export interface AuthenticatedRequest extends IncomingMessage {
  user: { tenantId: string; customerId: number; isStaff: boolean };
}
export declare const AuthGuard: Type<CanActivate>;
export declare const StaffGuard: Type<CanActivate>;
export declare function tenantOf(request: DataContext['request']): string;

export declare class ProductStore {
  all(): Product[];
  get(id: number): Product;
  reviewsOf(id: number): Review[];
  add(product: Partial<Product>): Promise<Product>;
  save(product: Partial<Product>): Promise<Product>;
}
export declare class ChangeLog {
  latestSequence(): Promise<number>;
  after(sequence: number): Promise<{ id: number; deleted: boolean }[]>;
}

/** The class around an example that shows only handlers. */
export declare class ExampleController {
  protected products: ProductStore;
  protected repository: Repository<Product>;
  protected withDiscount(product: Product): Product;
}
export declare class OrdersController {
  get(): Order[];
}
export declare class VendorController {
  listPaged(): object;
}
export declare const AppModule: Type<object>;
export declare const HealthModule: Type<object>;

export declare const app: INestApplication;
export declare const config: Omit<OpenAPIObject, 'paths'>;
export declare const dataSource: DataSource;
export declare const services: ODataServiceOptions[];
export declare const builder: ModelBuilder;
export declare function model(builder: ModelBuilder): void;
export declare const uri: string;
export declare const books: Book[];
export declare const tenants: { open(name: string | undefined): Promise<DataSource> };
export declare const accounts: { pinnedVersion(authorization?: string): Promise<string | undefined> };
