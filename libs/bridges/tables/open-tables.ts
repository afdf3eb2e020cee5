import {
  storedPath,
  type Class,
  type EntityType,
  type Scalar,
  type StructuredType,
} from '../../edm/index.js';
import { quoted, storedClassOf, type SqlConnection, type SqlSource } from '../../sql/index.js';
import type { OpenData, Session } from '../service-data.js';
import { connectionOf } from './connection.js';
import type { Database, Link } from './database.js';
import { tableSource, type Description } from './described.js';
import { cannotRead, ONE_TABLE, type HandlerSelect } from './handler-select.js';
import type { Layout } from './layout.js';
import { contentsOf } from './select-rows.js';
import { begin } from './transaction.js';

/** One database of a bridge, outside a transaction or within one. */
export class OpenTables implements OpenData {
  constructor(
    readonly database: object,
    private readonly bridge: Database,
    private readonly layout: Layout,
    readonly manager: unknown = bridge.manager,
    private readonly link: Link = bridge.pool,
  ) {}

  repositoryOf(entityClass: Class): unknown {
    const place = this.layout.find(entityClass);
    return place && (this.bridge.selectAll?.(place.entry, this.manager) ?? tableSource(entityClass));
  }

  async read(description: Description, type: StructuredType): Promise<SqlSource> {
    const { entry } = this.layout.placeOf(type);
    if (description.kind === 'select') return this.readSelect(description.select, type);
    if (description.kind === 'sql') {
      const { query } = description;
      return {
        ...this.whole(type, await this.connect(this.link)),
        rows: query,
        isOrdered: query.order.length > 0,
      };
    }
    if (description.entity !== type.class && description.entity !== entry.entity)
      throw cannotRead(`is of ${description.entity.name}`, `It must return one of ${type.class.name}.`);
    const all = this.bridge.selectAll?.(entry, this.manager);
    return all ? this.readSelect(all, type) : this.whole(type, await this.connect(this.link));
  }

  async lock(type: EntityType, key: readonly Scalar[], source: SqlSource): Promise<boolean> {
    const { dialect, identity } = this.bridge;
    const place = this.layout.find(storedClassOf(type));
    if (!place || source.connection.database !== identity) return false;
    // The transaction has all of it.
    if (dialect === 'sqlite') return true;
    const columns = type.key.flatMap(
      (part) => this.layout.mappingOf(type).column(type.class, storedPath(part).join('.')) ?? [],
    );
    if (columns.length < key.length) return false;
    const tests = columns.map(
      ({ name }, at) => `${quoted(dialect, name)} = ${dialect === 'postgres' ? `$${at + 1}` : '?'}`,
    );
    const values = type.key.map(({ type: part }, at) => {
      const value = key[at] as Scalar;
      const { transformer } = columns[at] ?? {};
      if (transformer) return transformer.to(part.toJs(value));
      if (part.kind === 'enum' || part.family === 'boolean') return part.toJs(value);
      return part.family === 'dateTimeOffset' && dialect === 'mariadb' ? String(value) : part.format(value);
    });
    const table = quoted(dialect, ...place.table.name);
    await this.link.query(`SELECT 1 FROM ${table} WHERE ${tests.join(' AND ')} FOR UPDATE`, values);
    return true;
  }

  async reserve(): Promise<void> {
    await (await this.bridge.gate?.())?.acquire();
  }

  async begin(own: unknown): Promise<Session> {
    const { manager, link, ...ends } = await begin(this.bridge, own);
    return { ...ends, data: new OpenTables(this.database, this.bridge, this.layout, manager, link) };
  }

  private async readSelect(value: unknown, type: StructuredType): Promise<SqlSource> {
    const select: HandlerSelect | undefined = this.bridge.selectOf?.(value);
    if (!select) throw cannotRead("is of another ORM than the service's 'data'", 'Use the same for both.');
    const expected = this.layout.placeOf(type).table.name.join('.');
    if (select.table.join('.') !== expected)
      throw cannotRead(
        `selects from '${select.table.join('.')}', but ${type.class.name} is in '${expected}'`,
        ONE_TABLE,
      );
    await select.check?.();
    // A replica has neither the writes of the request's transaction nor its locks.
    const link = this.link.session && !select.link?.session ? this.link : (select.link ?? this.link);
    const whole = this.whole(type, await this.connect(link));
    const table = this.layout.catalog.get(select.table);
    return { ...whole, ...contentsOf(select, type, whole.mapping, table, this.bridge.dialect) };
  }

  private async connect(link: Link): Promise<SqlConnection> {
    const connection = connectionOf(this.bridge, link, await this.bridge.gate?.());
    await this.layout.load(connection);
    return connection;
  }

  private whole(type: StructuredType, connection: SqlConnection): SqlSource {
    const { name, omitted } = this.layout.placeOf(type).table;
    return {
      connection,
      mapping: this.layout.mappingOf(type),
      isOrdered: false,
      rows: { table: name },
      unloaded: omitted && new Set(omitted),
      sibling: (entityClass, other) => this.layout.find(entityClass) && this.whole(other, connection),
    };
  }
}
