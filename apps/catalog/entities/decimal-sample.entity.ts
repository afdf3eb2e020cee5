import { Property } from 'nestjs-versioned-odata';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { Text } from './columns.js';

@Entity('DecimalSamples')
export class DecimalSample {
  @PrimaryGeneratedColumn('uuid') ID!: string;
  @Text(100) Name!: string;
  // SQLite's own decimal keeps 15 digits.
  @Column('text') @Property({ type: 'Edm.Decimal', precision: 38, scale: 18 }) Amount!: string;
}
