import { applyDecorators } from '@nestjs/common';
import { Property } from 'nestjs-versioned-odata';
import { Column, type ColumnOptions } from 'typeorm';

type EdmType = NonNullable<NonNullable<Parameters<typeof Property>[0]>['type']>;

export const Text = (length: number, options: ColumnOptions = {}): PropertyDecorator =>
  Column({ type: 'varchar', length, ...options });

export const OptionalText = (length: number): PropertyDecorator => Text(length, { nullable: true });

/** For an EDM type that SQLite has no column type of. */
export const Typed = (type: EdmType, column: ColumnOptions): PropertyDecorator =>
  applyDecorators(Column(column), Property({ type }) as PropertyDecorator);
