import { Edm, enumOrPlainType, type FieldDescription } from '../../../edm/index.js';
import { edmTypeOfColumn } from './column-types.js';
import type { Column } from './entity-metadata.js';

/** The columns that TypeORM fills by itself, and the type that each has unless it is given one. */
const MANAGED: Partial<Record<Column['mode'], string>> = {
  createDate: 'timestamp',
  updateDate: 'timestamp',
  deleteDate: 'timestamp',
  version: 'int',
  treeLevel: 'int',
};

export function describeColumn(column: Column): FieldDescription {
  const { mode, options } = column;
  const typing = describeColumnType(column);
  const isCalculated = mode === 'virtual-property';
  // Nothing says whether the column of a view, or the result of a subquery, can be null.
  const isOpen = isCalculated || (!typing.type && !typing.untyped);
  return {
    ...typing,
    nullable: mode === 'deleteDate' || column.isOfChild || (options.nullable ?? (isOpen ? undefined : false)),
    computed:
      mode in MANAGED ||
      isCalculated ||
      column.isDiscriminator ||
      column.generation !== undefined ||
      options.asExpression !== undefined ||
      (options.insert === false && options.update === false) ||
      undefined,
    excludedBy: options.select === false ? 'select: false' : undefined,
  };
}

/** Says nothing for the column of a view, which has no type but the reflected one. */
export function describeColumnType({ mode, options, generation }: Column): FieldDescription {
  const columnType = generation === 'uuid' ? 'uuid' : (options.type ?? MANAGED[mode]);
  if (columnType === undefined) return {};
  const primitive = edmTypeOfColumn(columnType, options);
  if (!primitive || options.array) {
    const name =
      (typeof columnType === 'string' ? columnType : columnType.name) + (options.array ? '[]' : '');
    return { untyped: `is a column of type '${name}', which has no EDM form`, isCollection: options.array };
  }
  const maxLength = Number(options.length);
  return {
    type: (options.enum && enumOrPlainType(options.enum)) ?? primitive,
    isCollection: false,
    maxLength: maxLength > 0 ? maxLength : undefined,
    // Not those of times: SQLite keeps fractions of a second whatever the column says.
    ...(primitive === Edm.Decimal && { precision: options.precision ?? undefined, scale: options.scale }),
  };
}
