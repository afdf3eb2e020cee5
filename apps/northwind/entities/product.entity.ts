import { EntityType, RenamedIn } from 'nestjs-versioned-odata';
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
import { Category } from './category.entity.js';
import { Money, OptionalText, Text } from './columns.js';
import { Order_Detail } from './order-detail.entity.js';
import { Supplier } from './supplier.entity.js';

@Entity('Products')
@EntityType({ etag: true })
export class Product {
  @PrimaryGeneratedColumn() ProductID!: number;
  @Text(40) @RenamedIn('2.0', { to: 'Name' }) ProductName!: string;
  @Index() @Column({ type: 'int', nullable: true }) SupplierID!: number | null;
  @Index() @Column({ type: 'int', nullable: true }) CategoryID!: number | null;
  @OptionalText(20) QuantityPerUnit!: string | null;
  @Money() UnitPrice!: number | null;
  @Column({ type: 'smallint', nullable: true }) UnitsInStock!: number | null;
  @Column({ type: 'smallint', nullable: true }) UnitsOnOrder!: number | null;
  @Column({ type: 'smallint', nullable: true }) ReorderLevel!: number | null;
  @Column('boolean') Discontinued!: boolean;

  @ManyToOne(() => Category, (category) => category.Products)
  @JoinColumn({ name: 'CategoryID' })
  Category!: Relation<Category> | null;

  @ManyToOne(() => Supplier, (supplier) => supplier.Products)
  @JoinColumn({ name: 'SupplierID' })
  Supplier!: Relation<Supplier> | null;

  @OneToMany(() => Order_Detail, (detail) => detail.Product)
  Order_Details!: Order_Detail[];
}
