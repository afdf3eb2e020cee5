import { Column, is } from 'drizzle-orm';
import {
  type Class,
  type ClassConvention,
  Edm,
  enumOrPlainType,
  type FieldDescription,
} from '../../edm/index.js';
import { edmTypeOfColumn } from '../typeorm/model/column-types.js';
import { fieldsOf, keyOf, type Source } from './drizzle-tables.js';

const BY_DATA_TYPE = new Map<string, FieldDescription['type']>([
  ['boolean', Edm.Boolean],
  ['bigint', Edm.Int64],
]);

/** Gives a class the key of its table, and its fields the types of their columns. It adds no field to the model. */
export function drizzleConvention(tables: ReadonlyMap<Class, Source>): ClassConvention {
  return {
    describe(target) {
      const source = tables.get(target);
      if (!source) return undefined;
      const key = keyOf(source);
      const fields = Object.entries(fieldsOf(source)).map(([field, column]): [string, FieldDescription] => {
        const isShown =
          key.includes(field) || Reflect.hasMetadata('design:type', target.prototype as object, field);
        return [
          field,
          {
            ...(is(column, Column) && describeColumn(column, key.includes(field))),
            isColumn: true,
            excludedBy: isShown ? undefined : 'having no decorator',
          },
        ];
      });
      return { fields: new Map(fields), key };
    },
  };
}

function describeColumn(column: Column, isKey: boolean): FieldDescription {
  const { dataType, notNull, hasDefault, generated, generatedIdentity } = column;
  const common = {
    computed: generated !== undefined || generatedIdentity?.type === 'always' || undefined,
    computedDefault: hasDefault || undefined,
  };
  // What these hold, only the class can tell.
  if (['json', 'array', 'custom'].includes(dataType)) return common;
  const text = column.getSQLType();
  const [, size, scale] = /\((\d+)(?:, ?(\d+))?\)/.exec(text) ?? [];
  const name = text.replace(/ ?\(.*\)| unsigned/g, '').replace(/^(small|big)?serial$/, '$1int');
  const plain =
    (dataType === 'date' && name !== 'date' ? Edm.DateTimeOffset : BY_DATA_TYPE.get(dataType)) ??
    edmTypeOfColumn(name, { unsigned: text.endsWith(' unsigned') });
  const isDecimal = plain === Edm.Decimal && size !== undefined;
  return {
    ...common,
    type: (column.enumValues?.length ? enumOrPlainType(column.enumValues) : undefined) ?? plain,
    nullable: !notNull && !isKey,
    maxLength: plain === Edm.String && size && !column.enumValues?.length ? Number(size) : undefined,
    ...(isDecimal && { precision: Number(size), scale: Number(scale ?? 0) }),
  };
}
