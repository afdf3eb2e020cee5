import { AddedIn, RemovedIn, RenamedIn } from '../api-version/index.js';
import { Key, type ModelBuilder, Navigation, Property } from './index.js';

export enum Status {
  None = 0,
  InStock = 1,
  OnSale = 2,
}

export class Country {
  @Key({ maxLength: 2 }) code!: string;
}

export class Address {
  @Property() city!: string;
  @Navigation(() => Country) country!: Country;
}

export class Product {
  @Key({ computed: true }) id!: number;
  @Property({ maxLength: 40, nullable: false }) @RenamedIn('2.0', { to: 'title' }) name!: string;
  @Property({ type: 'Edm.Decimal', precision: 10, scale: 2 }) price!: number;
  @Property() @AddedIn('2.0') sku?: string;
  @Property() @RemovedIn('2.0') fax?: string;
  @Property({ enum: Status, enumName: 'Status', flags: true }) status!: Status;
  @Property({ type: ['Edm.String'] }) tags!: string[];
  @Property() origin!: Address;
  @Navigation(() => [Review], { partner: 'product' }) reviews!: Review[];
}

export class Import extends Product {
  @Property({ type: 'Edm.Decimal' }) duty!: number;
  @Navigation(() => Country) from!: Country;
}

export class Review {
  @Key() id!: number;
  @Property() written!: Date;
  @Property({ nullable: false }) productId!: number;
  @Navigation(() => Product, { foreignKey: 'productId' }) product!: Product;
}

export function shop(builder: ModelBuilder): void {
  builder.namespace = 'Shop';
  builder.entitySet('Products', Product).entityType.hasDerivedTypes(Import);
  builder.entitySet('Reviews', Review);
  builder.entitySet('Countries', Country);
}
