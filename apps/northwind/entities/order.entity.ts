import {
  Column,
  Entity,
  Index,
  JoinColumn,
  ManyToOne,
  OneToMany,
  PrimaryGeneratedColumn,
  type Relation,
} from 'typeorm';
import { Money, OptionalText, Timestamp } from './columns.js';
import { Customer } from './customer.entity.js';
import { Employee } from './employee.entity.js';
import { Order_Detail } from './order-detail.entity.js';
import { Shipper } from './shipper.entity.js';

@Entity('Orders')
export class Order {
  @PrimaryGeneratedColumn() OrderID!: number;
  @Index() @OptionalText(5) CustomerID!: string | null;
  @Index() @Column({ type: 'int', nullable: true }) EmployeeID!: number | null;
  @Timestamp() OrderDate!: Date | null;
  @Timestamp() RequiredDate!: Date | null;
  @Timestamp() ShippedDate!: Date | null;
  @Index() @Column({ type: 'int', nullable: true }) ShipVia!: number | null;
  @Money() Freight!: number | null;
  @OptionalText(40) ShipName!: string | null;
  @OptionalText(60) ShipAddress!: string | null;
  @OptionalText(15) ShipCity!: string | null;
  @OptionalText(15) ShipRegion!: string | null;
  @OptionalText(10) ShipPostalCode!: string | null;
  @OptionalText(15) ShipCountry!: string | null;

  @ManyToOne(() => Customer, (customer) => customer.Orders)
  @JoinColumn({ name: 'CustomerID' })
  Customer!: Relation<Customer> | null;

  @ManyToOne(() => Employee, (employee) => employee.Orders)
  @JoinColumn({ name: 'EmployeeID' })
  Employee!: Relation<Employee> | null;

  @ManyToOne(() => Shipper, (shipper) => shipper.Orders)
  @JoinColumn({ name: 'ShipVia' })
  Shipper!: Relation<Shipper> | null;

  @OneToMany(() => Order_Detail, (detail) => detail.Order)
  Order_Details!: Order_Detail[];
}
