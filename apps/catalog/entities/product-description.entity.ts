import { Column, Entity, JoinColumn, ManyToOne, type Relation } from 'typeorm';
import { OptionalText, Text, Typed } from './columns.js';
import { Product } from './product.entity.js';

@Entity('ProductDescriptions')
export class ProductDescription {
  @Typed('Edm.Guid', { type: 'varchar', primary: true }) ProductID!: string;
  @Text(2, { primary: true }) LanguageKey!: string;
  @Text(500) Description!: string;
  @OptionalText(2000) LongText!: string | null;
  @Column({ type: 'text', nullable: true }) CustomName!: string | null;

  @ManyToOne(() => Product, (product) => product.Descriptions, { nullable: false, onDelete: 'CASCADE' })
  @JoinColumn({ name: 'ProductID' })
  Product!: Relation<Product>;
}
