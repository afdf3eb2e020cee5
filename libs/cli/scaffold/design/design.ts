import type { ColumnType, Table } from '../database/catalog.js';

export interface Field {
  readonly name: string;
  readonly column: Omit<Table['columns'][number], 'type'>;
  type: ColumnType;
  readonly isKey: boolean;
  /** It looks like a secret, so the entity has it and the service does not. */
  readonly isHidden: boolean;
  /** Only where the name that the library would give its enum type is taken. */
  enumName?: string;
}

export interface Join {
  readonly column: string;
  readonly referenced: Field;
}

export interface Junction {
  readonly table: Table;
  readonly near: readonly Join[];
  readonly far: readonly Join[];
  /** It has no key, as in Rails. */
  readonly mayRepeat: boolean;
}

export interface Relation {
  readonly kind: 'ManyToOne' | 'OneToMany' | 'OneToOne' | 'ManyToMany';
  readonly name: string;
  readonly target: Entity;
  readonly partner: string;
  readonly isRequired?: boolean;
  readonly onDelete?: string;
  /** On the side that has the foreign key. */
  readonly joins?: readonly Join[];
  /** On one side of a many-to-many relation. */
  readonly junction?: Junction;
}

export interface Entity {
  readonly table: Table;
  readonly className: string;
  readonly setName: string;
  readonly fields: readonly Field[];
  readonly relations: Relation[];
  /** No constraint says that the key is unique. */
  readonly isKeyAssumed: boolean;
}

/** A table, column or foreign key that is not served. */
export interface Omission {
  readonly subject: string;
  readonly reason: string;
}

export interface Design {
  readonly entities: readonly Entity[];
  readonly omissions: readonly Omission[];
}
