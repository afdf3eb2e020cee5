import type { Database } from 'better-sqlite3';
import { type FloorQueries, FREIGHT_BY_COUNTRY, orderColumns, type Row, WANTED_ORDERS } from './floor-queries.js';

const ORDER = orderColumns((column) => `replace(${column}, ' ', 'T') || 'Z'`);

export function sqliteQueries(database: Database): FloorQueries {
  const prepare = (sql: string): { get(...values: unknown[]): Row | undefined; all(...values: unknown[]): Row[] } =>
    database.prepare<unknown[], Row>(sql);
  // With a bare parameter as its limit, SQLite would plan a statement anew each time.
  const limit = 'LIMIT CAST(? AS INTEGER)';
  const product = prepare('SELECT * FROM Products WHERE ProductID = ?');
  const count = prepare(`SELECT count(*) AS n ${WANTED_ORDERS('?', '?')}`);
  const latest = prepare(
    `SELECT ${ORDER} ${WANTED_ORDERS('?', '?')} ORDER BY Orders.OrderDate DESC, OrderID ${limit}`,
  );
  const customers = prepare(`SELECT * FROM Customers ORDER BY CustomerID ${limit}`);
  const ordersOf = prepare(`SELECT ${ORDER} FROM Orders WHERE CustomerID = ? ORDER BY OrderID ${limit}`);
  const linesOf = prepare('SELECT * FROM Order_Details WHERE OrderID = ? ORDER BY ProductID');
  const orders = prepare(`SELECT ${ORDER} FROM Orders ORDER BY OrderID`);
  const freight = prepare(FREIGHT_BY_COUNTRY);
  const insert = prepare('INSERT INTO Shippers (CompanyName, Phone) VALUES (?, ?) RETURNING *');

  return {
    product(id) {
      const row = product.get(id);
      if (row) row.Discontinued = row.Discontinued === 1;
      return row;
    },
    countOrders: (least, country) => Number(count.get(least, country)?.n),
    latestOrders: (least, country, top) => latest.all(least, country, top),
    // In the same process, a statement for each parent is quicker than a join that has to be taken apart.
    customersWithOrders(top, each) {
      const rows = customers.all(top);
      for (const customer of rows) {
        const own = (customer.Orders = ordersOf.all(customer.CustomerID, each));
        for (const order of own) order.Order_Details = linesOf.all(order.OrderID);
      }
      return rows;
    },
    orders: () => orders.all(),
    freightByCountry: () => freight.all(),
    addShipper: (name, phone) => insert.get(name, phone) as Row,
  };
}
