export type Row = Record<string, unknown>;

/** What the floor's controller asks of a database. */
export abstract class FloorQueries {
  abstract product(id: number): Row | undefined | Promise<Row | undefined>;
  abstract countOrders(freight: number, country: string): number | Promise<number>;
  abstract latestOrders(freight: number, country: string, top: number): Row[] | Promise<Row[]>;
  abstract customersWithOrders(top: number, each: number): Row[] | Promise<Row[]>;
  abstract orders(): Row[] | Promise<Row[]>;
  abstract freightByCountry(): Row[] | Promise<Row[]>;
  abstract addShipper(name: string, phone: string): Row | Promise<Row>;
}

/** The columns of an order, with its timestamps as `iso` writes them. */
export function orderColumns(iso: (column: string) => string): string {
  const dates = ['OrderDate', 'RequiredDate', 'ShippedDate'].map(
    (name) => `${iso(`"${name}"`)} AS "${name}"`,
  );
  return `"OrderID", "CustomerID", "EmployeeID", ${dates.join()}, "ShipVia", "Freight", "ShipName", "ShipAddress",
    "ShipCity", "ShipRegion", "ShipPostalCode", "ShipCountry"`;
}

export const WANTED_ORDERS = (freight: string, country: string): string =>
  `FROM "Orders" WHERE "Freight" > ${freight} AND "ShipCountry" = ${country}`;

export const FREIGHT_BY_COUNTRY =
  'SELECT "ShipCountry", round(sum("Freight"), 4) AS "Total" FROM "Orders" GROUP BY 1 ORDER BY 1';
