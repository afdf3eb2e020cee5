import { Edm, type Class, type EntitySet, type EntityType } from '../../edm/index.js';
import type { WantedJson } from '../../formats/index.js';
import type { Read, Variable } from '../../query/index.js';
import type { Dialect } from '../dialects/dialect.js';
import type { SqlConnection, SqlLimits, SqlQuery, SqlSource, SqlSources, SqlTable } from '../source.js';
import { storedClassOf } from '../stored-path.js';
import { DEADLINE_MARK, queryMark } from '../text/marks.js';
import { mayFailOnSomeRows } from './may-fail.js';

export function descendsFrom(candidate: Class, base: Class): boolean {
  return candidate === base || candidate.prototype instanceof base;
}

/** A place where entities enter a statement. `set` is absent for the handler's result. */
export interface Opening {
  readonly set: EntitySet | undefined;
  readonly type: EntityType;
  readonly alias: string;
}

/** What all the statements of one plan share. */
export class Context {
  readonly queries: SqlQuery[] = [];
  /** That of the handler, unless only a door is bound to a session. */
  connection: SqlConnection;
  readonly timeout: number;
  readonly deadline: number;
  readonly openings: Opening[] = [];
  private readonly doors = new Map<EntitySet, SqlSource>();
  private readonly positions = new Map<Variable, Variable>();
  private aliases = 0;
  private loops = 0;
  private mayFail: boolean | undefined;

  constructor(
    readonly dialect: Dialect,
    readonly sources: SqlSources,
    private readonly plan: Read,
    readonly limits: SqlLimits,
    readonly json?: WantedJson,
  ) {
    this.timeout = limits.statementTimeout ?? dialect.statementTimeout;
    this.deadline = Date.now() + this.timeout;
    this.connection = sources.result.connection;
  }

  /** All that the SQL for the handler's columns and for whole tables depends on, besides their sources. */
  state(): unknown[] {
    const own = this.openings.findLast(({ set }) => !set);
    return [this.dialect, this.timeout > 0, this.loops > 0, own?.alias];
  }

  alias(start = 't'): string {
    return `${start}${this.aliases++}`;
  }

  /** What ends a derived table that keeps rows from the caller. Mostly nothing, which lets indexes work through it. */
  get fence(): string {
    this.mayFail ??= this.dialect.fence !== '' && mayFailOnSomeRows(this.plan);
    return this.mayFail ? this.dialect.fence : '';
  }

  /** A condition for a loop over many rows within another. One such loop is bounded by its table, and needs none. */
  inTime(column: () => string, isWholeSet: boolean): string | undefined {
    return ++this.loops > 1 || isWholeSet ? this.timeCheck(column) : undefined;
  }

  /** A condition that fails once the time is past, if the database needs one. It is tested for each value of `column`. */
  timeCheck(column: () => string): string | undefined {
    return this.timeout > 0 ? this.dialect.inTime?.(DEADLINE_MARK, column()) : undefined;
  }

  /** Stands for the position of an item in its collection of values. */
  positionOf(item: Variable): Variable {
    const position = this.positions.get(item) ?? {
      kind: 'variable',
      name: 'position',
      type: Edm.Int64,
      nullable: false,
    };
    this.positions.set(item, position);
    return position;
  }

  result(type: EntityType): SqlSource {
    return checked(this.sources.result, type, 'The handler');
  }

  door(set: EntitySet): SqlSource {
    const source =
      this.doors.get(set) ?? checked(this.sources.of(set), set.type, `The handler of ${set.name}`);
    this.doors.set(set, source);
    if (!this.connection.session && source.connection.session) this.connection = source.connection;
    return source;
  }

  table(rows: SqlTable | SqlQuery, alias: string): string {
    if ('table' in rows) return `${rows.table.map((name) => this.dialect.quote(name)).join('.')} ${alias}`;
    if (!this.queries.includes(rows)) this.queries.push(rows);
    // The handler's SQL may end in a comment.
    return `(${queryMark(this.queries.indexOf(rows))}\n) ${alias}`;
  }

  column(alias: string, name: string): string {
    return `${alias}.${this.dialect.quote(name)}`;
  }
}

function checked(source: SqlSource, type: EntityType, who: string): SqlSource {
  const { entityClass } = source.mapping;
  const stored = storedClassOf(type);
  if (!entityClass || descendsFrom(entityClass, stored)) return source;
  throw new TypeError(
    `${who} returned a query of ${entityClass.name}, but must return one of ${stored.name}. ` +
      'Use the repository of that class, or a query builder made from it.',
  );
}
