import { Column, Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { Text } from './columns.js';
import { Product } from './product.entity.js';

@Entity('Categories')
export class Category {
  @PrimaryGeneratedColumn() CategoryID!: number;
  @Text(15) CategoryName!: string;
  @Column({ type: 'text', nullable: true }) Description!: string | null;

  @OneToMany(() => Product, (product) => product.Category)
  Products!: Product[];
}
