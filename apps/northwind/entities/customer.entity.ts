import { RemovedIn } from 'nestjs-versioned-odata';
import { Entity, OneToMany, PrimaryColumn } from 'typeorm';
import { OptionalText, Text } from './columns.js';
import { Order } from './order.entity.js';

@Entity('Customers')
export class Customer {
  @PrimaryColumn({ type: 'varchar', length: 5 }) CustomerID!: string;
  @Text(40) CompanyName!: string;
  @OptionalText(30) ContactName!: string | null;
  @OptionalText(30) ContactTitle!: string | null;
  @OptionalText(60) Address!: string | null;
  @OptionalText(15) City!: string | null;
  @OptionalText(15) Region!: string | null;
  @OptionalText(10) PostalCode!: string | null;
  @OptionalText(15) Country!: string | null;
  @OptionalText(24) Phone!: string | null;
  @OptionalText(24) @RemovedIn('2.0') Fax!: string | null;

  @OneToMany(() => Order, (order) => order.Customer)
  Orders!: Order[];
}
