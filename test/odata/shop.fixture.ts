import type { ModuleMetadata, Type } from '@nestjs/common';
import {
  Key,
  type ModelBuilder,
  Navigation,
  ODataModule,
  type ODataModuleOptions,
  type ODataServiceOptions,
  Property,
} from 'nestjs-versioned-odata';

export class Review {
  @Key() id!: number;
  @Property({ type: 'Edm.Int32' }) stars!: number;
  @Property({ type: 'Edm.String' }) text!: string | null;
}

export class Maker {
  @Key() code!: string;
  @Property() country!: string;
}

export class Product {
  @Key() id!: number;
  @Property() name!: string;
  @Property({ type: 'Edm.Decimal' }) price!: number;
  @Navigation(() => Maker) maker!: Maker | null;
  @Navigation(() => [Review]) reviews!: Review[];
}

export const REVIEWS: Review[] = [
  { id: 1, stars: 5, text: 'Fine' },
  { id: 2, stars: 2, text: null },
  { id: 3, stars: 4, text: 'Strong' },
];
export const MAKERS: Maker[] = [{ code: 'a/b', country: 'Peru' }];
export const PRODUCTS: Product[] = [
  { id: 1, name: 'Tea', price: 3.5, maker: null, reviews: REVIEWS.slice(0, 2) },
  { id: 2, name: 'Coffee', price: 7, maker: MAKERS[0]!, reviews: REVIEWS.slice(2) },
  { id: 3, name: 'Cocoa', price: 5.25, maker: MAKERS[0]!, reviews: [] },
];

export function shopModel(builder: ModelBuilder): void {
  builder.entitySet('Products', Product);
  builder.entitySet('Reviews', Review);
  builder.entitySet('Makers', Maker);
}

/** An app with the shop's model at `/odata`. */
export function shop(
  controllers: Type[],
  {
    service,
    providers,
    ...options
  }: ODataModuleOptions & { service?: Partial<ODataServiceOptions> } & Pick<ModuleMetadata, 'providers'> = {},
): ModuleMetadata {
  const services = [{ routePrefix: 'odata', model: shopModel, ...service }];
  return { imports: [ODataModule.forRoot({ services, ...options })], controllers, providers };
}

export const idsOf = (answer: { value: { id: number }[] }) => answer.value.map(({ id }) => id);
