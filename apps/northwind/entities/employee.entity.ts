import { AddedIn } from 'nestjs-versioned-odata';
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
import { OptionalText, Text, Timestamp } from './columns.js';
import { Order } from './order.entity.js';

@Entity('Employees')
@AddedIn('1.0')
export class Employee {
  @PrimaryGeneratedColumn() EmployeeID!: number;
  @Text(20) LastName!: string;
  @Text(10) FirstName!: string;
  @OptionalText(30) Title!: string | null;
  @OptionalText(25) TitleOfCourtesy!: string | null;
  @Timestamp() BirthDate!: Date | null;
  @Timestamp() HireDate!: Date | null;
  @OptionalText(60) Address!: string | null;
  @OptionalText(15) City!: string | null;
  @OptionalText(15) Region!: string | null;
  @OptionalText(10) PostalCode!: string | null;
  @OptionalText(15) Country!: string | null;
  @OptionalText(24) HomePhone!: string | null;
  @OptionalText(4) Extension!: string | null;
  @Column({ type: 'text', nullable: true }) Notes!: string | null;
  @Index() @Column({ type: 'int', nullable: true }) ReportsTo!: number | null;

  @OneToMany(() => Order, (order) => order.Employee)
  Orders!: Order[];

  @ManyToOne(() => Employee, (employee) => employee.DirectReports)
  @JoinColumn({ name: 'ReportsTo' })
  Manager!: Relation<Employee> | null;

  @OneToMany(() => Employee, (employee) => employee.Manager)
  DirectReports!: Employee[];
}
