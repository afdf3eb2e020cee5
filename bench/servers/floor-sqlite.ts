import type { Database } from 'better-sqlite3';
import {
  FREIGHT_BY_COUNTRY,
  orderColumns,
  WANTED_ORDERS,
  type FloorQueries,
  type Row,
} from './floor-queries.js';

const ORDER = orderColumns((column) => `replace(${column}, ' ', 'T') || 'Z'`);

// The driver makes an object by looking up each column's name again for each row. Arrays and literals spare that.
const asOrder = (values: unknown[]): Row => ({
  OrderID: values[0],
  CustomerID: values[1],
  EmployeeID: values[2],
  OrderDate: values[3],
  RequiredDate: values[4],
  ShippedDate: values[5],
  ShipVia: values[6],
  Freight: values[7],
  ShipName: values[8],
  ShipAddress: values[9],
  ShipCity: values[10],
  ShipRegion: values[11],
  ShipPostalCode: values[12],
  ShipCountry: values[13],
});

const asCustomer = (values: unknown[]): Row => ({
  CustomerID: values[0],
  CompanyName: values[1],
  ContactName: values[2],
  ContactTitle: values[3],
  Address: values[4],
  City: values[5],
  Region: values[6],
  PostalCode: values[7],
  Country: values[8],
  Phone: values[9],
  Fax: values[10],
});

const asLine = (values: unknown[]): Row => ({
  OrderID: values[0],
  ProductID: values[1],
  UnitPrice: values[2],
  Quantity: values[3],
  Discount: values[4],
});

export function sqliteQueries(database: Database): FloorQueries {
  const prepare = (
    sql: string,
  ): { get(...values: unknown[]): Row | undefined; all(...values: unknown[]): Row[] } =>
    database.prepare<unknown[], Row>(sql);
  function list(sql: string, asRow: (values: unknown[]) => Row): (...values: unknown[]) => Row[] {
    const statement = database.prepare<unknown[], unknown[]>(sql).raw();
    return (...values) => statement.all(...values).map(asRow);
  }
  // With a bare parameter as its limit, SQLite would plan a statement anew each time.
  const limit = 'LIMIT CAST(? AS INTEGER)';
  const product = prepare('SELECT * FROM Products WHERE ProductID = ?');
  const count = prepare(`SELECT count(*) AS n ${WANTED_ORDERS('?', '?')}`);
  const latestOrders = list(
    `SELECT ${ORDER} ${WANTED_ORDERS('?', '?')} ORDER BY Orders.OrderDate DESC, OrderID ${limit}`,
    asOrder,
  );
  const customers = list(`SELECT * FROM Customers ORDER BY CustomerID ${limit}`, asCustomer);
  const ordersOf = list(
    `SELECT ${ORDER} FROM Orders WHERE CustomerID = ? ORDER BY OrderID ${limit}`,
    asOrder,
  );
  const linesOf = list('SELECT * FROM Order_Details WHERE OrderID = ? ORDER BY ProductID', asLine);
  const orders = list(`SELECT ${ORDER} FROM Orders ORDER BY OrderID`, asOrder);
  const freight = prepare(FREIGHT_BY_COUNTRY);
  const insert = prepare('INSERT INTO Shippers (CompanyName, Phone) VALUES (?, ?) RETURNING *');

  return {
    product(id) {
      const row = product.get(id);
      if (row) row.Discontinued = row.Discontinued === 1;
      return row;
    },
    countOrders: (least, country) => Number(count.get(least, country)?.n),
    latestOrders,
    // In the same process, a statement for each parent is quicker than a join that has to be taken apart.
    customersWithOrders(top, each) {
      const rows = customers(top);
      for (const customer of rows) {
        const own = (customer.Orders = ordersOf(customer.CustomerID, each));
        for (const order of own) order.Order_Details = linesOf(order.OrderID);
      }
      return rows;
    },
    orders,
    freightByCountry: () => freight.all(),
    addShipper: (name, phone) => insert.get(name, phone) as Row,
  };
}
