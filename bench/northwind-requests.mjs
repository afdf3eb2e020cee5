const COUNTRIES = ['Germany', 'France', 'USA', 'UK'];

const latest = (i) => ({ freight: 40 + (i % 2003) / 100, country: COUNTRIES[i % COUNTRIES.length] });
const sizes = (i) => ({ top: 18 + (i % 5), each: 4 + (i % 3) });
const shipper = (i) => ({ CompanyName: `Carrier ${i}`, Phone: `555-${i % 10_000}` });

/** Each request for the sample and for a baseline, by a number that varies its literals. */
export const REQUESTS = [
  {
    name: 'by key',
    target: 1.5,
    odata: (i) => `/odata/Products(${1 + (i % 77)})`,
    plain: (i) => `/products/${1 + (i % 77)}`,
  },
  {
    name: 'filter, sort, count',
    target: 1.3,
    odata: (i, { freight, country } = latest(i)) =>
      `/odata/Orders?$filter=Freight gt ${freight} and ShipCountry eq '${country}'` +
      '&$orderby=OrderDate desc&$top=20&$count=true',
    plain: (i, { freight, country } = latest(i)) =>
      `/latest-orders?freight=${freight}&country=${country}&top=20`,
  },
  {
    name: 'two expansions',
    target: 0.8,
    odata: (i, { top, each } = sizes(i)) =>
      `/odata/Customers?$top=${top}&$expand=Orders($top=${each};$expand=Order_Details)`,
    plain: (i, { top, each } = sizes(i)) => `/customers?top=${top}&each=${each}`,
  },
  { name: '830 rows', target: 0.8, odata: () => '/odata/Orders', plain: () => '/orders' },
  {
    name: 'group and sum',
    target: 1.3,
    odata: () => '/odata/Orders?$apply=groupby((ShipCountry),aggregate(Freight with sum as Total))',
    plain: () => '/freight',
  },
  {
    name: 'create',
    target: 2,
    odata: (i) => ({ path: '/odata/Shippers', body: shipper(i) }),
    plain: (i) => ({ path: '/shippers', body: shipper(i) }),
    // On one database, each server gets another.
    generated: 'ShipperID',
  },
  {
    name: '$metadata',
    target: 1.2,
    odata: () => '/odata/$metadata',
    plain: () => '/metadata',
    isFloorOnly: true,
  },
];
