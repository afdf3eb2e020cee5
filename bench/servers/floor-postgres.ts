import pg from 'pg';
import {
  type FloorQueries,
  FREIGHT_BY_COUNTRY,
  orderColumns,
  type Row,
  WANTED_ORDERS,
} from './floor-queries.js';

const ORDER = orderColumns((column) => `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`);

export function postgresQueries(connectionString: string): FloorQueries {
  pg.types.setTypeParser(pg.types.builtins.NUMERIC, Number);
  const pool = new pg.Pool({ connectionString });
  let statements = 0;
  function prepare(text: string): (...values: unknown[]) => Promise<Row[]> {
    const name = `s${statements++}`;
    return async (...values) => (await pool.query<Row>({ name, text, values })).rows;
  }

  const product = prepare('SELECT * FROM "Products" WHERE "ProductID" = $1');
  const count = prepare(`SELECT count(*) AS n ${WANTED_ORDERS('$1', '$2')}`);
  const customers = prepare('SELECT * FROM "Customers" ORDER BY "CustomerID" LIMIT $1');
  const ordersOf = prepare(
    `SELECT own.* FROM unnest($1::text[]) id, LATERAL
      (SELECT ${ORDER} FROM "Orders" WHERE "CustomerID" = id ORDER BY "OrderID" LIMIT $2) own`,
  );
  const linesOf = prepare('SELECT * FROM "Order_Details" WHERE "OrderID" = ANY($1) ORDER BY "ProductID"');
  const insert = prepare('INSERT INTO "Shippers" ("CompanyName", "Phone") VALUES ($1, $2) RETURNING *');

  return {
    product: async (id) => (await product(id))[0],
    countOrders: async (least, country) => Number((await count(least, country))[0]?.n),
    latestOrders: prepare(
      `SELECT ${ORDER} ${WANTED_ORDERS('$1', '$2')} ORDER BY "Orders"."OrderDate" DESC NULLS LAST, "OrderID" LIMIT $3`,
    ),
    async customersWithOrders(top, each) {
      const rows = await customers(top);
      const orders = await attach(rows, 'CustomerID', 'Orders', (ids) => ordersOf(ids, each));
      await attach(orders, 'OrderID', 'Order_Details', linesOf);
      return rows;
    },
    orders: prepare(`SELECT ${ORDER} FROM "Orders" ORDER BY "OrderID"`),
    freightByCountry: prepare(FREIGHT_BY_COUNTRY),
    addShipper: async (name, phone) => (await insert(name, phone))[0] as Row,
  };
}

async function attach(
  parents: Row[],
  key: string,
  name: string,
  read: (ids: unknown[]) => Promise<Row[]>,
): Promise<Row[]> {
  const lists = new Map<unknown, Row[]>(parents.map((parent) => [parent[key], (parent[name] = [])]));
  const children = await read([...lists.keys()]);
  for (const child of children) lists.get(child[key])?.push(child);
  return children;
}
