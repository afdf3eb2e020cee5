import { Column, Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { OptionalText, Text } from './columns.js';
import { Product } from './product.entity.js';

@Entity('Suppliers')
export class Supplier {
  @PrimaryGeneratedColumn() SupplierID!: number;
  @Text(40) CompanyName!: string;
  @OptionalText(30) ContactName!: string | null;
  @OptionalText(30) ContactTitle!: string | null;
  @OptionalText(60) Address!: string | null;
  @OptionalText(15) City!: string | null;
  @OptionalText(15) Region!: string | null;
  @OptionalText(10) PostalCode!: string | null;
  @OptionalText(15) Country!: string | null;
  @OptionalText(24) Phone!: string | null;
  @OptionalText(24) Fax!: string | null;
  @Column({ type: 'text', nullable: true }) HomePage!: string | null;

  @OneToMany(() => Product, (product) => product.Supplier)
  Products!: Product[];
}
