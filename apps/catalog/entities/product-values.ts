import { Column } from 'typeorm';
import { OptionalText } from './columns.js';

export enum ProductStatus {
  None = 0,
  InStock = 1,
  OnSale = 2,
  Discontinued = 4,
  Featured = 8,
}

export class Address {
  @OptionalText(100) Street!: string | null;
  @OptionalText(50) City!: string | null;
  @OptionalText(2) State!: string | null;
  @OptionalText(10) PostalCode!: string | null;
  @OptionalText(50) Country!: string | null;
}

export class Dimensions {
  @Column({ type: 'double', nullable: true }) Length!: number | null;
  @Column({ type: 'double', nullable: true }) Width!: number | null;
  @Column({ type: 'double', nullable: true }) Height!: number | null;
  @OptionalText(10) Unit!: string | null;
}
