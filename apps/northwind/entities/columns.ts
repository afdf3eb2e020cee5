import { Column } from 'typeorm';
import { DATABASE } from '../database/connection.js';

// The kinds of column that Northwind has many of.

export const Text = (length: number): PropertyDecorator => Column({ type: 'varchar', length });
export const OptionalText = (length: number): PropertyDecorator =>
  Column({ type: 'varchar', length, nullable: true });
export const Money = (nullable = true): PropertyDecorator =>
  Column({ type: 'decimal', precision: 19, scale: 4, nullable });
export const Timestamp = (): PropertyDecorator =>
  Column({ type: DATABASE.type === 'postgres' ? 'timestamptz' : 'datetime', nullable: true });
