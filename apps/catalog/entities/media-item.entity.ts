import { MediaStream, Property } from 'nestjs-versioned-odata';
import { Column, CreateDateColumn, Entity, PrimaryGeneratedColumn, UpdateDateColumn } from 'typeorm';
import { Text, Typed } from './columns.js';

@Entity('MediaItems')
export class MediaItem {
  @PrimaryGeneratedColumn('uuid') ID!: string;
  @Text(100, { default: 'Untitled' }) Name!: string;
  @Text(100) @Property() ContentType!: string;
  @Typed('Edm.Int64', { type: 'int', nullable: true }) Size!: number | null;
  @CreateDateColumn() CreatedAt!: Date;
  @UpdateDateColumn() ModifiedAt!: Date;
  @Column({ type: 'blob', select: false }) @MediaStream({ contentType: 'ContentType' }) Content?: Buffer;
}
