import { Edm, enumOrPlainType, type FieldDescription } from '../../../edm/index.js';
import { edmTypeOfColumn, geoTypeOfColumn } from './column-types.js';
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
  const isOpen = isCalculated || (options.type === undefined && !typing.type);
  const nullable =
    mode === 'deleteDate' || column.isOfChild || (options.nullable ?? (isOpen ? undefined : false));
  return {
    ...typing,
    ...describeDefault(column, typing),
    // Of a collection it would speak of the items, and a column that is null is an empty one.
    nullable: typing.isCollection ? false : nullable,
    immutable: (options.update === false && options.insert !== false) || undefined,
    etag: mode === 'version' || undefined,
    computed:
      mode in MANAGED ||
      isCalculated ||
      column.isDiscriminator ||
      column.generation !== undefined ||
      options.asExpression !== undefined ||
      (options.insert === false && options.update === false) ||
      undefined,
    isColumn: true,
    excludedBy: options.select === false ? 'select: false' : undefined,
  };
}

/** A default is known only if it is a plain value, in the form that objects hold. */
function describeDefault({ options }: Column, { type, isCollection }: FieldDescription): FieldDescription {
  const given: unknown = options.default ?? undefined;
  if (given === undefined) return { computedDefault: options.insert === false || undefined };
  const isPlain =
    typeof given !== 'function' && !options.transformer && !isCollection && !isJson(options.type);
  const isValue = type?.kind !== 'primitive' || type.fromJs(given) !== undefined;
  return isPlain && isValue ? { default: given } : { computedDefault: true };
}

/** Says nothing for the column of a view, which has no type but the reflected one. */
export function describeColumnType({ mode, options, generation, reflectedType }: Column): FieldDescription {
  const columnType = generation === 'uuid' ? 'uuid' : (options.type ?? MANAGED[mode]);
  if (columnType === undefined) return {};
  const className = typeof reflectedType === 'function' ? reflectedType.name : 'Object';
  // What JSON holds, only the class can tell.
  if (isJson(columnType) && !options.array && className !== 'Object') {
    return { isNavigation: false, isCollection: className === 'Array' || undefined };
  }
  const isList = columnType === 'simple-array' || columnType === 'set';
  const isCollection = isList || (options.array ?? false);
  const primitive = isList ? Edm.String : (edmTypeOfColumn(columnType, options) ?? geoTypeOfColumn(options));
  if (!primitive) {
    const name =
      (typeof columnType === 'string' ? columnType : columnType.name) + (options.array ? '[]' : '');
    return { untyped: `is a column of type '${name}', which has no EDM form`, isCollection: options.array };
  }
  const maxLength = Number(options.length);
  return {
    type: (options.enum && enumOrPlainType(options.enum)) ?? primitive,
    isCollection,
    maxLength: maxLength > 0 && !isList ? maxLength : undefined,
    // Not those of times: SQLite keeps fractions of a second whatever the column says.
    ...(primitive === Edm.Decimal && { precision: options.precision ?? undefined, scale: options.scale }),
  };
}

function isJson(columnType: unknown): boolean {
  return columnType === 'json' || columnType === 'jsonb' || columnType === 'simple-json';
}
