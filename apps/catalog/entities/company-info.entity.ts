import { Property } from 'nestjs-versioned-odata';
import { Column, Entity, PrimaryGeneratedColumn, UpdateDateColumn, VersionColumn } from 'typeorm';
import { OptionalText, Text } from './columns.js';

@Entity('Company')
export class CompanyInfo {
  @PrimaryGeneratedColumn('uuid') ID!: string;
  @Text(200) Name!: string;
  @Text(100) CEO!: string;
  @Column({ type: 'int', default: 0 }) Founded!: number;
  @OptionalText(200) HeadQuarter!: string | null;
  @OptionalText(100) Website!: string | null;
  @Column({ type: 'blob', nullable: true }) @Property({ mediaType: 'image/svg+xml' }) Logo!: Buffer | null;
  @VersionColumn() Version!: number;
  @UpdateDateColumn() UpdatedAt!: Date;
}
