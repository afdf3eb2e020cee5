import { isDeepStrictEqual, types } from 'node:util';
import {
  Edm,
  isScalarType,
  type PrimitiveType,
  type Scalar,
  type ScalarType,
  type StructuralProperty,
  type Value,
} from '../../edm/index.js';
import type { Expression } from '../../query/index.js';
import type { Storage } from '../dialects/dialect.js';
import { type EntityRow, presenceOf } from '../scopes/entity-row.js';
import type { Scope } from '../scopes/scope.js';
import type { SqlColumn, SqlTransformer } from '../source.js';
import { storageOf } from '../terms/columns.js';
import type { Term } from '../terms/term.js';
import { isAmong } from '../terms/value-tests.js';
import { allOf, anyOf } from '../text/logic.js';
import { dateParameter } from '../text/marks.js';
import { unsupported } from '../text/refusals.js';
import { storedOf, storedPlace, structureOf, valueOf } from './structures.js';

/** The type that each kind of column has by itself. The rest are compared as text. */
const STORED_TYPES: Partial<Record<Storage, PrimitiveType>> = {
  integer: Edm.Decimal,
  decimal: Edm.Decimal,
  double: Edm.Double,
  single: Edm.Double,
  boolean: Edm.Boolean,
  date: Edm.Date,
  timestamp: Edm.DateTimeOffset,
  instant: Edm.DateTimeOffset,
  time: Edm.TimeOfDay,
  uuid: Edm.Guid,
  binary: Edm.Binary,
};

/** A property whose column has a transformer. The database knows only its stored values. */
export class Transformed {
  private readonly type: ScalarType;

  private constructor(
    readonly property: StructuralProperty,
    readonly row: EntityRow,
    private readonly column: SqlColumn,
    private readonly transformer: SqlTransformer,
    private readonly scope: Scope,
  ) {
    this.type = property.type as ScalarType;
  }

  static of(node: Expression, scope: Scope): Transformed | undefined {
    if (node.kind !== 'property' || !isScalarType(node.type)) return undefined;
    const owner = structureOf(node.owner, scope);
    const { column, isDocument, isWithheld } = storedPlace(owner, node.property);
    if (!column.transformer || isDocument || isWithheld) return undefined;
    return new Transformed(node.property, owner.row, column, column.transformer, scope);
  }

  get isKey(): boolean {
    const { declaringType } = this.property;
    return declaringType.kind === 'entity' && declaringType.key.some((part) => part === this.property);
  }

  /** The column as the driver gives it, for `read`. */
  raw(): string {
    return storedOf(this.row, this.column, this.scope).sql;
  }

  /** `undefined` if the transformer gives no value of the property's type. */
  read(stored: unknown): Value | undefined {
    const value = this.transformer.from(stored);
    if (value === null || value === undefined) return null;
    // `parseFloat`, the usual transformer, makes NaN of null.
    return stored === null && Number.isNaN(value) ? null : this.type.fromJs(value);
  }

  /** The column as a value of its own type. */
  stored(): Term {
    return valueOf(
      this.row,
      this.column,
      this.scope,
      STORED_TYPES[storageOf(this.scope.dialect, this.column)],
    );
  }

  /** What `stored` is for a value. */
  storedValue(value: Scalar): Value {
    return this.asStored(this.write(value), this.stored().type);
  }

  /** A condition: whether the property reads as one of the values. */
  isAmong(values: readonly Value[]): string {
    const term = this.stored();
    const written = values.map((value) => this.writeBack(value)).filter((stored) => stored !== null);
    // A driver writes a `Date` by rules of its own.
    const dates = written.filter((stored) => types.isDate(stored));
    const others = written
      .filter((stored) => !types.isDate(stored))
      .map((stored) => this.asStored(stored, term.type));
    const present = presenceOf(this.row);
    const nullMatches = values.some((value) => this.reads(null, value));
    return anyOf([
      isAmong(
        this.scope.dialect,
        term,
        others.filter((stored) => stored !== null),
      ),
      ...dates.map((date) => `${this.raw()} = ${dateParameter(date)}`),
      nullMatches ? allOf([`${term.sql} IS NULL`, present]) : undefined,
      present !== undefined && values.includes(null) ? `NOT ${present}` : undefined,
    ]);
  }

  /** Null unless what is written reads as the value again: 1.234 is not the 1.23 that it would be stored as. */
  private writeBack(value: Value): unknown {
    const stored = value === null ? attempt(() => this.transformer.to(null)) : this.write(value);
    if (stored === null || stored === undefined) return null;
    if (this.reads(stored, value)) return stored;
    const { reflectedType } = this.property;
    const isPlain = [undefined, Object, String, Number, BigInt, Boolean, Date].some(
      (plain) => plain === reflectedType,
    );
    if (isPlain || value === null) return null;
    throw this.cannotWrite();
  }

  private write(value: Scalar): unknown {
    const { reflectedType } = this.property;
    const given = this.type.toJs(value);
    const isLong = this.type.json === 'long';
    const field = isLong && reflectedType === String ? this.type.format(value) : given;
    const written = (): unknown =>
      attempt(() => this.transformer.to(isLong && reflectedType === Number ? Number(field) : field));
    const stored = written();
    // Encryption with a random salt never gives the same twice.
    if (stored === undefined || !isDeepStrictEqual(stored, written())) throw this.cannotWrite();
    return stored;
  }

  private reads(stored: unknown, value: Value): boolean {
    const read = attempt(() => this.read(stored)) as Value | undefined;
    return read === null || read === undefined || value === null
      ? read === value
      : this.type.compare(read, value) === 0;
  }

  private asStored(stored: unknown, type: ScalarType): Value {
    if (stored === null) return null;
    if (type === Edm.Boolean) return Boolean(stored);
    if (type === Edm.String && typeof stored === 'number') return String(stored);
    const stamp = type === Edm.DateTimeOffset && typeof stored === 'string';
    return type.fromJs(stored) ?? (stamp ? type.parse(`${stored.replace(' ', 'T')}Z`) : undefined) ?? null;
  }

  private cannotWrite(): Error {
    return unsupported(`'${this.property.name}' is stored in a form that cannot be compared with this value`);
  }
}

/** A transformer is written for the app's own values, and may throw on those of a caller. */
function attempt(action: () => unknown): unknown {
  try {
    return action();
  } catch {
    return undefined;
  }
}
