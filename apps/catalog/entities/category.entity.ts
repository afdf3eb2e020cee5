import { Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { OptionalText, Text } from './columns.js';
import { Product } from './product.entity.js';

@Entity('Categories')
export class Category {
  @PrimaryGeneratedColumn('uuid') ID!: string;
  @Text(100, { unique: true }) Name!: string;
  @OptionalText(500) Description!: string | null;
  @OneToMany(() => Product, (product) => product.Category) Products!: Product[];
}
