import {
  type Category,
  type ProductDescription,
  ProductStatus,
  type SpecialProduct,
} from '../entities/index.js';
import { idOf } from './ids.js';

type Seed = Partial<SpecialProduct> & Pick<SpecialProduct, 'ID' | 'Price'>;
type Point = readonly [longitude: number, latitude: number];

const { InStock, OnSale, Discontinued, Featured } = ProductStatus;
const [ELECTRONICS, KITCHEN, FURNITURE] = [idOf(1, 1), idOf(1, 2), idOf(1, 3)];
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

export const CATEGORIES: Partial<Category>[] = [
  { ID: ELECTRONICS, Name: 'Electronics', Description: 'Computers, phones and what plugs into them' },
  { ID: KITCHEN, Name: 'Kitchen', Description: 'For cooking, eating and drinking' },
  { ID: FURNITURE, Name: 'Furniture', Description: 'Chairs, desks and shelves' },
];

function product(
  row: number,
  Name: string,
  Price: number,
  CategoryID: string,
  Status: ProductStatus,
  created: string,
): Seed {
  const photo = { Photo: PNG_SIGNATURE, PhotoType: 'image/png' };
  return {
    ID: idOf(2, row),
    Name,
    Price,
    CategoryID,
    Status,
    CreatedAt: new Date(created),
    Tags: [],
    ...photo,
  };
}

function numbers(Rating: number, Temperature: number, Quantity: number, Weight: number): Partial<Seed> {
  return { Rating, Temperature, Quantity, Weight };
}

function times(
  ReleaseDate: string,
  OpenTime: string,
  ShippingTime: string,
  ProcessingTime: string,
  Offset: string,
): Partial<Seed> {
  return { ReleaseDate, OpenTime, ShippingTime, ProcessingTime, Offset };
}

function shipping(
  Street: string,
  City: string,
  State: string,
  PostalCode: string,
  [Length, Width, Height]: readonly [number, number, number],
): Partial<Seed> {
  return {
    ShippingAddress: { Street, City, State, PostalCode, Country: 'USA' },
    Dimensions: { Length, Width, Height, Unit: 'cm' },
  };
}

function shapes(at: Point, to: Point, [west, south]: Point, [east, north]: Point): Partial<Seed> {
  const ring = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return {
    Location: { type: 'Point', coordinates: at },
    Route: { type: 'LineString', coordinates: [at, to] },
    Area: { type: 'Polygon', coordinates: [ring] },
  };
}

export const PRODUCTS: readonly Seed[] = [
  {
    ...product(1, 'Laptop', 999.99, ELECTRONICS, InStock | Featured, '2024-01-15T10:30:00Z'),
    ...numbers(200, -10, 1200, 3.14),
    ...times('2024-01-15', '09:30:00', 'P1D', 'PT45S', 'P0D'),
    ...shipping('12 Harbor Way', 'Seattle', 'WA', '98101', [35.5, 25, 2.5]),
    ...shapes([-122.3321, 47.6062], [-122.4194, 47.2529], [-122.5, 47.5], [-122.0, 47.8]),
    Data: Buffer.from('test'),
    SpecialProperty: 'Three years of warranty',
    SpecialFeature: 'Backlit keyboard',
  },
  {
    ...product(2, 'Wireless Mouse', 29.99, ELECTRONICS, InStock | OnSale, '2024-03-20T14:45:00Z'),
    ...numbers(110, 5, 300, 0.09),
    ...times('2024-01-20', '08:15:00', 'PT2H', 'PT1.5S', '-P1D'),
    ...shipping('480 Foghorn Street', 'San Francisco', 'CA', '94102', [10, 6, 4]),
    ...shapes([-122.4194, 37.7749], [-122.2711, 37.8044], [-122.5, 37.7], [-122.3, 37.9]),
    Data: Buffer.from([1, 2, 3]),
  },
  {
    ...product(3, 'Coffee Mug', 15.5, KITCHEN, InStock, '2023-11-05T09:15:00Z'),
    ...numbers(0, -5, -200, 0),
    ...times('2024-01-01', '00:00:00', 'P2D', 'PT30M', 'P0D'),
    ...shipping('7 Kiln Road', 'Portland', 'OR', '97201', [8, 8, 10]),
    ...shapes([-122.6765, 45.5231], [-122.6587, 45.5152], [-122.8, 45.4], [-122.5, 45.7]),
    Data: Buffer.alloc(0),
  },
  {
    ...product(4, 'Office Chair', 249.99, FURNITURE, Discontinued, '2023-08-12T16:20:00Z'),
    ...numbers(255, 127, 32767, 150),
    ...times('2024-12-31', '23:59:59', 'P1DT2H30M', 'PT45S', 'P0D'),
  },
  {
    ...product(5, 'Smartphone', 799.99, ELECTRONICS, InStock | OnSale | Featured, '2024-06-28T11:00:00Z'),
    ...shipping('95 Pecan Lane', 'Austin', 'TX', '78701', [15, 7.5, 0.8]),
    ...shapes([-97.7431, 30.2672], [-97.7426, 30.2849], [-98.0, 30.1], [-97.5, 30.5]),
  },
  {
    ...product(6, 'Premium Laptop Pro', 1999.99, ELECTRONICS, InStock | Featured, '2024-07-01T10:00:00Z'),
    ...shipping('300 Ferry Avenue', 'New York', 'NY', '10001', [40, 28, 2]),
    ...shapes([-74.006, 40.7128], [-73.9352, 40.7306], [-74.1, 40.6], [-73.8, 40.9]),
    SpecialProperty: 'Repaired on site',
    SpecialFeature: 'Calibrated screen',
  },
  {
    ...product(7, 'Gaming Mouse Ultra', 149.99, ELECTRONICS, InStock | OnSale, '2024-07-15T14:30:00Z'),
    ...shipping('61 Canyon Drive', 'Los Angeles', 'CA', '90001', [12.5, 7.5, 4.5]),
    ...shapes([-118.2437, 34.0522], [-118.3687, 34.1016], [-118.5, 33.9], [-118.0, 34.3]),
    SpecialProperty: 'Weights that can be swapped',
    SpecialFeature: 'Twelve buttons',
  },
];

const TEXTS = [
  [1, 'EN', 'A light laptop for work and travel', 'It runs all day on one charge, and fits in a small bag.'],
  [1, 'DE', 'Ein leichtes Notebook für Arbeit und Reisen', 'Es läuft den ganzen Tag mit einer Ladung.'],
  [2, 'EN', 'Ergonomic mouse with no cable', 'Its shape keeps the wrist straight.'],
  [2, 'FR', 'Souris ergonomique sans fil', 'Sa forme garde le poignet droit.'],
  [3, 'EN', 'A stoneware mug', 'It holds 350 ml, and goes in the dishwasher.'],
  [5, 'EN', 'A phone with a bright screen', 'Its camera takes sharp pictures at night.'],
  [5, 'ES', 'Un teléfono con pantalla brillante', 'Su cámara hace fotos nítidas de noche.'],
] as const;

export const DESCRIPTIONS: Partial<ProductDescription>[] = TEXTS.map(
  ([row, LanguageKey, Description, LongText], i) => ({
    ProductID: idOf(2, row),
    LanguageKey,
    Description,
    LongText,
    CustomName: i === 0 ? 'Promo' : '',
  }),
);
