import type { ENTITIES } from '../entities/index.js';
import { Random } from './random.js';
import {
  CATEGORIES,
  FIRST_NAMES,
  JOBS,
  LAST_NAMES,
  PACKS,
  PLACES,
  SHIPPERS,
  STYLES,
  TRADES,
} from './words.js';

export type Row = Record<string, string | number | boolean | Date | null>;
export type Tables = Record<keyof typeof ENTITIES, Iterable<Row>>;

const EMPLOYEES = 9;
const FIRST_ORDER = 10_000;
const DAY = 86_400_000;

/** Made-up rows in Northwind's tables. Each row follows from its number alone, so none need be kept in memory. */
export function generateRows(scale: number): Tables {
  const scaled = (count: number): number => Math.max(1, Math.round(count * scale));
  const [suppliers, products, customers, orders] = [scaled(29), scaled(77), scaled(91), scaled(830)];
  return {
    Categories: CATEGORIES.map(([CategoryName, goods], i) => ({
      CategoryID: i + 1,
      CategoryName,
      Description: goods.join(', '),
    })),
    Shippers: SHIPPERS.map((CompanyName, i) => ({
      ShipperID: i + 1,
      CompanyName,
      Phone: phone(new Random(i)),
    })),
    Suppliers: rows(suppliers, (id) => [{ SupplierID: id, ...company(new Random(-id)), HomePage: null }]),
    Products: rows(products, (id) => [product(id, suppliers)]),
    Employees: rows(EMPLOYEES, (id) => [employee(id)]),
    Customers: rows(customers, (id) => [customer(id)]),
    Orders: rows(orders, (id) => [order(id, orders, customers)]),
    Order_Details: rows(orders, (id) => lines(id, products)),
  };
}

function* rows(count: number, make: (id: number) => Row[]): Iterable<Row> {
  for (let id = 1; id <= count; id++) yield* make(id);
}

function phone(random: Random): string {
  return `(${random.between(200, 989)}) 555-01${random.between(10, 99)}`;
}

function address(random: Random, prefix = ''): Row {
  const [Country, City, Region, street] = random.pick(PLACES);
  const parts = {
    Address: `${street} ${random.between(1, 180)}`,
    City,
    Region,
    PostalCode: random.orNull(0.03, String(random.between(10_000, 99_999))),
    Country,
  };
  return Object.fromEntries(Object.entries(parts).map(([name, value]) => [prefix + name, value]));
}

function company(random: Random): Row {
  return {
    ...address(random),
    CompanyName: `${random.pick(LAST_NAMES)} ${random.pick(TRADES)}`,
    ContactName: `${random.pick(FIRST_NAMES)} ${random.pick(LAST_NAMES)}`,
    ContactTitle: random.pick(JOBS),
    Phone: phone(random),
    Fax: random.orNull(0.3, phone(random)),
  };
}

/** Five letters. The factor shares no divisor with 26, so no two numbers get the same ones. */
function customerCode(id: number): string {
  const digits = ((id * 2_654_437) % 26 ** 5).toString(26).padStart(5, '0');
  return digits.replace(/./g, (digit) => String.fromCharCode(65 + parseInt(digit, 26)));
}

function customer(id: number): Row {
  return { CustomerID: customerCode(id), ...company(new Random(id)) };
}

function product(id: number, suppliers: number): Row {
  const random = new Random(id + 2 ** 28);
  const category = random.between(1, CATEGORIES.length);
  return {
    ProductID: id,
    ProductName: `${random.pick(STYLES)} ${random.pick(CATEGORIES[category - 1]?.[1] ?? [])}`,
    SupplierID: random.between(1, suppliers),
    CategoryID: category,
    QuantityPerUnit: random.pick(PACKS),
    UnitPrice: random.money(120),
    UnitsInStock: random.between(0, 125),
    UnitsOnOrder: random.pick([0, 0, 0, 10, 40, 70]),
    ReorderLevel: 5 * random.between(0, 6),
    Discontinued: random.next() < 0.1,
  };
}

function employee(id: number): Row {
  const random = new Random(id + 2 ** 29);
  const dayIn = (from: number, to: number): Date =>
    new Date(Date.UTC(random.between(from, to), 0, random.between(1, 365)));
  return {
    EmployeeID: id,
    LastName: random.pick(LAST_NAMES),
    FirstName: random.pick(FIRST_NAMES),
    Title: id === 1 ? 'Head of Sales' : id <= 3 ? 'Sales Manager' : 'Sales Representative',
    TitleOfCourtesy: random.orNull(0.7, 'Dr.'),
    BirthDate: dayIn(1965, 1998),
    HireDate: dayIn(2017, 2022),
    ...address(random),
    HomePhone: phone(random),
    Extension: String(random.between(100, 9999)),
    Notes: null,
    ReportsTo: id === 1 ? null : id <= 3 ? 1 : 2 + (id % 2),
  };
}

function order(id: number, orders: number, customers: number): Row {
  const random = new Random(id + 2 ** 30);
  const buyer = random.between(1, customers);
  const day = Date.UTC(2023, 0, 2) + Math.floor((id / orders) * 670) * DAY;
  return {
    OrderID: FIRST_ORDER + id,
    CustomerID: customerCode(buyer),
    EmployeeID: random.between(1, EMPLOYEES),
    OrderDate: new Date(day),
    RequiredDate: new Date(day + 28 * DAY),
    ShippedDate: random.orNull(0.03, new Date(day + random.between(1, 32) * DAY)),
    ShipVia: random.between(1, SHIPPERS.length),
    Freight: random.money(600),
    ShipName: customer(buyer).CompanyName ?? null,
    ...address(new Random(buyer), 'Ship'),
  };
}

function lines(id: number, products: number): Row[] {
  const random = new Random(id + 2 ** 27);
  const bought = new Set(Array.from({ length: random.between(1, 4) }, () => random.between(1, products)));
  return [...bought].map((ProductID) => ({
    OrderID: FIRST_ORDER + id,
    ProductID,
    UnitPrice: product(ProductID, 1).UnitPrice ?? 0,
    Quantity: random.between(1, 60),
    Discount: random.pick([0, 0, 0, 0.05, 0.1, 0.25]),
  }));
}
