import { Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { OptionalText, Text } from './columns.js';
import { Order } from './order.entity.js';

@Entity('Shippers')
export class Shipper {
  @PrimaryGeneratedColumn() ShipperID!: number;
  @Text(40) CompanyName!: string;
  @OptionalText(24) Phone!: string | null;

  @OneToMany(() => Order, (order) => order.Shipper)
  Orders!: Order[];
}
