import { Column, Entity, Index, JoinColumn, ManyToOne, PrimaryColumn, type Relation } from 'typeorm';
import { Money } from './columns.js';
import { Order } from './order.entity.js';
import { Product } from './product.entity.js';

@Entity('Order_Details')
export class Order_Detail {
  @PrimaryColumn('int') OrderID!: number;
  @Index() @PrimaryColumn('int') ProductID!: number;
  @Money(false) UnitPrice!: number;
  @Column('smallint') Quantity!: number;
  @Column('double precision') Discount!: number;

  @ManyToOne(() => Order, (order) => order.Order_Details, { nullable: false })
  @JoinColumn({ name: 'OrderID' })
  Order!: Relation<Order>;

  @ManyToOne(() => Product, (product) => product.Order_Details, { nullable: false })
  @JoinColumn({ name: 'ProductID' })
  Product!: Relation<Product>;
}
