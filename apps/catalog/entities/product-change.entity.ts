import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** The log behind delta links. It has no entity set, so clients never see it. */
@Entity('ProductChanges')
export class ProductChange {
  @PrimaryGeneratedColumn() sequence!: number;
  @Column('varchar') productId!: string;
  @Column('boolean') isDeletion!: boolean;
}
