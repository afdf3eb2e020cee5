import { Entity } from 'typeorm';
import { Text, Typed } from './columns.js';

@Entity('ReadOnlyItems')
export class ReadOnlyItem {
  @Typed('Edm.Guid', { type: 'varchar', primary: true }) ID!: string;
  @Text(100) Name!: string;
}
