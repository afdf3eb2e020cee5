import { Key, Navigation, Property } from '../edm/index.js';
import { modelOf } from '../edm/model.fixture.js';

export enum Color {
  Red = 'r',
  Green = 'g',
  Blue = 'b',
}

export enum Access {
  Read = 1,
  Write = 2,
  Share = 4,
}

export class Address {
  @Property() city!: string;
  @Property({ type: 'Edm.Int32' }) zip!: number;
}

export class PostBox extends Address {
  @Property({ type: 'Edm.Int32' }) box!: number;
}

export class Product {
  @Key() id!: number;
  @Property() name!: string;
  @Property({ enum: Color, enumName: 'Color' }) color!: Color;
  @Property({ type: 'Edm.Decimal' }) tax!: number;
  @Navigation(() => [Sale]) sales!: Sale[];
}

export class Customer {
  @Key() id!: string;
  @Property() name!: string;
  @Property() country!: string;
  @Property({ type: () => Address }) address!: Address | null;
  @Property({ type: () => [Address] }) sites!: Address[];
  @Property({ type: ['Edm.String'] }) tags!: string[];
  @Navigation(() => [Sale]) sales!: Sale[];
  @Navigation(() => Customer) referrer!: Customer | null;
  @Navigation(() => [Customer]) referred!: Customer[];
}

export class Vip extends Customer {
  @Property({ type: 'Edm.Int32' }) level!: number;
  @Navigation(() => [Product]) perks!: Product[];
}

export class Sale {
  @Key() id!: number;
  @Property({ type: 'Edm.Decimal' }) amount!: number;
  @Navigation(() => Customer) customer!: Customer | null;
  @Navigation(() => Product) product!: Product | null;
}

/** One property of each type. */
export class Sample {
  @Key() id!: number;
  @Property() text!: string;
  @Property() yes!: boolean;
  @Property() no!: boolean;
  @Property({ type: 'Edm.Boolean' }) unknown!: null;
  @Property({ type: 'Edm.Byte' }) byte!: number;
  @Property({ type: 'Edm.Int32' }) seven!: number;
  @Property({ type: 'Edm.Int32' }) zero!: number;
  @Property({ type: 'Edm.Int32' }) none!: null;
  @Property({ type: 'Edm.Int64' }) long!: bigint;
  @Property({ type: 'Edm.Decimal' }) tenth!: number;
  @Property({ type: 'Edm.Decimal' }) exact!: string;
  @Property({ type: 'Edm.Single' }) single!: number;
  @Property() half!: number;
  @Property() nan!: number;
  @Property() infinite!: number;
  @Property({ type: 'Edm.Date' }) day!: string;
  @Property({ type: 'Edm.DateTimeOffset' }) stamp!: string;
  @Property({ type: 'Edm.TimeOfDay' }) clock!: string;
  @Property({ type: 'Edm.Duration' }) span!: string;
  @Property({ type: 'Edm.Guid' }) guid!: string;
  @Property({ type: 'Edm.Binary' }) bytes!: Buffer;
  @Property({ enum: Color, enumName: 'Color' }) color!: Color;
  @Property({ enum: Access, enumName: 'Access', flags: true }) access!: Access;
  @Property({ type: ['Edm.Int32'] }) numbers!: number[];
  @Property({ enum: Color, enumName: 'Color', isArray: true }) colors!: Color[];
}

export const SHOP = modelOf((builder) => {
  builder.namespace = 'Shop';
  builder.entitySet('Products', Product);
  builder.entitySet('Customers', Customer).entityType.hasDerivedTypes(Vip);
  builder.entitySet('Sales', Sale);
  builder.entitySet('Samples', Sample);
  builder.complexType(Address).hasDerivedTypes(PostBox);
});

const make = <T extends object>(type: new () => T, values: object): T => Object.assign(new type(), values);

/**
 * | sale | amount | customer        | product          |
 * | ---- | ------ | --------------- | ---------------- |
 * | 1    | 1      | A Ann, Peru     | 1 Tea, Red, 0.1  |
 * | 2    | 2      | A Ann, Peru     | 2 Jam, Red, 0.2  |
 * | 3    | 4      | A Ann, Peru     | 1 Tea            |
 * | 4    | 8      | B bob, Peru     | 3 Oil, Blue, 0.5 |
 * | 5    | 4      | C Cy, Chad, VIP | 2 Jam            |
 * | 6    | null   | none            | 1 Tea            |
 *
 * Product 4 (Rye, Green, 0) and customer D (Di, no country) have no sales. A referred B and C, and C referred D.
 */
export function shopData() {
  const Products = [
    [1, 'Tea', Color.Red, 0.1],
    [2, 'Jam', Color.Red, 0.2],
    [3, 'Oil', Color.Blue, 0.5],
    [4, 'Rye', Color.Green, 0],
  ].map(([id, name, color, tax]) => make(Product, { id, name, color, tax, sales: [] }));
  const [lima, cusco] = [
    { city: 'Lima', zip: 1 },
    { city: 'Cusco', zip: 2 },
  ];
  const postBox = make(PostBox, { ...lima, box: 9 });
  const Customers = [
    make(Customer, {
      id: 'A',
      name: 'Ann',
      country: 'Peru',
      address: lima,
      sites: [cusco, lima, cusco],
      tags: ['x', 'y', 'z'],
    }),
    make(Customer, {
      id: 'B',
      name: 'bob',
      country: 'Peru',
      address: { ...lima },
      sites: [lima],
      tags: ['y'],
    }),
    make(Vip, {
      id: 'C',
      name: 'Cy',
      country: 'Chad',
      address: postBox,
      level: 3,
      perks: Products.slice(0, 3),
    }),
    make(Customer, { id: 'D', name: 'Di', country: null, address: null }),
  ].map((customer) => Object.assign(customer, { sales: [], referred: [] }) as Customer);
  const [a, b, c, d] = Customers as [Customer, Customer, Customer, Customer];
  for (const [referrer, referred] of [
    [a, b],
    [a, c],
    [c, d],
  ] as const) {
    referred.referrer = referrer;
    referrer.referred.push(referred);
  }
  const Sales = (
    [
      [1, a, 0],
      [2, a, 1],
      [4, a, 0],
      [8, b, 2],
      [4, c, 1],
      [null, null, 0],
    ] as const
  ).map(([amount, customer, product], i) => {
    const sale = make(Sale, { id: i + 1, amount, customer, product: Products[product] });
    // Last first, so that no answer is right only by the order of the data.
    customer?.sales.unshift(sale);
    sale.product?.sales.unshift(sale);
    return sale;
  });
  const Samples = [make(Sample, SAMPLE), make(Sample, { id: 2 })];
  return {
    Products: Products.toReversed(),
    Customers: Customers.toReversed(),
    Sales: Sales.toReversed(),
    Samples,
  };
}

const SAMPLE = {
  id: 1,
  text: 'Añb😀 c',
  yes: true,
  no: false,
  byte: 200,
  seven: 7,
  zero: 0,
  long: 9007199254740993n,
  tenth: 0.1,
  exact: '12345678901234567890.123456789',
  single: 3.14,
  half: 0.5,
  nan: NaN,
  infinite: Infinity,
  day: '2024-02-29',
  stamp: '2024-03-01T01:30:15.25+02:00',
  clock: '09:05:07.5',
  span: 'P1DT2H',
  guid: '0A000000-0000-4000-8000-00000000000B',
  bytes: Buffer.from('OData'),
  color: Color.Green,
  access: Access.Read | Access.Share,
  numbers: [4, 1, 3, 1],
  colors: [Color.Blue, Color.Red],
};
