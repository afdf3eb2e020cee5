import { ODataError, storedPath, type Class, type EntityType, type StructuredType } from '../../edm/index.js';
import {
  storedClassOf,
  type SqlColumn,
  type SqlConnection,
  type SqlJoin,
  type SqlMapping,
  type SqlRelation,
} from '../../sql/index.js';
import { catalogOf, type Catalog, type StoredTable } from './catalog.js';
import type { Database, EntityTable, NamedTable, Pair, StoredRelation, Table } from './database.js';
import { storedRelationOf } from './relations.js';

export interface Placed {
  readonly entry: EntityTable<unknown>;
  readonly table: Table;
  readonly junctions: ReadonlyMap<string, Table>;
}

/** Where the classes of a service are in one database. */
export class Layout {
  readonly catalog: Catalog;
  private readonly places = new Map<Class, Placed>();
  private readonly mappings = new WeakMap<StructuredType, SqlMapping>();
  private isLoaded = false;

  constructor(database: Database, entries: readonly EntityTable<unknown>[]) {
    this.catalog = catalogOf(database.identity);
    for (const entry of entries) {
      const junctions = Object.entries(entry.junctions ?? {}).map(
        ([field, { table }]) => [field, database.tableOf({ table })] as const,
      );
      this.places.set(entry.entity, { entry, table: database.tableOf(entry), junctions: new Map(junctions) });
    }
  }

  find(entity: Class): Placed | undefined {
    return this.places.get(entity);
  }

  placeOf(type: StructuredType): Placed {
    const place = this.find(storedClassOf(type));
    if (place) return place;
    throw new TypeError(`${storedClassOf(type).name} has no table. List it in the service's 'data'.`);
  }

  async load(connection: SqlConnection): Promise<void> {
    if (this.isLoaded) return;
    for (const { table, junctions } of this.places.values()) {
      const names = [table, ...junctions.values()].map(({ name }) => name);
      for (const name of [...names, ...(table.junctions ?? [])]) await this.catalog.load(name, connection);
    }
    this.isLoaded = true;
  }

  mappingOf(type: StructuredType): SqlMapping {
    const mapping = this.mappings.get(type) ?? this.createMapping(type);
    this.mappings.set(type, mapping);
    return mapping;
  }

  private createMapping(type: StructuredType): SqlMapping {
    const { table, entry } = this.placeOf(type);
    checkFields(entry, type);
    const stored = this.catalog.get(table.name);
    const column = remembered((path): SqlColumn | undefined => {
      const hint = table.column(path);
      const found = hint && stored.column(hint.name);
      return found && { ...found, ...hint, name: found.name };
    });
    const relation = remembered((path) => (type.kind === 'entity' ? this.relation(type, path) : undefined));
    return {
      entityClass: entry.entity,
      key: stored.key,
      column: (_, path) => column(path),
      relation: (_, path) => relation(path),
    };
  }

  private relation(type: EntityType, path: string): SqlRelation | undefined {
    const navigation = [...type.properties.values()].find((each) => storedPath(each).join('.') === path);
    if (navigation?.kind !== 'navigation') return undefined;
    const found = storedRelationOf(type, navigation, this);
    if (found) return this.withColumns(found, this.placeOf(type).table, this.placeOf(navigation.type).table);
    throw new ODataError(
      'NotImplemented',
      `'${navigation.name}' cannot be followed in the database. It needs a foreignKey, a partner that has one, or a junction.`,
    );
  }

  private withColumns({ join, junction }: StoredRelation, owner: Table, target: Table): SqlRelation {
    const joins = (pairs: readonly Pair[], near: readonly string[], far: readonly string[]): SqlJoin[] =>
      pairs.map(([from, to]) => ({
        from: required(this.catalog.get(near), from, near),
        to: required(this.catalog.get(far), to, far),
      }));
    const near = joins(join, owner.name, junction?.table ?? target.name);
    if (!junction) return { join: near };
    const far = joins(junction.join, junction.table, target.name);
    const linked = [...near.map(({ to }) => to), ...far.map(({ from }) => from)];
    const { key } = this.catalog.get(junction.table);
    return {
      join: near,
      junction: {
        table: junction.table,
        join: far,
        mayRepeat: key.length === 0 || key.some((column) => !linked.includes(column)),
      },
    };
  }
}

/** The fields of a class behind the model's are not known. */
function checkFields(
  { entity, junctions, columns }: EntityTable<unknown> & Pick<NamedTable, 'columns'>,
  type: StructuredType,
): void {
  const fields = Object.keys({ ...junctions, ...columns }).map((path) => path.replace(/\..*/, ''));
  const unknown = type.storedClass ? undefined : fields.find((field) => !type.fields.has(field));
  if (unknown !== undefined)
    throw new TypeError(`The service's 'data' names '${unknown}', which is no field of ${entity.name}.`);

  const value = [...type.properties.values()].find(
    ({ kind, field }) => kind === 'structural' && junctions?.[field],
  );
  if (value)
    throw new TypeError(
      `The service's 'data' has a junction for ${entity.name}.${value.field}, which is no navigation property.`,
    );
}

function required(table: StoredTable, name: string, tableName: readonly string[]): SqlColumn {
  const column = table.column(name);
  if (column) return column;
  throw new Error(`A relation needs the column '${name}', which the table '${tableName.join('.')}' lacks.`);
}

function remembered<T>(find: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => {
    if (!known.has(path)) known.set(path, find(path));
    return known.get(path) as T;
  };
}
